import { type Expression, type RawBuilder, sql, type SqlBool } from 'kysely';
import type { Field } from '@statbook/core/internal/model';

export const ALWAYS: Expression<SqlBool> = sql`1 = 1`;
export const NEVER: Expression<SqlBool> = sql`1 = 0`;

/** PostgreSQL would take a bound number for an integer wherever it can. */
export const real = (value: number | Expression<unknown>): RawBuilder<number> =>
  sql`cast(${value} as double precision)`;

export function inValues(units: Expression<unknown>, { scale }: Field): Expression<number> {
  return scale === 1 ? sql`${units}` : sql`(${units} / ${sql.lit(scale)})`;
}
