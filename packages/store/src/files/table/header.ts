import { textOf } from './cell.js';
import type { GridRow } from './grid.js';
import type { ReadContext } from './table.js';

export interface Header {
  readonly line: number;
  /** A column with no name is called by its number. */
  readonly columns: readonly string[];
  /** The columns up to the last one that has a name. */
  readonly width: number;
  readonly hasId: boolean;
  /** Whether anything stands above it. */
  readonly hasTitle: boolean;
  /** Higher for a likelier header, so that delimiters can be compared too. */
  readonly score: number;
}

/** How far down the header may be. */
export const ROWS_SEARCHED = 100;

const NUMBER_LIKE = /^[\d\s.,+-]+$/;
const POINTS = { id: 1e12, knownName: 1e6, word: 1, cell: 1e-6 };

/** The header is the row that has the id column, then the most names we know, then the most cells. Titles above it lose. */
export function findHeader(rows: readonly GridRow[], context: ReadContext): Header | undefined {
  let best: Header | undefined;
  let [hasTitle, maxWordsAbove] = [false, 0];
  for (const { line, cells } of rows.slice(0, ROWS_SEARCHED)) {
    const names = cells.map((cell) => textOf(cell).trim());
    const filled = names.filter((name) => name !== '');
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
      cells.length * POINTS.cell;
    if (!isData && score > (best?.score ?? 0)) {
      const columns = names.map((name, index) => name || `column ${index + 1}`);
      best = { line, columns, width: names.findLastIndex((name) => name !== '') + 1, hasId, hasTitle, score };
    }
    if (hasId && known > 1) break;
    [hasTitle, maxWordsAbove] = [true, Math.max(maxWordsAbove, words)];
  }
  return best;
}
