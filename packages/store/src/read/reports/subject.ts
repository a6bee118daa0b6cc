import type { Value } from '@statbook/core';
import {
  ALL_TIME,
  type Cell,
  type Clock,
  fromUnits,
  type MemoryValues,
  type RecordType,
  SOLE_MEMBER,
  writtenUnits,
} from '@statbook/core/internal/model';
import { runningUntil } from '@statbook/core/internal/update';
import type { Query } from '../../db/query.js';
import { loadValues } from '../queries/get.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { namesOf } from '../sql/subjects.js';
import { type Goal, openGoals } from './goals.js';
import { timeOf } from './time.js';

interface WrittenValue {
  readonly value: Value;
  /** When it became that value. Missing for one that is worked out from the clock. */
  readonly at?: string;
}

export interface SubjectDetail {
  readonly exists: boolean;
  readonly label: string | undefined;
  readonly lastChanged: string | undefined;
  /** The counters and flags that have been written, and the streaks that are alive, by path. */
  readonly written: Readonly<Record<string, WrittenValue>>;
  /** By the path of each flag that has an unlock and is not set. */
  readonly goals: Readonly<Record<string, readonly Goal[]>>;
  /** When each running cooldown ends, by the path of its value. */
  readonly cooldowns: Readonly<Record<string, string>>;
}

/** Leaves out the cells that the program never declared. */
function byPath<Held>(view: RecordType, entries: readonly (readonly [Cell, Held])[]): Record<string, Held> {
  return Object.fromEntries(
    entries.flatMap(([cell, held]) => {
      const path = view.pathOf(cell);
      return path === undefined ? [] : [[path, held]];
    }),
  );
}

/** The counters that are streaks, or levels of one, and have not lapsed. */
function liveStreaks(view: RecordType, values: MemoryValues, clock: Clock): [Cell, WrittenValue][] {
  return view.fields.flatMap((field) => {
    if (field.kind !== 'counter' || field.liveStreak === undefined) return [];
    const cell = field.cell(SOLE_MEMBER);
    const units = writtenUnits(values, cell, clock);
    return units === undefined ? [] : [[cell, { value: fromUnits(cell, units) }]];
  });
}

function runningCooldowns(values: MemoryValues, { nowMs }: Clock): [Cell, string][] {
  return [...values].flatMap(([{ field, member }, { units }]) => {
    const owner = field.cooldownOf;
    if (owner?.cooldown === undefined) return [];
    const endMs = runningUntil(owner.cooldown, units, nowMs);
    return endMs === undefined ? [] : [[owner.cell(member), new Date(endMs).toISOString()]];
  });
}

/** What `get` does not tell about a subject. */
export async function subjectDetail(scope: QueryScope, id: string): Promise<SubjectDetail> {
  const { view, stored, clock } = scope;
  const values = await loadValues(scope, id);
  const flags = [...values].filter(([cell, { units }]) => cell.field.kind === 'flags' && cell.isFlag && units === 1);
  const sequences = flags.map(([, { reached }]) => reached);
  // An update may carry a time of its own, as a backfill does. Only history remembers it.
  const times: Query<{ moment: number; at: number }> = ({ db, isAmong }) =>
    db
      .selectFrom('_history')
      .select(['moment', 'at'])
      .where((eb) => eb.and({ type: stored.id, subject: id }))
      .where(isAmong('moment', sequences));
  const [[subject], dated] = await inSnapshot(scope, 'read', (session) =>
    Promise.all([namesOf(session, scope, [id]), session.run(times)]),
  );
  const dates = new Map(dated.map(({ moment, at }) => [moment, new Date(at).toISOString()]));
  const latest = [...values].reduce((max, [, { reached }]) => Math.max(max, reached), -1);

  const written = [...values].flatMap(([cell, { units, reached }]) =>
    cell.period === ALL_TIME && cell.field.kind !== 'property' && !cell.isState
      ? [[cell, { value: fromUnits(cell, units), at: dates.get(reached) ?? timeOf(reached) }] as const]
      : [],
  );
  return {
    exists: subject !== undefined,
    label: subject?.label,
    lastChanged: latest < 0 ? undefined : timeOf(latest),
    written: byPath<WrittenValue>(view, [...written, ...liveStreaks(view, values, clock)]),
    goals: byPath(view, openGoals(stored.model.unlocks, values, clock)),
    cooldowns: byPath(view, runningCooldowns(values, clock)),
  };
}
