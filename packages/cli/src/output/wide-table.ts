import type { Screen } from './screen.js';
import { alignedLines, type FilledColumn, GAP, lineWidth, measure, type MeasuredColumn, table } from './table.js';
import { cut, padEnd, widestOf, widthOf } from './width.js';

export interface WideTable {
  /** What tells the rows apart. These come first, and are repeated wherever the table goes on. */
  readonly keys: readonly FilledColumn[];
  readonly columns: readonly FilledColumn[];
  /** The last column. It says whose a row is, so it does not wait for the last band. */
  readonly label?: FilledColumn | undefined;
  /** The index of a row to stand out. */
  readonly highlight?: number | undefined;
}

export interface FittedTable {
  readonly lines: string[];
  /** Whether any prose has lost its end. */
  readonly isCut: boolean;
}

const INDENT = '  ';
/** In a band, prose gives way to other columns only until it is down to this share of the screen. */
const PROSE_SHARE = 1 / 4;

/** Divides columns into bands that each fit in `room`. Undefined if one of them does not fit even alone. */
function intoBands(screen: Screen, columns: readonly MeasuredColumn[], room: number): MeasuredColumn[][] | undefined {
  // One table with short prose reads better than two.
  if (GAP.length + lineWidth(columns.map(({ minWidth }) => minWidth)) <= room) return [[...columns]];
  const bands: MeasuredColumn[][] = [];
  let left = 0;
  for (const column of columns) {
    const { width, minWidth } = column;
    if (GAP.length + minWidth > room) return undefined;
    const wanted = GAP.length + Math.max(minWidth, Math.min(width, Math.floor(screen.width * PROSE_SHARE)));
    if (wanted > left) {
      bands.push([]);
      left = room;
    }
    bands.at(-1)?.push(column);
    left -= wanted;
  }
  return bands;
}

/** Each row as a block: its keys, and under them a line for each column. */
function blocks(
  screen: Screen,
  keys: readonly MeasuredColumn[],
  columns: readonly MeasuredColumn[],
  highlight: number | undefined,
): FittedTable {
  const { paint } = screen;
  const titleWidth = Math.min(widestOf(columns.map(({ texts: [title = ''] }) => title)), Math.floor(screen.width / 2));
  let isCut = false;
  const linesOf = ({ texts, isProse }: MeasuredColumn, row: number): string[] => {
    const [title, text] = [paint.dim(texts[0] ?? ''), texts[row + 1]?.trimEnd() ?? ''];
    if (text === '') return [];
    const line = INDENT + padEnd(title, titleWidth) + GAP + text;
    if (widthOf(line) <= screen.width) return [line];
    const shown = isProse ? cut(text, screen.width - 2 * INDENT.length) : text;
    isCut ||= shown !== text;
    return [INDENT + title, INDENT + INDENT + shown];
  };
  const lines = (keys[0]?.cells ?? []).flatMap((_, row) => {
    const head = keys.map(({ texts }) => texts[row + 1]).join(GAP);
    return ['', row === highlight ? paint.bold(head) : head, ...columns.flatMap((column) => linesOf(column, row))];
  });
  return { lines: lines.slice(1), isCut };
}

function pipedLines(screen: Screen, columns: readonly FilledColumn[]): string[] {
  const rows = (columns[0]?.cells ?? []).map((_, row) => columns.map(({ cells }) => cells[row]));
  return table(screen, columns, rows);
}

/**
 * A table of any number of columns. On a terminal, those that do not fit go on in bands below, and where a column does
 * not even fit beside the keys, each row becomes a block. A pipe gets what `table` gives it.
 */
export function wideTable(screen: Screen, given: WideTable): FittedTable {
  const labels = given.label ? [given.label] : [];
  if (!screen.isTerminal)
    return { lines: pipedLines(screen, [...given.keys, ...given.columns, ...labels]), isCut: false };

  const keys = measure(screen, given.keys);
  const columns = measure(screen, given.columns);
  const label = measure(screen, labels);
  const widthOfAll = (some: readonly MeasuredColumn[]): number => lineWidth(some.map(({ width }) => width));
  const bands = intoBands(screen, columns.toSpliced(1, 0, ...label), screen.width - widthOfAll(keys));
  if (bands === undefined) return blocks(screen, keys, [...label, ...columns], given.highlight);

  const labelLast = (one: MeasuredColumn, other: MeasuredColumn): number => label.indexOf(one) - label.indexOf(other);
  const tables = bands.length === 0 ? [keys] : bands.map((band) => [...keys, ...band.toSorted(labelLast)]);
  return {
    lines: tables.flatMap((some) => ['', ...alignedLines(screen, some, given.highlight)]).slice(1),
    isCut: bands.some((band) => widthOfAll([...keys, ...band]) > screen.width),
  };
}
