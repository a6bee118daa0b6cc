import { type AliasedExpression, type Expression, sql } from 'kysely';
import { compileFilter } from '@statbook/core/internal/filter';
import { accept, readOptions } from '@statbook/core/internal/validation';
import type { FlagSummary, NumberSummary, TimeSummary, WhereOptions } from '../../api/queries.js';
import type { ReadSession } from '../../db/database.js';
import { type Column, numberColumn } from '../sql/column.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { countIn } from './find.js';

const NO_VALUES: NumberSummary = {
  count: 0,
  sum: 0,
  min: null,
  max: null,
  mean: null,
  median: null,
  p90: null,
  p99: null,
};

/** In units. */
export interface Totals {
  readonly count: number;
  readonly sum: number;
  readonly min: number;
  readonly max: number;
}

export const totalColumns = (units: Expression<unknown>): AliasedExpression<number, keyof Totals>[] => [
  sql<number>`count(*)`.as('count'),
  sql<number>`sum(${units})`.as('sum'),
  sql<number>`min(${units})`.as('min'),
  sql<number>`max(${units})`.as('max'),
];

export async function totalsOf(session: ReadSession, column: Column): Promise<Totals | undefined> {
  const units = sql`r.key * ${sql.lit(column.sign)}`;
  const [totals] = await session.run((dialect) =>
    dialect.db.selectFrom(column.rows(dialect)).select(totalColumns(units)),
  );
  return totals?.count === 0 ? undefined : totals;
}

/** The mean of `count` values in a row, going down from the one that has `above` higher than it. */
async function valueBelow(session: ReadSession, column: Column, above: number, count = 1): Promise<number> {
  const rows = await session.run((dialect) =>
    dialect.db
      .selectFrom(column.rows(dialect))
      .select('r.key')
      .orderBy('r.key', column.sign === 1 ? 'desc' : 'asc')
      .limit(count)
      .offset(above),
  );
  return column.valueAt(rows.reduce((mean, { key }) => mean + key / count, 0));
}

async function summariseNumber(session: ReadSession, column: Column): Promise<NumberSummary> {
  const totals = await totalsOf(session, column);
  if (totals === undefined) return { ...NO_VALUES };
  const { count } = totals;
  const inValues = (units: number): number => units / column.cell.field.scale + 0;
  const percentile = (percent: number): Promise<number> =>
    valueBelow(session, column, count - Math.ceil((count * percent) / 100));
  return {
    count,
    sum: inValues(totals.sum),
    min: inValues(totals.min),
    max: inValues(totals.max),
    mean: totals.sum / (count * column.cell.field.scale) + 0,
    median: await valueBelow(session, column, Math.floor((count - 1) / 2), 2 - (count % 2)),
    p90: await percentile(90),
    p99: await percentile(99),
  };
}

export async function summary(
  scope: QueryScope,
  path: string,
  options: WhereOptions,
): Promise<NumberSummary | TimeSummary | FlagSummary> {
  const { where } = readOptions({ where: accept.object }, options, 'options');
  const { kind, cell } = scope.view.select(path);
  if (kind !== 'preset' && cell?.isFlag !== true) {
    const column = numberColumn(scope, path, where);
    const figures = await inSnapshot(scope, 'scan', (session) => summariseNumber(session, column));
    return column.cell.field.isTime ? { ...figures, sum: null } : figures;
  }
  const among = compileFilter(scope.view, where ?? {});
  const holding = { ...among, all: [...compileFilter(scope.view, { all: [path] }).all, ...among.all] };
  return inSnapshot(scope, 'scan', async (session) => ({
    count: await countIn(session, scope, holding),
    of: await countIn(session, scope, among),
  }));
}
