import { DAY_MS, HOUR_MS, MINUTE_MS } from '@statbook/core/internal/model';
import { sql } from 'kysely';
import type { Filter } from '@statbook/core';
import type { ReadSession } from '../../db/database.js';
import { totalsOf } from '../queries/summary.js';
import { type Column, numberColumn } from '../sql/column.js';
import { real } from '../sql/literals.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';

const DEFAULT_BINS = 20;
const PARTS_OF_A_DAY_MS = [
  ...[1000, MINUTE_MS].flatMap((unitMs) => [1, 2, 5, 15, 30].map((count) => count * unitMs)),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR_MS),
];

/** How many subjects have a value from `from` up to, but not including, `to`. */
export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export interface HistogramOptions {
  readonly where?: Filter | undefined;
  /** At most about this many. */
  readonly bins?: number | undefined;
}

/** The least of 1, 2 and 5 times a power of ten that is no less than `width`. */
function roundWidth(width: number): number {
  const power = 10 ** Math.floor(Math.log10(width));
  return ([1, 2, 5].find((step) => step * power >= width) ?? 10) * power;
}

/** As `roundWidth`, for milliseconds: an even part of a minute, hour or day, or else a round number of days. */
function roundDuration(widthMs: number): number {
  return PARTS_OF_A_DAY_MS.find((partMs) => partMs >= widthMs) ?? roundWidth(Math.max(widthMs / DAY_MS, 1)) * DAY_MS;
}

async function binsOf(session: ReadSession, column: Column, bins: number): Promise<Bin[]> {
  const totals = await totalsOf(session, column);
  if (totals === undefined) return [];
  const { isExact, isTime, scale } = column.cell.field;
  // Bins that are narrower than a value's own precision could not be told apart.
  const finest = isExact ? 1 : Math.max(Math.abs(totals.min), Math.abs(totals.max), Number.EPSILON) * 1e-9;
  const width = (isTime ? roundDuration : roundWidth)(Math.max(totals.max / bins - totals.min / bins || 1, finest));
  const rows = await session.run((dialect) =>
    dialect.db
      .selectFrom(column.rows(dialect))
      .select([
        sql<number>`floor(r.key * ${sql.lit(column.sign)} / ${real(width)})`.as('bin'),
        sql<number>`count(*)`.as('count'),
      ])
      .groupBy('bin'),
  );
  const counts = new Map(rows.map(({ bin, count }) => [bin, count]));
  const [first, last] = [Math.floor(totals.min / width), Math.floor(totals.max / width)];
  const edge = (bin: number): number => Number(((bin * width) / scale).toPrecision(15)) + 0;
  return Array.from({ length: last - first + 1 }, (_, index) => ({
    from: edge(first + index),
    to: edge(first + index + 1),
    count: counts.get(first + index) ?? 0,
  }));
}

/** The spread of a number over the subjects that have written it, in bins of one round width. */
export async function histogram(
  scope: QueryScope,
  path: string,
  { where, bins = DEFAULT_BINS }: HistogramOptions = {},
): Promise<Bin[]> {
  const column = numberColumn(scope, path, where);
  return inSnapshot(scope, 'scan', (session) => binsOf(session, column, bins));
}
