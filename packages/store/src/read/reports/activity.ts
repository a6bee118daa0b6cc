import type { Value } from '@statbook/core';
import { ALL_TIME, fromUnits } from '@statbook/core/internal/model';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { namesOf, timeOf, writtenBy } from './subjects.js';

const MAX_SUBJECTS = 10;
const MAX_CHANGES = 8;

/** The latest change to one subject. */
export interface Activity {
  readonly id: string;
  readonly label?: string | undefined;
  readonly at: string;
  /** The first few. What a value was before is known only to someone who was watching. */
  readonly changes: readonly { readonly path: string; readonly before?: Value; readonly after: Value }[];
}

/** The subjects whose values changed last, newest first. It reads every cell, since none is indexed by time. */
export function recentActivity(scope: QueryScope): Promise<Activity[]> {
  return inSnapshot(scope, 'scan', async (session) => {
    const latest = await session.run(({ db }) =>
      db
        .selectFrom('_cells')
        .select(({ fn }) => ['subject', fn.max('reached').as('moment')])
        .where('type', '=', scope.stored.id)
        .where('period', '=', ALL_TIME)
        .groupBy('subject')
        .orderBy('moment', 'desc')
        .orderBy('subject')
        .limit(MAX_SUBJECTS),
    );
    const moments = new Map(latest.map(({ subject, moment }) => [subject, moment]));
    const ids = [...moments.keys()];
    const written = await writtenBy(session, scope, ids);
    return (await namesOf(session, scope, ids)).map((subject) => {
      const moment = moments.get(subject.id) ?? 0;
      const changes = written(subject.id).flatMap(([cell, { units, reached }]) => {
        const path = reached === moment && !cell.isDerived ? scope.view.pathOf(cell) : undefined;
        const isNews = path !== undefined && !(cell.isFlag && units === 0);
        return isNews ? [{ path, after: fromUnits(cell, units) }] : [];
      });
      return { ...subject, at: timeOf(moment), changes: changes.slice(0, MAX_CHANGES) };
    });
  });
}
