import { badFile, pastLimit } from '../../io/faults.js';
import { chooseGrid, findAsked } from '../../table/choose-grid.js';
import { gridTable } from '../../table/grid.js';
import { findHeader, type GridRow, ROWS_SEARCHED } from '../../table/header.js';
import type { ReadContext, Table } from '../../table/table.js';
import type { TextFile } from '../../text/encoding.js';
import { readHtmlRows } from './parser.js';

interface TableStart {
  readonly number: number;
  readonly id: string | undefined;
  readonly rows: GridRow[];
}

const MAX_TABLES = 1000;

/** The first rows of each table that has any. One with no `id` is named by its place among them. */
async function listTables(file: TextFile): Promise<(TableStart & { name: string })[]> {
  const starts = new Map<number, TableStart>();
  for await (const batch of readHtmlRows(file)) {
    for (const { table, tableId, row } of batch) {
      const start = starts.get(table) ?? { number: table, id: tableId, rows: [] };
      if (start.rows.length < ROWS_SEARCHED) start.rows.push(row);
      if (starts.set(table, start).size > MAX_TABLES) throw pastLimit(file.source.name, MAX_TABLES, 'tables in a page');
    }
  }
  const inOrder = [...starts.values()].sort((a, b) => a.number - b.number);
  return inOrder.map((start, index) => ({ ...start, name: start.id || String(index + 1) }));
}

async function* readRows(file: TextFile, number: number): AsyncGenerator<GridRow[]> {
  for await (const batch of readHtmlRows(file)) yield batch.flatMap(({ table, row }) => (table === number ? row : []));
}

/** The table that was asked for, or else the only one with an id column. */
export async function openHtml(file: TextFile, context: ReadContext): Promise<Table> {
  const { source, warning } = file;
  const [tables, asked] = [await listTables(file), context.options.table];
  if (tables.length === 0)
    throw badFile(source.name, 'it is HTML with no <table>. If a script draws the table, save the data that it loads.');
  const filled = (asked === undefined ? tables : [findAsked(source.name, 'table', tables, asked)]).flatMap((table) => {
    const header = findHeader(table.rows, context);
    return header === undefined ? [] : { ...table, header };
  });
  const { number, header } = chooseGrid(source.name, 'table', filled, context);
  return { source, warning, ...gridTable(() => readRows(file, number), header, 'html', context) };
}
