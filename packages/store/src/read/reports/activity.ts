import type { Value } from '@statbook/core';
import { ALL_TIME, fromUnits } from '@statbook/core/internal/model';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { namesOf, readCells } from '../sql/subjects.js';
import { timeOf } from './time.js';

const MAX_SUBJECTS = 10;
const MAX_CHANGES = 8;

/** The latest change to one subject. */
export interface RecentChange {
  readonly id: string;
  readonly label?: string | undefined;
  readonly at: string;
  /** The first few. What a value was before is known only to someone who was watching. */
  readonly changes: readonly { readonly path: string; readonly before?: Value; readonly after: Value }[];
}

/** The subjects whose values changed last, newest first. It reads every cell, since none is indexed by time. */
export function recentActivity(scope: QueryScope): Promise<RecentChange[]> {
  return inSnapshot(scope, 'scan', async (session) => {
    const latest = await session.run(({ db }) =>
      db
        .selectFrom('_cells')
        .select(({ fn }) => ['subject', fn.max('reached').as('latest')])
        .where('type', '=', scope.stored.id)
        .where('period', '=', ALL_TIME)
        .groupBy('subject')
        .orderBy('latest', 'desc')
        .orderBy('subject')
        .limit(MAX_SUBJECTS),
    );
    const sequences = new Map(latest.map((row) => [row.subject, row.latest]));
    const ids = [...sequences.keys()];
    const cellsOf = await readCells(session, scope.stored.id, ids, ALL_TIME);
    return (await namesOf(session, scope, ids)).map((subject) => {
      const sequence = sequences.get(subject.id) ?? 0;
      const changes = scope.stored.writtenOf(cellsOf(subject.id)).flatMap(([cell, { units, reached }]) => {
        const path = reached === sequence && !cell.isDerived && !cell.isState ? scope.view.pathOf(cell) : undefined;
        const isNews = path !== undefined && !(cell.isFlag && units === 0);
        return isNews ? [{ path, after: fromUnits(cell, units) }] : [];
      });
      return { ...subject, at: timeOf(sequence), changes: changes.slice(0, MAX_CHANGES) };
    });
  });
}
