import type { Value } from '@statbook/core';
import { formatValue } from './format.js';
import { safe } from './safe-text.js';
import type { Screen } from './screen.js';
import { cut, widestOf, widthOf } from './width.js';

export type TableCell = string | Value | null | undefined;

export interface Column {
  readonly title: string;
  /** May be cut short to fit a terminal. Ids, paths and values never are. */
  readonly isProse?: boolean;
}

export interface FilledColumn extends Column {
  readonly cells: readonly TableCell[];
}

export interface MeasuredColumn extends FilledColumn {
  /** The title, and then each cell. */
  readonly texts: readonly string[];
  readonly width: number;
  /** The width that it can be cut to. */
  readonly minWidth: number;
}

export const GAP = '  ';
const MIN_PROSE_WIDTH = 12;

function textOf(cell: TableCell, screen: Screen): string {
  if (cell === null || cell === undefined) return '';
  return typeof cell === 'string' ? safe(cell) : formatValue(cell, screen);
}

/** The texts of a column, with its numbers padded so that their decimal points line up. */
function textsOf(cells: readonly TableCell[], screen: Screen): string[] {
  const texts = cells.map((cell) => textOf(cell, screen));
  const fractions = texts.map((text, index) => (typeof cells[index] === 'number' && /\.\d+$/.exec(text)?.[0]) || '');
  const longest = widestOf(fractions);
  return texts.map((text, index) => text && text + ' '.repeat(longest - (fractions[index]?.length ?? 0)));
}

/** The columns as a terminal shows them, less those that are empty. */
export function measure(screen: Screen, columns: readonly FilledColumn[]): MeasuredColumn[] {
  return columns.flatMap((column) => {
    const [title, body] = [safe(column.title), textsOf(column.cells, screen)];
    if (body.every((text) => text === '')) return [];
    const texts = [title, ...body];
    const width = widestOf(texts);
    const minWidth = column.isProse ? Math.min(width, Math.max(widthOf(title), MIN_PROSE_WIDTH)) : width;
    return [{ ...column, texts, width, minWidth }];
  });
}

/** The width of a line with columns of these widths. */
export const lineWidth = (widths: readonly number[]): number =>
  widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);

/** All prose is cut to one width, the greatest that fits, so that a long text does not crowd out a short one. */
function widthsOn(screen: Screen, columns: readonly MeasuredColumn[]): number[] {
  const upTo = (most: number): number[] =>
    columns.map(({ width, minWidth }) => Math.max(minWidth, Math.min(width, most)));
  let most = screen.width;
  while (most > MIN_PROSE_WIDTH && lineWidth(upTo(most)) > screen.width) most--;
  return upTo(most);
}

function layOut(screen: Screen, columns: readonly MeasuredColumn[]): string[][] {
  const { paint } = screen;
  const widths = widthsOn(screen, columns);
  return columns.map(({ cells, texts }, place) => {
    const width = widths[place] ?? 0;
    const isOfValues = cells.some((cell) => typeof cell === 'number' || typeof cell === 'boolean');
    return texts.map((whole, index) => {
      const text = cut(whole, width);
      const cell = cells[index - 1];
      const shown = index === 0 || cell === false ? paint.dim(text) : cell === true ? paint.green(text) : text;
      const padding = ' '.repeat(width - widthOf(text));
      return isOfValues ? padding + shown : shown + padding;
    });
  });
}

/** The line of titles, and then a line for each row. `highlight` is the index of a row to stand out. */
export function alignedLines(screen: Screen, columns: readonly MeasuredColumn[], highlight?: number): string[] {
  const laidOut = layOut(screen, columns);
  return (columns[0]?.texts ?? []).map((_, index) => {
    const line = laidOut
      .map((texts) => texts[index])
      .join(GAP)
      .trimEnd();
    return index - 1 === highlight ? screen.paint.bold(line) : line;
  });
}

/**
 * Rows as lines, with users' text made safe. A terminal gets aligned columns under their titles, less the columns
 * that are empty. A pipe gets every column, between tabs, and no titles.
 */
export function table(
  screen: Screen,
  columns: readonly (Column | string)[],
  rows: readonly (readonly TableCell[])[],
): string[] {
  if (!screen.isTerminal || rows.length === 0)
    return rows.map((row) => row.map((cell) => textOf(cell, screen)).join('\t'));
  const titled = columns.map((column) => (typeof column === 'string' ? { title: column } : column));
  const filled = titled.map((column, index) => ({ ...column, cells: rows.map((row) => row[index]) }));
  const lines = alignedLines(screen, measure(screen, filled));
  return titled.some(({ title }) => title !== '') ? lines : lines.slice(1);
}
