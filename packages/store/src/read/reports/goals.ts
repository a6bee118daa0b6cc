import {
  comparable,
  type Condition,
  findUnmet,
  forActivity,
  limitAt,
  type Presence,
  type Threshold,
} from '@statbook/core/internal/filter';
import type { Cell, Clock, Field, MemoryValues, Unlock, Values } from '@statbook/core/internal/model';

/** An open matrix may hold thousands, and each costs a test of every unlock. */
const MAX_ACTIVITIES = 200;

/** How near a subject is to one part of an unlock. */
export interface Goal {
  readonly kind: 'all' | 'any' | 'none' | 'atLeast' | 'atMost';
  /** As the unlock has them: those of a matrix flag are bare names of properties. */
  readonly paths: readonly string[];
  /** Missing for a value that meets no threshold because it was never written. */
  readonly actual: number | undefined;
  readonly limit: number | undefined;
  /** From 0 to 1, and 1 only when the part holds. */
  readonly fraction: number;
}

const NOTHING_ASKED: Condition = { all: [], any: undefined, none: [], thresholds: [] };

/** A group that must be whole, as its members one by one. */
function split(presence: Presence): Presence[] {
  if (presence.needs === 'some') return [presence];
  const parts = presence.parts.flatMap(
    (part) => part.members?.map((member) => ({ ...part, members: [member] })) ?? part,
  );
  return parts.map((part) => ({ ...presence, parts: [part] }));
}

function goalsOf({ all, any, none, thresholds }: Condition, values: Values, clock: Clock): Goal[] {
  const holds = (part: Partial<Condition>): boolean =>
    findUnmet({ ...NOTHING_ASKED, ...part }, values, clock) === undefined;

  const measured = (threshold: Threshold): Goal => {
    const { subject, bound: kind } = threshold;
    const actual = comparable(subject, values, clock);
    const given = limitAt(threshold, clock);
    const limit = typeof given === 'number' ? given : comparable(given, values, clock);
    const [part = 0, whole = 0] = kind === 'atLeast' ? [actual, limit] : [limit, actual];
    // A share of the time since 1970 says nothing.
    const nearness = !subject.cell.field.isTime && part > 0 && part < whole ? part / whole : 0;
    return { kind, paths: [subject.path], actual, limit, fraction: holds({ thresholds: [threshold] }) ? 1 : nearness };
  };
  const counted = (kind: Goal['kind'], named: readonly Presence[], parts: readonly Partial<Condition>[]): Goal[] => {
    const [actual, limit] = [parts.filter(holds).length, parts.length];
    return limit === 0 ? [] : [{ kind, paths: named.map(({ path }) => path), actual, limit, fraction: actual / limit }];
  };
  const needed = all.flatMap(split).map((presence) => ({ all: [presence] }));
  const barred = none.map((presence) => ({ none: [presence] }));
  const either = any === undefined ? [] : counted('any', any, [{ any }]);
  return [...thresholds.map(measured), ...counted('all', all, needed), ...either, ...counted('none', none, barred)];
}

/** The activities of a field's matrix that a subject wrote last. */
function latestActivities({ group }: Field, values: MemoryValues): string[] {
  const cells = [...values].filter(([{ field, member }]) => field.group === group && field.hasMember(member));
  cells.sort(([, left], [, right]) => right.reached - left.reached);
  return [...new Set(cells.map(([{ member }]) => member))].slice(0, MAX_ACTIVITIES);
}

/** The goals of each flag that has an unlock and is not set. A matrix flag has them in the activities that are in use. */
export function openGoals(unlocks: readonly Unlock[], values: MemoryValues, clock: Clock): [Cell, Goal[]][] {
  return unlocks
    .flatMap(({ flag, condition }) =>
      flag.field.kind === 'property'
        ? latestActivities(flag.field, values).map((activity) => ({
            flag: flag.field.cell(activity),
            condition: forActivity(condition, activity),
          }))
        : { flag, condition },
    )
    .filter(({ flag }) => values.get(flag)?.units !== 1)
    .map(({ flag, condition }) => [flag, goalsOf(condition, values, clock)]);
}
