// The values that are not stored, as SQL: windows, streaks that can lapse, and their levels. It must agree with core.
import { type Expression, type RawBuilder, sql } from 'kysely';
import {
  type Clock,
  type Field,
  isWindow,
  onwardsFrom,
  ROLL_UP,
  type Streak,
  unwrittenUnits,
} from '@statbook/core/internal/model';
import type { StoredType } from '../../catalog/stored-type.js';
import type { Dialect } from '../../db/query.js';
import { inValues, real } from './literals.js';

/** A table of values. `key` is `units` times the sign of the rows' source. */
export interface ValueRow {
  readonly subject: string;
  readonly member: string;
  readonly units: number;
  readonly key: number;
  readonly reached: number;
}

/** Where the stored cells come from: of which subjects and members, and by which index. */
export interface CellSource {
  readonly dialect: Dialect;
  readonly type: StoredType;
  readonly clock: Clock;
  /** Undefined for several. */
  readonly member: string | undefined;
  readonly sign: 1 | -1;
  /** The cells of a field in a period or a window. */
  cells(field: Field, period: string): Expression<ValueRow & { readonly period: string }>;
}

type Rows = RawBuilder<ValueRow>;

export const isComputed = (field: Field, period: string): boolean => isWindow(period) || field.liveStreak !== undefined;

/** Which row of a subject and member gives the value under each rule but `sum`. */
const FIRST_BY = { max: sql`v.units desc, v.reached`, min: sql`v.units, v.reached`, last: sql`v.period desc` };

/** One row for each subject and member. `latest` is when any of the folded rows last changed. */
function fold({ member }: CellSource, { rule, isExact }: Field, rows: Expression<unknown>): Rows {
  if (rule === 'sum') {
    // Each statement must add up floats alike, or a subject could rank behind itself.
    const sum = isExact ? sql`sum(v.units)` : sql`sum(v.units order by v.period)`;
    // Sorting by a member that is always the same would take a fifth longer.
    const [name, groups] =
      member === undefined ? [sql`v.member`, sql`v.subject, v.member`] : [sql`cast(${member} as text)`, sql`v.subject`];
    return sql`(select v.subject, ${name} as member, ${sum} as units, max(v.reached) as reached, max(v.reached) as latest
      from ${rows} as v group by ${groups})`;
  }
  return sql`(select v.subject, v.member, v.units, v.reached, v.latest from (
    select v.subject, v.member, v.units, v.reached, max(v.reached) over (partition by v.subject, v.member) as latest,
      row_number() over (partition by v.subject, v.member order by ${FIRST_BY[rule]}) as place
    from ${rows} as v) as v where v.place = 1)`;
}

/** As core's `ratioOf`. Null while it has no value. */
function ratioOf(field: Field, numerator: Expression<number>, denominator: Expression<number>): Expression<number> {
  const [top, bottom] = field.ratio ?? [field, field];
  const { decimals, whenZero } = field.options;
  const instead = whenZero === undefined ? sql`null` : real(bottom.scale);
  const divisor = sql`(coalesce(nullif(${denominator}, 0), ${instead}) * ${real(top.scale)})`;
  if (decimals === undefined) return sql`(${numerator} * ${real(bottom.scale)} / ${divisor})`;
  // Dividing last keeps a half of exact parts exact. That of floats may fall short by their last bit.
  const nudge = top.isExact && bottom.isExact ? 1 : 1 + 2 * Number.EPSILON;
  const scaled = sql`(${numerator} * ${real(bottom.scale * 10 ** decimals)} / ${divisor})`;
  return sql`(sign(${scaled}) * floor(abs(${scaled}) * ${real(nudge)} + 0.5) / ${real(10 ** decimals)})`;
}

function ratioRows(source: CellSource, field: Field, window: string): Rows {
  const parts = (field.ratio ?? []).map((part, index) => ({
    rows: sql`select ${sql.lit(index)} as part, v.* from ${fold(source, part, source.cells(part, window))} as v`,
    units: sql<number>`coalesce(max(case when v.part = ${sql.lit(index)} then v.units end), ${real(unwrittenUnits(part.cell(ROLL_UP, window)))})`,
  }));
  const [numerator = real(0), denominator = real(0)] = parts.map(({ units }) => units);
  return sql`(select v.* from (
    select v.subject, v.member, ${ratioOf(field, numerator, denominator)} as units, max(v.latest) as reached
    from (${sql.join(
      parts.map(({ rows }) => rows),
      sql` union all `,
    )}) as v group by v.subject, v.member
  ) as v where v.units is not null)`;
}

/** How many periods of the run `v` lie after one. Each of them has a cell of the streak's source. */
function periodsAfter({ dialect, type }: CellSource, { of }: Streak, period: string): Expression<unknown> {
  return dialect.db
    .selectFrom('_cells as ahead')
    .select(sql`count(*)`.as('count'))
    .where('ahead.type', '=', sql.lit(type.id))
    .where('ahead.subject', '=', sql.ref<string>('v.subject'))
    .where('ahead.period', '>', period)
    .where('ahead.period', '<=', sql.ref<string>('v.period'))
    .where(sql`length(ahead.period)`, '=', sql.lit(period.length))
    .where('ahead.field', '=', sql.lit(type.idOf(of)))
    .where('ahead.member', '=', sql.ref<string>('v.member'));
}

/** The runs that end in the current period or the one before, which are two ranges of the index, and those written ahead. */
function liveRuns(source: CellSource, field: Field, streak: Streak): Rows {
  const { calendar, atMs, nowMs } = source.clock;
  const index = calendar.indexAt(streak.every, atMs);
  const [previous = '', current = '', next = ''] = [-1, 0, 1].map((step) =>
    calendar.nameOf(streak.every, index + step),
  );
  const present = calendar.periodAt(streak.every, Math.max(atMs, nowMs));
  const ended = (period: string): Expression<unknown> =>
    sql`select v.subject, v.member, ${real(sql`v.units`)} as units, v.key, v.reached from ${source.cells(field, period)} as v`;
  const soFar = sql`(v.units - ${periodsAfter(source, streak, present)})`;
  return sql`(${ended(previous)} union all ${ended(current)} union all
    select v.subject, v.member, ${real(soFar)}, ${real(sql`${soFar} * ${sql.lit(source.sign)}`)}, v.reached
    from ${source.cells(field, onwardsFrom(next))} as v where v.units > ${periodsAfter(source, streak, current)})`;
}

/** As core's `levelOf`, by halves, so that it stays shallow and quick with many thresholds. */
function levelOf(value: Expression<number>, thresholds: readonly number[], lowest: number): Expression<number> {
  const middle = thresholds.length >> 1;
  const threshold = thresholds[middle];
  if (threshold === undefined) return sql.lit(lowest);
  const [below, above] = [thresholds.slice(0, middle), thresholds.slice(middle + 1)];
  return sql`case when ${value} >= ${sql.lit(threshold)} then ${levelOf(value, above, lowest + middle + 1)}
    else ${levelOf(value, below, lowest)} end`;
}

/** The rows of a value for which `isComputed` holds: one for each subject and member that has it. */
export function computedRows(source: CellSource, field: Field, period: string): Rows {
  const withKey = (rows: Rows, units: Expression<number> = sql`v.units`): Rows =>
    sql`(select v.subject, v.member, ${units} as units, ${units} * ${sql.lit(source.sign)} as key, v.reached from ${rows} as v)`;
  const { levels, streak, ratio, initial } = field;
  if (levels !== undefined) {
    const level = levelOf(inValues(sql`v.units`, levels.of), levels.thresholds, initial);
    return withKey(computedRows(source, levels.of, period), real(level));
  }
  if (streak === undefined)
    return withKey(ratio ? ratioRows(source, field, period) : fold(source, field, source.cells(field, period)));
  const runs = liveRuns(source, field, streak);
  // An activity has one run that is alive, but the roll-up has a row for each period in which one ends.
  return (source.member ?? ROLL_UP) === ROLL_UP ? withKey(fold(source, field, runs)) : runs;
}
