import type { Screen } from './screen.js';
import { table, type TableCell } from './table.js';
import { widthOf } from './width.js';

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const MAX_BAR_WIDTH = 40;

export interface BarRow {
  readonly cells: readonly TableCell[];
  readonly size: number;
}

/** Anything above nothing shows, however small its share. */
function bar(share: number, width: number): string {
  const eighths = share > 0 ? Math.max(1, Math.round(share * width * 8)) : 0;
  return '█'.repeat(Math.floor(eighths / 8)) + (EIGHTHS[eighths % 8] ?? '');
}

/** A table with a bar after each row on a terminal. Its last column holds numbers. A full bar is `full`, or else the largest size. */
export function barChart(screen: Screen, titles: readonly string[], rows: readonly BarRow[], full?: number): string[] {
  const texts = rows.map(({ cells }) => cells);
  const lines = table(screen, titles, texts);
  const room = Math.min(screen.width - widthOf(lines[0] ?? '') - 2, MAX_BAR_WIDTH);
  if (!screen.isTerminal || room < 1) return lines;
  const largest = full ?? rows.reduce((max, { size }) => Math.max(max, size), 0);
  return lines.map((line, index) => {
    const drawn = bar((rows[index - 1]?.size ?? 0) / largest, room);
    return drawn === '' ? line : `${line}  ${screen.paint.cyan(drawn)}`;
  });
}
