import {
  comparable,
  type Condition,
  findUnmet,
  limitAt,
  type Presence,
  type Threshold,
} from '@statbook/core/internal/filter';
import type { Clock, Values } from '@statbook/core/internal/model';

/** How near a subject is to one part of an unlock. */
export interface Goal {
  readonly kind: 'all' | 'any' | 'none' | 'atLeast' | 'atMost';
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

export function goalsOf({ all, any, none, thresholds }: Condition, values: Values, clock: Clock): Goal[] {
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
