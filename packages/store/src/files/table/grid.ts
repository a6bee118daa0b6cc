import { type FileCell, textOf } from './cell.js';
import type { Header } from './header.js';
import { readingsOf } from './numbers.js';
import type { ReadContext, Row } from './table.js';

/** A row of a CSV file or a sheet, before anything is known of what it is. */
export interface GridRow {
  readonly line: number;
  readonly cells: readonly FileCell[];
}

export type Grid = () => AsyncIterable<readonly GridRow[]>;

const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt|totale|totaal):?$/i;
const COMMENT = /^(?:#|```)/;
const RULE = /^:?-{3,}:?$/;
const ROUNDING = 0.005;

const isFilled = (cell: FileCell): boolean => cell !== '' && cell !== null;

/** The rows of data: what follows the header, less empty rows, comments, rules and repeats of the header. */
async function* dataRows(
  grid: Grid,
  { line: headerLine, columns, width }: Header,
  isText: boolean,
  context: ReadContext,
): AsyncGenerator<Row[]> {
  const isHeader = (cell: FileCell, index: number): boolean => cell === '' || cell === columns[index];
  const isRule = (cell: FileCell): boolean => cell === '' || (typeof cell === 'string' && RULE.test(cell));
  let hasShortRow = false;
  for await (const batch of grid()) {
    const rows: Row[] = [];
    for (const { line, cells } of batch) {
      if (line <= headerLine || !cells.some(isFilled)) continue;
      if (columns.length > 1 && cells.length > 1) {
        if (cells.every(isHeader) && cells.filter(isFilled).length > 1) continue;
        if (line === headerLine + 1 && cells.every(isRule) && cells.filter(isFilled).length > 1) continue;
      }
      let fault: string | undefined;
      if (isText && cells.length === 1 && columns.length > 1) {
        if (COMMENT.test(textOf(cells[0] ?? ''))) continue;
        fault = `It has one cell, but the header has ${columns.length}.`;
      } else if (isText && cells.length > columns.length && cells.slice(columns.length).some(isFilled)) {
        fault = `It has ${cells.length} cells, but the header has ${columns.length}. Does a cell that holds the separator lack its quotes?`;
      } else if (isText && cells.length < width && !hasShortRow) {
        hasShortRow = true;
        context.note(
          `Some rows, from line ${line}, have fewer cells than the header. Their last columns were taken as empty.`,
        );
      }
      rows.push({ line, columns, cells, fault });
    }
    yield rows;
  }
}

/** Whether a number in the row is the sum of those above it, under either decimal mark. */
async function addsUp(total: Row, rows: AsyncIterable<readonly Row[]>): Promise<boolean> {
  const numbersOf = ({ cells }: Row): number[] =>
    cells.flatMap((cell) => Object.values(readingsOf(textOf(cell))).map((reading) => Number(reading ?? 0)));
  const stated = numbersOf(total);
  const sums = stated.map(() => 0);
  for await (const batch of rows) {
    for (const row of batch.filter(({ line }) => line < total.line))
      numbersOf(row).forEach((number, index) => (sums[index] = (sums[index] ?? 0) + number));
  }
  return stated.some((number, index) => number !== 0 && Math.abs(number - (sums[index] ?? 0)) <= ROUNDING);
}

/** Every row of an export is a subject, and one may well be called "total". */
function isExport({ columns: [id, label, ...paths] }: Header): boolean {
  return id === 'id' && label === 'label' && paths.every((path) => path.includes('.'));
}

/** The rows under a header. A last row that is called "Total" and does add up is no subject, and is left out. */
export async function* gridRows(
  grid: Grid,
  header: Header,
  isText: boolean,
  context: ReadContext,
): AsyncGenerator<Row[]> {
  const unit = isText ? 'line' : 'row';
  if (header.hasTitle) context.note(`Took ${unit} ${header.line} for the header, and left out what is above it.`);
  let last: Row | undefined;
  for await (const rows of dataRows(grid, header, isText, context)) {
    if (last !== undefined) rows.unshift(last);
    last = rows.pop();
    yield rows;
  }
  if (last === undefined) return;
  const [caption] = TOTAL.exec(textOf(last.cells.find(isFilled) ?? '')) ?? [];
  const place = `${unit} ${last.line}`;
  if (caption !== undefined) {
    if (!isExport(header) && (await addsUp(last, dataRows(grid, header, isText, context))))
      return context.note(`Left out ${place}, which holds the totals of the rows above it.`);
    const reason = isExport(header) ? 'an export has no row of totals' : 'does not add up the rows above it';
    context.note(`Read ${place} as data: it says "${caption}", but ${reason}.`);
  }
  yield [last];
}
