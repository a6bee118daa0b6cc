// An id that is merged down several rows is saved only in the first of them.
import type { FileCell } from '../../table/cell.js';
import type { GridRow, Header } from '../../table/header.js';
import { matchesName, type ReadContext } from '../../table/table.js';
import { parseXml } from '../../text/xml.js';
import { columnOf, readSheet } from './sheet.js';
import type { Sheet, Workbook } from './workbook.js';

/** The last row of each merged cell, by its column and first row. */
type Merges = Map<string, number>;

const RANGE = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/;

async function readMerges({ archive }: Workbook, { part }: Sheet, columns: readonly number[]): Promise<Merges> {
  const merges: Merges = new Map();
  await parseXml(`${archive.source.name} (${part})`, archive.read(part), {
    open(element, { ref = '' }) {
      const [, letters = '', first, last] = (element === 'mergeCell' && RANGE.exec(ref)) || [];
      if (columns.includes(columnOf(letters))) merges.set(`${columnOf(letters)} ${first}`, Number(last));
    },
  });
  return merges;
}

/** The columns that say whose a row is, and where it goes. */
function keyColumns({ columns, aliases }: Header, context: ReadContext): number[] {
  const { activity, at, namesFrom, skipWhere = {} } = context.options;
  const asked = [activity, at, namesFrom, ...Object.keys(skipWhere)].filter((name) => name !== undefined);
  const isKey = (header: string): boolean => context.isId(header) || asked.some((name) => matchesName(header, name));
  return [...columns.keys()].filter((index) => [columns[index] ?? '', ...(aliases?.[index] ?? [])].some(isKey));
}

/** Merges are listed after the last row, so they are looked up only once such a cell is empty. */
export async function* readUnmerged(
  workbook: Workbook,
  sheet: Sheet & { readonly header: Header },
  context: ReadContext,
): AsyncGenerator<GridRow[]> {
  const columns = keyColumns(sheet.header, context);
  const headerLine = sheet.header.rows.at(-1)?.line ?? 0;
  const above = new Map<number, { readonly line: number; readonly cell: FileCell }>();
  let merges: Merges | undefined;
  const hasGap = ({ line, cells }: GridRow): boolean =>
    line > headerLine && columns.some((column) => (cells[column] ?? '') === '');
  const fill = (row: GridRow): GridRow => {
    let { cells } = row;
    for (const column of row.line > headerLine ? columns : []) {
      const [cell = '', top] = [cells[column], above.get(column)];
      if (cell !== '') above.set(column, { line: row.line, cell });
      else if (top !== undefined && row.line <= (merges?.get(`${column} ${top.line}`) ?? 0))
        cells = Array.from({ length: Math.max(cells.length, column + 1) }, (_, index) =>
          index === column ? top.cell : (cells[index] ?? ''),
        );
    }
    return cells === row.cells ? row : { ...row, cells };
  };
  for await (const rows of readSheet(workbook, sheet)) {
    if (merges === undefined && rows.some(hasGap)) merges = await readMerges(workbook, sheet, columns);
    yield rows.map(fill);
  }
}
