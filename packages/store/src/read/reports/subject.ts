import type { Value } from '@statbook/core';
import { ALL_TIME, fromUnits } from '@statbook/core/internal/model';
import type { Query } from '../../db/query.js';
import { loadValues } from '../queries/get.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { type Goal, goalsOf } from './goals.js';
import { namesOf, timeOf } from './subjects.js';

export interface SubjectDetail {
  readonly exists: boolean;
  readonly label: string | undefined;
  readonly lastChanged: string | undefined;
  /** The counters and flags that have been written, by path, each with when it became that value. */
  readonly written: Readonly<Record<string, { readonly value: Value; readonly at: string }>>;
  /** By the path of each flag that has an unlock and is not set. */
  readonly goals: Readonly<Record<string, readonly Goal[]>>;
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

  const written = [...values].flatMap(([cell, { units, reached }]) => {
    const path =
      cell.period === ALL_TIME && cell.field.kind !== 'property' && !cell.isState ? view.pathOf(cell) : undefined;
    return path === undefined
      ? []
      : [[path, { value: fromUnits(cell, units), at: dates.get(reached) ?? timeOf(reached) }] as const];
  });
  const goals = stored.model.unlocks.flatMap(({ flag, condition }) => {
    const path = flag.field.kind !== 'flags' || values.get(flag)?.units === 1 ? undefined : view.pathOf(flag);
    return path === undefined ? [] : [[path, goalsOf(condition, values, clock)] as const];
  });
  return {
    exists: subject !== undefined,
    label: subject?.label,
    lastChanged: latest < 0 ? undefined : timeOf(latest),
    written: Object.fromEntries(written),
    goals: Object.fromEntries(goals),
  };
}
