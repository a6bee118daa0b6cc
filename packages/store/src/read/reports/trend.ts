import type { SeriesOptions } from '../../api/queries.js';
import { markedSeries } from '../queries/series.js';
import type { QueryScope } from '../sql/scope.js';

/** A point to draw. Null is a gap: a period in which there is no best, last or ratio. */
export interface TrendPoint {
  readonly period: string;
  readonly value: number | null;
}

/** A series with its gaps, where `series` gives what an unwritten value reads as. */
export async function trend(scope: QueryScope, path: string, options: SeriesOptions): Promise<TrendPoint[]> {
  const points = await markedSeries(scope, path, options);
  return points.map(({ period, value, isGap }) => ({ period, value: isGap ? null : value }));
}
