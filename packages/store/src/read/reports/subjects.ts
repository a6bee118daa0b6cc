import { ALL_TIME, type Cell, type WrittenCell } from '@statbook/core/internal/model';
import type { ReadSession } from '../../db/database.js';
import type { QueryScope } from '../sql/scope.js';

export interface NamedSubject {
  readonly id: string;
  readonly label?: string;
}

export const timeOf = (reached: number): string => new Date(Math.floor(reached / 1000)).toISOString();

/** Those of some ids that exist, in the order given, with their labels. */
export async function namesOf(
  session: ReadSession,
  { stored }: QueryScope,
  ids: readonly string[],
): Promise<NamedSubject[]> {
  const rows = await session.run((dialect) =>
    dialect.db
      .selectFrom('_subjects')
      .select(['subject', 'label'])
      .where('type', '=', stored.id)
      .where(dialect.isAmong('subject', ids)),
  );
  const labels = new Map(rows.map(({ subject, label }) => [subject, label]));
  return ids.flatMap((id) => {
    const label = labels.get(id);
    return label === undefined ? [] : [label === null ? { id } : { id, label }];
  });
}

/** What each of some subjects has written: among some cells, or else in every all-time cell. */
export async function writtenBy(
  session: ReadSession,
  { stored }: QueryScope,
  ids: readonly string[],
  only?: readonly Cell[],
): Promise<(id: string) => WrittenCell[]> {
  const rows = await session.run((dialect) => {
    const cells = dialect.db
      .selectFrom('_cells')
      .select(['subject', 'field', 'member', 'period', 'value', 'reached'])
      .where('type', '=', stored.id)
      .where(dialect.isAmong('subject', ids));
    if (only === undefined) return cells.where('period', '=', ALL_TIME);
    return cells
      .where(
        dialect.isAmong(
          'period',
          only.map(({ period }) => period),
        ),
      )
      .where(
        dialect.isAmong(
          'field',
          only.map(({ field }) => stored.idOf(field)),
        ),
      )
      .where(
        dialect.isAmong(
          'member',
          only.map(({ member }) => member),
        ),
      );
  });
  const bySubject = new Map(ids.map((id) => [id, [] as typeof rows]));
  for (const row of rows) bySubject.get(row.subject)?.push(row);
  return (id) => stored.writtenOf(bySubject.get(id) ?? []);
}
