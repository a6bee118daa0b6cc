import type { CellRow } from '../tables.js';
import type { Connection } from './connection.js';

const MAX_AT_ONCE = 24;
const OR_REPLACE =
  'on conflict do update set value = excluded.value, reached = excluded.reached, score = excluded.score';
const INSERT_ONE = `insert into _cells values (?, ?, ?, ?, ?, ?, ?, ?) ${OR_REPLACE}`;
// Binding a value costs more than storing it, so what a subject's cells share is bound once.
const INSERT_SEVERAL = Array.from(
  { length: MAX_AT_ONCE + 1 },
  (_, count) => `insert into _cells select ?, ?, ?, column1, column2, column3, ?, column4
    from (values ${Array<string>(count).fill('(?, ?, ?, ?)').join(', ')}) where true ${OR_REPLACE}`,
);

const isAlike = (one: CellRow, other: CellRow | undefined): other is CellRow =>
  one.subject === other?.subject &&
  one.type === other.type &&
  one.period === other.period &&
  one.reached === other.reached;

/** Writes cells that are not known to exist, those of one subject and sequence number together. */
export function insertCells(connection: Connection, rows: readonly CellRow[]): void {
  for (let start = 0; start < rows.length;) {
    const first = rows[start] as CellRow;
    const { type, subject, period, reached } = first;
    const bound: unknown[] = [type, subject, period, reached];
    let count = 0;
    for (let row: CellRow | undefined = first; count < MAX_AT_ONCE && isAlike(first, row); row = rows[start + ++count])
      bound.push(row.field, row.member, row.value, row.score);
    if (count > 1) connection.prepare(INSERT_SEVERAL[count] as string).run(...bound);
    else
      connection
        .prepare(INSERT_ONE)
        .run(type, subject, period, first.field, first.member, first.value, reached, first.score);
    start += count;
  }
}
