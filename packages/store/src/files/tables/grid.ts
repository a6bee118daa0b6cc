import { type FileCell, textOf } from '../cells/cell.js';
import { readingsOf } from '../cells/numbers.js';
import type { Quest, Row } from './table.js';

/** A row of a CSV file or a sheet, before anything is known of what it is. */
export interface GridRow {
  readonly line: number;
  readonly cells: readonly FileCell[];
}

export type Grid = () => AsyncIterable<readonly GridRow[]>;

export interface Header {
  readonly line: number;
  readonly columns: readonly string[];
  readonly hasId: boolean;
  /** Higher for a likelier header, so that delimiters and sheets can be compared too. */
  readonly score: number;
}

/** How far down the header may be. */
export const ROWS_SEARCHED = 100;

const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt|totale|totaal):?$/i;
const COMMENT = /^(?:#|```)/;
const RULE = /^:?-{3,}:?$/;
const ROUNDING = 0.005;

const isFilled = (cell: FileCell): boolean => cell !== '' && cell !== null;

/** The header is the row that has the id column, then the most names we know, then the most cells. Titles above it lose. */
export function findHeader(rows: readonly GridRow[], quest: Quest): Header | undefined {
  let best: Header | undefined;
  for (const { line, cells } of rows.slice(0, ROWS_SEARCHED)) {
    const names = cells.map((cell) => textOf(cell).trim());
    const filled = names.filter((name) => name !== '');
    const hasId = filled.some((name) => quest.isId(name));
    const known = filled.filter((name) => quest.isKnown(name)).length;
    // A header has no numbers, so a row of data does not win by being fuller than a header with a gap in it.
    const words = filled.filter((name) => !/^[\d\s.,+-]+$/.test(name)).length;
    const score = (hasId ? 1e12 : 0) + known * 1e6 + Math.min(words, 2) + cells.length / 1e6;
    if (filled.length === 0 || score <= (best?.score ?? 0)) continue;
    best = { line, hasId, score, columns: names.map((name, index) => name || `column ${index + 1}`) };
  }
  return best;
}

/** The rows of data: what follows the header, less empty rows, comments, rules and repeats of the header. */
async function* dataRows(grid: Grid, { line: headerLine, columns }: Header, isText: boolean): AsyncGenerator<Row[]> {
  const isHeader = (cell: FileCell, index: number): boolean => cell === '' || cell === columns[index];
  const isRule = (cell: FileCell): boolean => cell === '' || (typeof cell === 'string' && RULE.test(cell));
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

/** The rows under a header. A last row that is called "Total" and does add up is no subject, and is left out. */
export async function* gridRows(grid: Grid, header: Header, isText: boolean, quest: Quest): AsyncGenerator<Row[]> {
  let last: Row | undefined;
  for await (const rows of dataRows(grid, header, isText)) {
    if (last !== undefined) rows.unshift(last);
    last = rows.pop();
    yield rows;
  }
  if (last === undefined) return;
  const [caption] = TOTAL.exec(textOf(last.cells.find(isFilled) ?? '')) ?? [];
  const place = `${isText ? 'line' : 'row'} ${last.line}`;
  if (caption !== undefined && (await addsUp(last, dataRows(grid, header, isText))))
    return quest.note(`Left out ${place}, which holds the totals of the rows above it.`);
  if (caption !== undefined)
    quest.note(`Read ${place} as data: it says "${caption}", but does not add up the rows above it.`);
  yield [last];
}
