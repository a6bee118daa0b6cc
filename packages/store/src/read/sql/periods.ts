import { type Expression, sql, type SqlBool } from 'kysely';
import { firstOf, isWindow, lastOf, periodsIn } from '@statbook/core/internal/model';
import type { Dialect } from '../../db/query.js';

/**
 * Whether a column names a period, or one in a window.
 * @param asRange Whether a window is one range of the key, or else a look-up for each of its periods.
 */
export function isInPeriod(dialect: Dialect, column: string, period: string, asRange: boolean): Expression<SqlBool> {
  const name = sql.ref(column);
  if (!isWindow(period)) return sql`${name} = ${period}`;
  const names = asRange ? [] : periodsIn(period);
  // A window with no end has no list of periods.
  if (names.length > 0) return dialect.isAmong(name, names);
  const first = firstOf(period);
  return sql`${name} between ${first} and ${lastOf(period)} and length(${name}) = ${sql.lit(first.length)}`;
}
