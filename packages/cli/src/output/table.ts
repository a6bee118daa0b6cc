import type { Value } from '@statbook/core';
import { formatValue } from './format.js';
import { safe } from './safe-text.js';
import type { Screen } from './screen.js';
import { widestOf, widthOf } from './width.js';

export type TableCell = string | Value | null | undefined;

export interface Column {
  readonly title: string;
  /** May be cut short to fit a terminal. Ids, paths and values never are. */
  readonly isProse?: boolean;
}

export interface TableOptions {
  /** The index of a row to stand out. */
  readonly highlight?: number;
}

const GAP = '  ';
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

function cut(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (widthOf(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

function layOut(screen: Screen, columns: readonly Column[], rows: readonly (readonly TableCell[])[]): string[][] {
  const { paint } = screen;
  const filled = columns
    .map((column, index) => {
      const cells = rows.map((row) => row[index]);
      const texts = [safe(column.title), ...textsOf(cells, screen)];
      return { ...column, cells, texts, width: widestOf(texts) };
    })
    .filter(({ texts }) => texts.some((text, index) => index > 0 && text !== ''));
  let excess = filled.reduce((sum, { width }) => sum + width + GAP.length, -GAP.length) - screen.width;

  return filled.map(({ cells, texts, width: wanted, isProse }) => {
    const width = isProse && excess > 0 ? Math.min(wanted, Math.max(wanted - excess, MIN_PROSE_WIDTH)) : wanted;
    excess -= wanted - width;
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

/**
 * Rows as lines, with users' text made safe. A terminal gets aligned columns under their titles, less the columns
 * that are empty. A pipe gets every column, between tabs, and no titles.
 */
export function table(
  screen: Screen,
  columns: readonly (Column | string)[],
  rows: readonly (readonly TableCell[])[],
  { highlight }: TableOptions = {},
): string[] {
  if (!screen.isTerminal || rows.length === 0)
    return rows.map((row) => row.map((cell) => textOf(cell, screen)).join('\t'));
  const titled = columns.map((column) => (typeof column === 'string' ? { title: column } : column));
  const laidOut = layOut(screen, titled, rows);
  const line = (index: number): string =>
    laidOut
      .map((texts) => texts[index])
      .join(GAP)
      .trimEnd();
  const body = rows.map((_, index) => (index === highlight ? screen.paint.bold(line(index + 1)) : line(index + 1)));
  return titled.some(({ title }) => title !== '') ? [line(0), ...body] : body;
}
