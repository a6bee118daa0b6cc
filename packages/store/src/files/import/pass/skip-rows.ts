import { optionName } from '../../options/option-names.js';
import { textOf } from '../../table/cell.js';
import { matchesName, type ReadContext, type Row, type Table } from '../../table/table.js';
import type { NamedColumns } from '../columns/named-columns.js';

interface Condition {
  readonly column: string;
  readonly text: string;
  /** The places of its column in the rows at hand. */
  indexes: readonly number[];
  rows: number;
}

/** A keyed file has its ids and activities in its keys, which go by these names. */
function partOfKey(row: Row, column: string): string | undefined {
  return matchesName('id', column) ? row.id : matchesName('activity', column) ? row.activity : undefined;
}

async function* markSkipped(table: Table, named: NamedColumns, context: ReadContext): AsyncGenerator<Row[]> {
  const conditions = Object.entries(context.options.skipWhere ?? {}).flatMap(([column, texts]) =>
    [texts].flat().map((text): Condition => ({ column, text: text.trim(), indexes: [], rows: 0 })),
  );
  let columns: readonly string[] | undefined;
  const locate = (given: readonly string[]): void => {
    columns = given;
    for (const condition of conditions) condition.indexes = named.findAll(table, given, condition.column);
  };
  const fits = (row: Row, { column, text, indexes }: Condition): boolean => {
    if (indexes.length > 0) return indexes.some((index) => textOf(row.cells[index] ?? null).trim() === text);
    const part = partOfKey(row, column);
    if (part !== undefined) named.meet(column);
    return (part ?? '').trim() === text && row.fault === undefined;
  };
  const mark = (row: Row): Row => {
    if (row.columns !== columns) locate(row.columns);
    const met = conditions.filter((condition) => fits(row, condition));
    for (const condition of met) condition.rows++;
    return met.length > 0 ? { ...row, isLeftOut: true } : row;
  };
  if (table.header !== undefined) locate(table.header);
  for await (const rows of table.rows()) yield rows.map(mark);
  for (const { column, text, rows } of conditions) {
    const count = rows === 0 ? 'no row' : rows === 1 ? '1 row' : `${rows} rows`;
    context.note(`${optionName(context.options, 'skipWhere', { [column]: text })} left out ${count}.`);
  }
}

/** The table with the rows marked that `skipWhere` leaves out. */
export function withSkipped(table: Table, named: NamedColumns, context: ReadContext): Table {
  if (Object.keys(context.options.skipWhere ?? {}).length === 0) return table;
  return { ...table, rows: () => markSkipped(table, named, context) };
}
