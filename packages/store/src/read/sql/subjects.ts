// What is stored for a list of subjects.

import type { ReadSession } from '../../db/database.js';
import type { CellRow } from '../../db/tables.js';
import type { QueryScope } from './scope.js';

export type SubjectCell = Omit<CellRow, 'type'>;

export interface NamedSubject {
  readonly id: string;
  readonly label?: string;
}

export interface SubjectCells {
  readonly id: string;
  readonly label: string | null;
  /** All that are stored, those of names that have left the schema too. In no particular order. */
  readonly cells: SubjectCell[];
}

/** The label of each of the subjects that exists. */
export async function readLabels(
  session: ReadSession,
  type: number,
  ids: readonly string[],
): Promise<Map<string, string | null>> {
  const rows = await session.run(({ db, isAmong }) =>
    db.selectFrom('_subjects').select(['subject', 'label']).where('type', '=', type).where(isAmong('subject', ids)),
  );
  return new Map(rows.map(({ subject, label }) => [subject, label]));
}

/** Those of some ids that exist, in the order given, with their labels. */
export async function namesOf(
  session: ReadSession,
  scope: QueryScope,
  ids: readonly string[],
): Promise<NamedSubject[]> {
  const labels = await readLabels(session, scope.stored.id, ids);
  return ids.flatMap((id) => {
    const label = labels.get(id);
    return label === undefined ? [] : [label === null ? { id } : { id, label }];
  });
}

/** Gives the function that finds one subject's cells in a period. */
export async function readCells(
  session: ReadSession,
  type: number,
  ids: readonly string[],
  period: string,
): Promise<(id: string) => SubjectCell[]> {
  const rows = await session.run(({ db, isAmong }) =>
    db
      .selectFrom('_cells')
      .selectAll()
      .where('type', '=', type)
      .where(isAmong('subject', ids))
      .where('period', '=', period),
  );
  return bySubject(rows);
}

export function bySubject(rows: readonly SubjectCell[]): (id: string) => SubjectCell[] {
  const cells = new Map<string, SubjectCell[]>();
  let own: SubjectCell[] = [];
  for (const row of rows) {
    // A subject's rows mostly come together, which spares hashing its id for each.
    if (own[0]?.subject !== row.subject) cells.set(row.subject, (own = cells.get(row.subject) ?? []));
    own.push(row);
  }
  return (id) => cells.get(id) ?? [];
}
