import type { Book, SeriesOptions } from '../../api/records.js';
import { engineOf } from '../../book/book.js';
import { markedSeries } from '../queries/series.js';
import { inScope } from '../sql/scope.js';

/** A point to draw. Null is a gap: a period in which there is no best, last or ratio. */
export interface TrendPoint {
  readonly period: string;
  readonly value: number | null;
}

/** A series with its gaps, where `series` gives what an unwritten value reads as. */
export async function trend(book: Book, type: string, path: string, options: SeriesOptions): Promise<TrendPoint[]> {
  const points = await inScope(engineOf(book), type, (scope) => markedSeries(scope, path, options));
  return points.map(({ period, value, isGap }) => ({ period, value: isGap ? null : value }));
}
