import { show } from '@statbook/core/internal/validation';
import { optionName } from '../options/option-names.js';
import { type FileCell, textOf } from './cell.js';
import { type GridRow, type Header, headerBelow } from './header.js';
import { isExport, type ReadContext, type Row, type Table } from './table.js';

export type Grid = () => AsyncIterable<readonly GridRow[]>;

/** In delimited text a row of the wrong length is a fault. A sheet leaves out empty cells, and HTML merges them. */
export type GridKind = 'text' | 'sheet' | 'html';

const COMMENT = /^(?:#|```)/;
const RULE = /^:?-{3,}:?$/;
const FIGURE = /^(?!(?:19|20)\d\d$)-?\d+(?:[.,]\d+)?$/;

const isFilled = (cell: FileCell): boolean => cell !== '' && cell !== null;
const isRule = (cell: FileCell): boolean => cell === '' || (typeof cell === 'string' && RULE.test(cell));
const unitOf = (kind: GridKind): Table['unit'] => (kind === 'text' ? 'line' : 'row');

/** Tells the rows that are no data: a repeat of the header, or the rule that Markdown draws under it. */
function decorationTest({ rows, columns }: Header): (row: GridRow) => boolean {
  if (columns.length < 2) return () => false;
  // A subject of an export may be called "id" and labelled "label".
  if (isExport(columns))
    return ({ cells }) => columns.length > 2 && columns.every((name, index) => cells[index] === name);
  const headers = rows.length === 0 ? [columns] : rows.map(({ cells }) => cells.map((cell) => textOf(cell).trim()));
  const ruleLine = (rows.at(-1)?.line ?? 0) + 1;
  const repeats = (names: readonly string[], cells: readonly FileCell[]): boolean =>
    cells.every((cell, index) => cell === '' || cell === names[index]);
  return ({ line, cells }) =>
    (headers.some((names) => repeats(names, cells)) || (line === ruleLine && cells.every(isRule))) &&
    cells.filter(isFilled).length > 1;
}

function noteHeader({ rows, columns, titleLine }: Header, unit: string, context: ReadContext): void {
  const [first, last] = [rows[0]?.line, rows.at(-1)?.line];
  const hasTitle = titleLine > 0;
  if (first === undefined && hasTitle) context.note(`Left out the title, down to ${unit} ${titleLine}.`);
  if (first === undefined) return;
  const place = first === last ? `${unit} ${first}` : `${unit}s ${first} to ${last}`;
  const above = hasTitle ? ', and left out what is above it' : '';
  const example = first === last ? undefined : columns.findLast((name) => name.includes(' '));
  const joining = example === undefined ? '' : ` Their names are joined, as in ${show(example)}.`;
  if (hasTitle || first !== last) context.note(`Took ${place} for the header${above}.${joining}`);
  const figures = columns.filter((name) => FIGURE.test(name) && !context.isKnown(name));
  if (figures.length > 0 && !columns.some((name) => context.isId(name)))
    context.note(
      `Took ${place} for the header, though it holds numbers such as ${figures[0]}. If the file has none, name its columns with ${optionName(context.options, 'columns')}.`,
    );
}

/** The rows of data: what follows the header, less empty rows, comments, rules and repeats of the header. */
async function* dataRows(grid: Grid, first: Header, kind: GridKind, context: ReadContext): AsyncGenerator<Row[]> {
  const [headerLine, unit] = [first.rows.at(-1)?.line ?? first.titleLine, unitOf(kind)];
  const id = first.columns.findIndex((name) => context.isId(name));
  const headerHas = first.rows.length > 0 ? 'the header has' : `${optionName(context.options, 'columns')} names`;
  let [header, isDecoration] = [first, decorationTest(first)];
  const noted = new Set<string>();
  const noteOnce = (topic: string, text: string): void => {
    if (noted.size < noted.add(topic).size) context.note(text);
  };
  for await (const batch of grid()) {
    const rows: Row[] = [];
    for (const row of batch) {
      const { line, cells, spanned } = row;
      if (line <= headerLine || !cells.some(isFilled) || isDecoration(row)) continue;
      const next = id < 0 ? undefined : headerBelow(row, id, header, context);
      if (next !== undefined) {
        context.note(
          `Took ${unit} ${line} for ${next.columns === header.columns ? 'a header, and left it out' : 'the header of the rows below it'}.`,
        );
        [header, isDecoration] = [next, decorationTest(next)];
        continue;
      }
      const { columns, width } = header;
      let fault: string | undefined;
      if (kind !== 'sheet' && cells.length === 1 && columns.length > 1) {
        const text = textOf(cells[0] ?? '');
        if (kind === 'html')
          noteOnce('heading', `Left out the rows of one cell, such as ${show(text)} on row ${line}.`);
        if (kind === 'html' || COMMENT.test(text)) continue;
        fault = `It has one cell, but ${headerHas} ${columns.length}.`;
      } else if (cells.length > columns.length && cells.slice(columns.length).some(isFilled)) {
        if (kind === 'text')
          fault = `It has ${cells.length} cells, but ${headerHas} ${columns.length}. Does a cell that holds the separator lack its quotes?`;
        else
          noteOnce(
            'long',
            `Some rows, from row ${line}, have cells past the last column with a name. Those were left out.`,
          );
      } else if (kind !== 'sheet' && cells.length < width) {
        noteOnce(
          'short',
          `Some rows, from ${unit} ${line}, have fewer cells than the header. Their last columns were taken as empty.`,
        );
      }
      rows.push({ line, columns, cells, fault, spanned });
    }
    yield rows;
  }
}

/** What the formats that are grids of cells have in common as tables. */
export function gridTable(
  grid: Grid,
  header: Header,
  kind: GridKind,
  context: ReadContext,
): Pick<Table, 'unit' | 'header' | 'aliases' | 'rows'> {
  const unit = unitOf(kind);
  noteHeader(header, unit, context);
  return { unit, header: header.columns, aliases: header.aliases, rows: () => dataRows(grid, header, kind, context) };
}
