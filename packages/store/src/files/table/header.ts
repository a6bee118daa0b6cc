import { type FileCell, isNothing, textOf, truthOf } from './cell.js';
import { continuesHeader, isName, namesGroups, needsUpper, partsOfColumns } from './header-rows.js';
import { isExport, numberedName, type ReadContext } from './table.js';

/** A row of a CSV file, a sheet or an HTML table, before anything is known of what it is. */
export interface GridRow {
  readonly line: number;
  readonly cells: readonly FileCell[];
  /** The places of cells that reach down from the row above. */
  readonly spanned?: readonly number[] | undefined;
}

export interface Header {
  /** The rows that it stands in. None, if an option names the columns. */
  readonly rows: readonly GridRow[];
  /** A column with no name is called by its number. */
  readonly columns: readonly string[];
  readonly aliases?: readonly (readonly string[])[] | undefined;
  /** The columns up to the last one that has a name. */
  readonly width: number;
  readonly hasId: boolean;
  /** The last line of what stands above it, or above the data of a file with no header. 0 if nothing does. */
  readonly titleLine: number;
  /** Higher for a likelier header, so that delimiters can be compared too. */
  readonly score: number;
}

/** How far down the header may be. */
export const ROWS_SEARCHED = 100;

const MAX_HEADER_ROWS = 3;
const NUMBER_LIKE = /^[\d\s.,+-]+$/;
/** What pandas writes for an empty cell of a header with several rows. */
const PLACEHOLDER = /^Unnamed: \d+_level_\d+$/;
const POINTS = { id: 1e12, knownName: 1e6, word: 1, cell: 1e-6 };

const hasText = ({ cells }: GridRow): boolean => cells.some((cell) => textOf(cell).trim() !== '');

function namesOf(row: GridRow | undefined): string[] {
  return row?.cells.map((cell) => textOf(cell).trim().replace(PLACEHOLDER, '')) ?? [];
}

/** The row that has the id column, then the most names we know, then the most cells. Titles above it lose. */
function likeliestRow(rows: readonly GridRow[], context: ReadContext): { index: number; score: number } {
  let best = { index: -1, score: 0 };
  let maxWordsAbove = 0;
  for (const [index, row] of rows.slice(0, ROWS_SEARCHED).entries()) {
    const filled = namesOf(row).filter((name) => name !== '');
    if (filled.length === 0) continue;
    const known = filled.filter((name) => context.isKnown(name)).length;
    const words = filled.filter((name) => !NUMBER_LIKE.test(name)).length;
    // "ID" may be Idaho, among numbers and under a full row of words.
    const isData = known < 2 && words < filled.length && maxWordsAbove >= filled.length;
    const hasId = !isData && filled.some((name) => context.isId(name));
    // Two words tell a header from a title. More would let a row of data beat a header that has a gap.
    const score =
      Number(hasId) * POINTS.id +
      known * POINTS.knownName +
      Math.min(words, 2) * POINTS.word +
      row.cells.length * POINTS.cell;
    if (!isData && score > best.score) best = { index, score };
    if (hasId && known > 1) break;
    maxWordsAbove = Math.max(maxWordsAbove, words);
  }
  return best;
}

/** A sheet has no empty rows to show a gap. In CSV, a cell may take up several lines. */
function isJustAbove(upper: GridRow, lower: GridRow): boolean {
  return lower.line - upper.line <= upper.cells.map(textOf).join().split('\n').length;
}

function partsOf(rows: readonly GridRow[]): string[][] {
  const hasPlaceholders = rows.some(({ cells }) => cells.some((cell) => PLACEHOLDER.test(textOf(cell))));
  return partsOfColumns(rows.map(namesOf), hasPlaceholders);
}

const joined = (rows: readonly GridRow[]): string[] => partsOf(rows).map((parts) => parts.join(' '));

/** The rows of the header that one row belongs to, and a row of groups above them that the names can do without. */
function rowsAround(
  all: readonly GridRow[],
  index: number,
  context: ReadContext,
): { rows: GridRow[]; groups?: GridRow } {
  const [row, lower, next] = all.slice(index) as [GridRow, GridRow?, GridRow?];
  const [rows, names] = [[row], namesOf(row)];
  if (isExport(names) && names.length > 2) return { rows };
  const id = names.findIndex((name) => context.isId(name));
  if (lower !== undefined && isJustAbove(row, lower) && continuesHeader(names, namesOf(lower), namesOf(next), id))
    rows.push(lower);
  for (const upper of all.slice(0, index).reverse()) {
    if (rows.length === MAX_HEADER_ROWS || !isJustAbove(upper, rows[0] ?? row) || !namesGroups(namesOf(upper))) break;
    if (!needsUpper(namesOf(upper), joined(rows))) return { rows, groups: upper };
    rows.unshift(upper);
  }
  return { rows };
}

function named(names: readonly string[], context: ReadContext): Pick<Header, 'columns' | 'width' | 'hasId'> {
  return {
    columns: names.map((name, index) => name || numberedName(index)),
    width: names.findLastIndex((name) => name !== '') + 1,
    hasId: names.some((name) => context.isId(name)),
  };
}

/** A few words and nothing else. One word is likelier a subject with no values. */
function isTitle(row: GridRow): boolean {
  const [text = '', ...others] = namesOf(row).filter((name) => name !== '');
  return others.length === 0 && text.includes(' ');
}

/** The header that an option gives. It scores by the rows that are as wide, which tells the delimiter. */
function givenHeader(columns: readonly string[], rows: readonly GridRow[], context: ReadContext): Header {
  const widths = rows.map(({ cells }) => cells.length);
  const score = widths.filter((width) => width === columns.length).length + Math.max(...widths) * POINTS.cell;
  const names = columns.map((name) => name.trim());
  const isSame = (row: GridRow): boolean => namesOf(row).join('\n').toLowerCase() === names.join('\n').toLowerCase();
  const filled = rows.filter(hasText);
  // In a bare list of names, every row would pass for a title.
  const start = names.length > 1 ? filled.findIndex((row) => !isTitle(row)) : 0;
  const first = Math.max(0, start);
  return {
    ...named(names, context),
    // The file may have that very header after all.
    rows: filled.slice(first, first + 1).filter(isSame),
    titleLine: filled[first - 1]?.line ?? 0,
    score,
  };
}

/** Whether a row further down is the header of another table: it has the id's name in its place, and other names. */
export function headerBelow(row: GridRow, id: number, above: Header, context: ReadContext): Header | undefined {
  if (above.rows.length > 1 || row.cells[id] !== above.columns[id] || isExport(above.columns)) return undefined;
  const names = namesOf(row);
  const filled = names.filter((name) => name !== '');
  const areNames = filled.every((name) => isName(name) && !isNothing(name) && truthOf(name) === undefined);
  if (!areNames || filled.length < 2) return undefined;
  // Names that an option gives are meant to replace the file's own.
  return {
    ...above,
    ...(context.options.columns === undefined && named(names, context)),
    aliases: undefined,
    rows: [row],
  };
}

/** The header among the first rows of a file, unless they are empty. */
export function findHeader(start: readonly GridRow[], context: ReadContext): Header | undefined {
  const { columns } = context.options;
  if (columns !== undefined)
    return start.some(hasText) ? givenHeader(columns, start.slice(0, ROWS_SEARCHED), context) : undefined;
  const { index, score } = likeliestRow(start, context);
  if (index < 0) return undefined;
  const { rows, groups } = rowsAround(start, index, context);
  const title = start.slice(0, start.indexOf(rows[0] as GridRow)).findLast(hasText);
  const header = { ...named(joined(rows), context), rows, score, titleLine: title?.line ?? 0 };
  if (groups !== undefined) return { ...header, aliases: joined([groups, ...rows]).map((name) => [name]) };
  if (rows.length === 1) return header;
  const aliases = partsOf(rows).map((parts) => (parts.length > 1 ? parts.toReversed() : []));
  return { ...header, aliases, hasId: header.hasId || aliases.some(([lowest = '']) => context.isId(lowest)) };
}
