import { SOLE_MEMBER } from '@statbook/core/internal/model';
import type { CellRow } from '../tables.js';
import type { Connection } from './connection.js';

const MAX_AT_ONCE = 24;
const OR_REPLACE =
  'on conflict do update set value = excluded.value, reached = excluded.reached, score = excluded.score';
const INSERT_ONE = `insert into _cells values (?, ?, ?, ?, ?, ?, ?, ?) ${OR_REPLACE}`;

/** The statements for each number of rows, which all have the same type, subject, period and sequence number. */
function insertsOf(row: string, member: string, score: string): string[] {
  return Array.from(
    { length: MAX_AT_ONCE + 1 },
    (_, count) => `insert into _cells select ?, ?, ?, column1, ${member}, column2, ?, ${score}
      from (values ${Array<string>(count).fill(row).join(', ')}) where true ${OR_REPLACE}`,
  );
}

// Binding a value costs more than storing it, so what cells share is bound once, and what they lack not at all.
const INSERT_SEVERAL = insertsOf('(?, ?, ?, ?)', 'column3', 'column4');
const INSERT_BARE = insertsOf('(?, ?)', `'${SOLE_MEMBER}'`, 'null');

/** True of a counter that is not ranked. */
const isBare = ({ member, score }: CellRow): boolean => member === SOLE_MEMBER && score === null;

const isAlike = (one: CellRow, other: CellRow | undefined): boolean =>
  one.subject === other?.subject &&
  one.type === other.type &&
  one.period === other.period &&
  one.reached === other.reached;

function insertAlike(connection: Connection, rows: readonly CellRow[]): void {
  const { type, subject, period, field, member, value, reached, score } = rows[0] as CellRow;
  if (rows.length === 1)
    return void connection.prepare(INSERT_ONE).run(type, subject, period, field, member, value, reached, score);
  const areBare = rows.every(isBare);
  const bound: unknown[] = [type, subject, period, reached];
  for (const row of rows) {
    bound.push(row.field, row.value);
    if (!areBare) bound.push(row.member, row.score);
  }
  connection.prepare((areBare ? INSERT_BARE : INSERT_SEVERAL)[rows.length] as string).run(...bound);
}

/** Writes cells that are not known to exist, those of one subject and sequence number together. */
export function insertCells(connection: Connection, rows: readonly CellRow[]): void {
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (end - start < MAX_AT_ONCE && isAlike(rows[start] as CellRow, rows[end])) end++;
    insertAlike(connection, rows.slice(start, end));
  }
}
