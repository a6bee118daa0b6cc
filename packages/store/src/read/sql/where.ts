// A filter as SQL. It must agree with core's evaluation of the same filter in memory.
import { type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import {
  checkWindows,
  type Condition,
  keptFields,
  limitAt,
  type NonZero,
  type Presence,
  type Threshold,
} from '@statbook/core/internal/filter';
import {
  baselineOf,
  type CellSelection,
  type Clock,
  type Field,
  isExpired,
  namePeriod,
  ROLL_UP,
  unwrittenUnits,
} from '@statbook/core/internal/model';
import { checkLimit } from '@statbook/core/internal/validation';
import type { StoredType } from '../../catalog/stored-type.js';
import type { Dialect } from '../../db/query.js';
import type { CellRow, Tables } from '../../db/tables.js';
import { type CellSource, computedRows, isComputed } from './computed.js';
import { ALWAYS, inValues, NEVER, real } from './literals.js';
import { isInPeriod } from './periods.js';

/** Whether the subject that a column names matches. */
export type SqlPredicate = (dialect: Dialect, subject: Expression<string>) => Expression<SqlBool>;

interface Context {
  readonly dialect: Dialect;
  readonly subject: Expression<string>;
  readonly type: StoredType;
  readonly clock: Clock;
}

/** Joins as a balanced tree, since SQLite refuses an expression over 1,000 deep. */
function join(operator: 'and' | 'or', tests: readonly Expression<SqlBool>[]): Expression<SqlBool> {
  if (tests.length <= 1) return tests[0] ?? (operator === 'and' ? ALWAYS : NEVER);
  const half = tests.length >> 1;
  return sql`(${join(operator, tests.slice(0, half))} ${sql.raw(operator)} ${join(operator, tests.slice(half))})`;
}

/** The subject's cells of a field in a named period or window, as the table `t`. */
function cellsOf(
  { dialect, subject, type }: Context,
  { field, members, period }: NonZero,
): SelectQueryBuilder<Tables & { t: CellRow }, 't', object> {
  const member = sql.ref('t.member');
  const isMember =
    members === undefined
      ? sql<SqlBool>`${member} <> ${ROLL_UP}`
      : members.length === 1
        ? sql<SqlBool>`${member} = ${members[0]}`
        : dialect.isAmong(member, members);
  return dialect.db
    .selectFrom('_cells as t')
    .where('t.type', '=', sql.lit(type.id))
    .where('t.subject', '=', subject)
    .where(isInPeriod(dialect, 't.period', period, type.readsAsRange(field, period)))
    .where('t.field', '=', sql.lit(type.idOf(field)))
    .where(isMember);
}

/** Selects from the subject's written values, as the table `t` with the column `value`. */
function select(context: Context, what: Expression<number>, part: NonZero, test = ALWAYS): Expression<unknown> {
  const { dialect, type, clock } = context;
  const { field, members } = part;
  const period = namePeriod(part.period, clock);
  const isFound = isExpired(field, period, clock) ? NEVER : test;
  if (!isComputed(field, period))
    return cellsOf(context, { field, members, period })
      .select(sql`${what}`.as('found'))
      .where(isFound)
      .modifyEnd(dialect.forEachRow);
  const cells: CellSource['cells'] = (stored, within) =>
    cellsOf(context, { field: stored, members, period: within }).select([
      't.subject',
      't.member',
      't.period',
      't.value as units',
      't.value as key',
      't.reached',
    ]);
  const member = members?.length === 1 ? members[0] : undefined;
  const rows = computedRows({ dialect, type, clock, member, sign: 1, cells }, field, period);
  return sql`(select ${what} from (select v.units as value from ${rows} as v) as t where ${isFound})`;
}

function startsNonZero({ field, members, period }: NonZero, clock: Clock): boolean {
  // Every activity starts alike, so any name serves for open ones.
  return unwrittenUnits(field.cell(members?.[0] ?? '', namePeriod(period, clock))) !== 0;
}

/** How many open names the subject has in any of some fields. */
function countNames(
  { dialect, subject, type, clock }: Context,
  fields: readonly Field[],
  period: string,
): Expression<unknown> {
  return dialect.db
    .selectFrom('_cells as t')
    .select(sql`count(distinct t.member)`.as('found'))
    .where('t.type', '=', sql.lit(type.id))
    .where('t.subject', '=', subject)
    .where(isInPeriod(dialect, 't.period', namePeriod(period, clock), false))
    .where(dialect.isAmong('t.field', type.idsOf(fields)))
    .where('t.member', '<>', ROLL_UP);
}

function nonZero(context: Context, part: NonZero, presence: Presence): Expression<SqlBool> {
  const { field, members, period } = part;
  const { needs } = presence;
  const [one, isZero, isNotZero] = [sql.lit(1), sql<SqlBool>`t.value = 0`, sql<SqlBool>`t.value <> 0`];
  const count = (test: Expression<SqlBool>): Expression<unknown> => select(context, sql`count(*)`, part, test);
  if (members?.length === 0) return needs === 'every' ? ALWAYS : NEVER;
  const isSingle = members?.length === 1;
  const size = members ? sql.lit(members.length) : countNames(context, keptFields(presence, context.clock), period);
  // Only written cells have rows, so each case looks for the rows that differ from an unwritten cell.
  if (!startsNonZero(part, context.clock))
    return needs === 'some' || isSingle
      ? sql`exists ${select(context, one, part, isNotZero)}`
      : sql`${count(isNotZero)} = ${size}`;
  if (field.ratio !== undefined)
    return sql`coalesce(${comparable(context, { cell: field.cell(members?.[0] ?? ROLL_UP), period })}, 0) <> 0`;
  return needs === 'every' || isSingle
    ? sql`not exists ${select(context, one, part, isZero)}`
    : sql`${count(isZero)} < ${size}`;
}

function present(context: Context, presence: Presence): Expression<SqlBool> {
  const tests = presence.parts.map((part) => nonZero(context, part, presence));
  return join(presence.needs === 'every' ? 'and' : 'or', tests);
}

/** Null where the value meets no threshold. */
function comparable(context: Context, { cell, period }: Pick<CellSelection, 'cell' | 'period'>): Expression<number> {
  const { field, member } = cell;
  const units = select(context, sql.ref('t.value'), { field, members: [member], period });
  const named = namePeriod(period, context.clock);
  const baseline = baselineOf(cell.inPeriod(named));
  if (baseline === undefined) return inValues(units, field);
  // A ratio's period expires with that of either part, whatever the other still holds.
  if (field.ratio === undefined || isExpired(field, named, context.clock))
    return inValues(sql`coalesce(${units}, ${real(baseline)})`, field);
  const areUnwritten = field.ratio.map(
    (part) => sql<SqlBool>`not exists ${select(context, sql.lit(1), { field: part, members: [member], period })}`,
  );
  return sql`coalesce(${units}, case when ${join('and', areUnwritten)} then ${real(baseline)} end)`;
}

function within(context: Context, threshold: Threshold): Expression<SqlBool> {
  const { subject, bound } = threshold;
  const limit = limitAt(threshold, context.clock);
  const other = typeof limit === 'number' ? real(limit) : comparable(context, limit);
  return sql`${comparable(context, subject)} ${sql.raw(bound === 'atLeast' ? '>=' : '<=')} ${other}`;
}

export function conditionToSql(condition: Condition, type: StoredType, clock: Clock): SqlPredicate {
  const { all, any, none, thresholds } = condition;
  checkWindows(condition, clock);
  const lookups = [...all, ...(any ?? []), ...none].reduce((sum, { parts }) => sum + parts.length, thresholds.length);
  return (dialect, subject) => {
    // Each binds a period and a member. The database would refuse too, but only after all of it had been built.
    checkLimit(lookups, Math.floor(dialect.maxParameters / 2), 'values in the filter of one query');
    const context = { dialect, subject, type, clock };
    const each = (list: readonly Presence[]): Expression<SqlBool>[] => list.map((one) => present(context, one));
    return join('and', [
      ...each(all),
      ...(any === undefined ? [] : [join('or', each(any))]),
      ...none.map((presence) => sql<SqlBool>`not (${present(context, presence)})`),
      ...thresholds.map((threshold) => within(context, threshold)),
    ]);
  };
}
