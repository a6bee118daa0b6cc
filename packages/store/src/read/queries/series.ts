import { type Compilable, sql } from 'kysely';
import * as z from 'zod/mini';
import { type PeriodUnit, StatbookError } from '@statbook/core';
import {
  ALL_TIME,
  type Cell,
  type Clock,
  DAY_MS,
  earliestIndex,
  indexOfWallTime,
  isExpired,
  isUtcUnit,
  namePeriod,
  parseOffset,
  parsePeriod,
  PERIOD_UNITS,
  periodName,
  ratioOf,
  selectCell,
  unwrittenUnits,
  wallStartOf,
  windowOf,
} from '@statbook/core/internal/model';
import { accept, badPath, checkId, checkLimit, LIMITS, readOptions, show } from '@statbook/core/internal/validation';
import type { SeriesOptions, SeriesPoint } from '../../api/queries.js';
import type { ReadSession } from '../../db/database.js';
import type { Dialect } from '../../db/query.js';
import { Column } from '../sql/column.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';

const DEFAULT_POINTS = 30;

const seriesSchema = { every: accept.oneOf(PERIOD_UNITS), from: z.unknown(), to: z.unknown(), id: z.unknown() };

/** The index of the first or last period that a named period covers, or of the one that a time falls in. */
function indexOf(unit: PeriodUnit, time: unknown, edge: 'first' | 'last', clock: Clock): number {
  const { calendar, nowMs } = clock;
  const period = typeof time === 'string' ? parsePeriod(namePeriod(time, clock)) : undefined;
  const offsetMs = parseOffset(time);
  if (period === undefined)
    return calendar.indexAt(unit, offsetMs === undefined ? calendar.readTime(time) : nowMs + offsetMs);
  const past = edge === 'first' ? 0 : 1;
  const wallMs = wallStartOf(period.unit, period.index + past);
  if (isUtcUnit(unit) === isUtcUnit(period.unit)) return indexOfWallTime(unit, wallMs - past);
  const timeMs = isUtcUnit(period.unit) ? wallMs : calendar.readTime(periodName('day', wallMs / DAY_MS));
  return calendar.indexAt(unit, timeMs - past);
}

function periodsBetween(unit: PeriodUnit, from: unknown, to: unknown, clock: Clock): string[] {
  const last = to === undefined ? clock.calendar.indexAt(unit, clock.nowMs) : indexOf(unit, to, 'last', clock);
  const first =
    from === undefined ? Math.max(last + 1 - DEFAULT_POINTS, earliestIndex(unit)) : indexOf(unit, from, 'first', clock);
  if (first > last || isReversed(from, to, clock))
    throw new StatbookError('BAD_VALUE', `"from" (${show(from)}) is after "to" (${show(to ?? 'now')}).`);
  checkLimit(last - first + 1, LIMITS.rowsPerPage, 'points in a series');
  return Array.from({ length: last - first + 1 }, (_, offset) => periodName(unit, first + offset));
}

/** Two days can be in the wrong order within one week. */
function isReversed(from: unknown, to: unknown, clock: Clock): boolean {
  const end = to ?? new Date(clock.nowMs);
  return from !== undefined && indexOf('day', from, 'first', clock) > indexOf('day', end, 'last', clock);
}

/** One value a period, folded over the subjects by the field's rule. */
function folded(dialect: Dialect, column: Column): Compilable<{ period: string; units: number }> {
  const { rule } = column.cell.field;
  const units = sql<number>`r.key * ${sql.lit(column.sign)}`;
  const rows = dialect.db.selectFrom(column.rows(dialect)).select('r.period');
  if (rule !== 'last') return rows.select(sql<number>`${sql.raw(rule)}(${units})`.as('units')).groupBy('r.period');
  const age = sql<number>`row_number() over (partition by r.period order by r.reached desc, r.subject desc)`;
  return dialect.db
    .selectFrom(rows.select([units.as('units'), age.as('age')]).as('aged'))
    .select(['period', 'units'])
    .where('age', '=', 1);
}

async function unitsByPeriod(
  session: ReadSession,
  scope: QueryScope,
  cell: Cell,
  periods: readonly string[],
  id: string | undefined,
): Promise<Map<string, number>> {
  const kept = periods.filter((period) => !isExpired(cell.field, period, scope.clock));
  const [first, last] = [kept[0], kept.at(-1)];
  if (first === undefined) return new Map();
  const column = new Column(scope, cell, {
    among: id === undefined ? undefined : [id],
    periods: windowOf(first, last ?? first),
  });
  const rows = await session.run((dialect) => folded(dialect, column));
  return new Map(rows.map(({ period, units }) => [period, units]));
}

interface MarkedPoint extends SeriesPoint {
  /** Whether the value only stands in for none. An unwritten sum is a true 0, but an unwritten best time is not. */
  readonly isGap: boolean;
}

export async function markedSeries(scope: QueryScope, path: string, options: SeriesOptions): Promise<MarkedPoint[]> {
  const { every, from, to, id } = readOptions(seriesSchema, options, 'options');
  if (every === undefined)
    throw new StatbookError('BAD_VALUE', 'A series needs "every": "minute", "hour", "day", "week", "month" or "year".');
  if (id !== undefined) checkId(id);
  if (selectCell(scope.view, path).period !== ALL_TIME)
    throw badPath(path, 'names a period, but a series takes its periods from "every".');
  const { cell } = selectCell(scope.view, `${path}@${every}`);
  const { field, member } = cell;
  const periods = periodsBetween(every, from, to, scope.clock);

  // Everyone's ratio is the ratio of everyone's parts, not a sum of ratios.
  const parts = (field.ratio ?? [field]).map((part) => part.cell(member));
  const found = await inSnapshot(scope, id === undefined ? 'scan' : 'read', (session) =>
    Promise.all(parts.map((part) => unitsByPeriod(session, scope, part, periods, id))),
  );
  return periods.map((period) => {
    const missing = parts.filter((_, index) => found[index]?.has(period) !== true);
    const isGap =
      missing.some((part) => part.field.rule !== 'sum') ||
      (field.ratio !== undefined && missing.length === parts.length);
    if (isExpired(field, period, scope.clock))
      return { period, value: unwrittenUnits(cell.inPeriod(period)) / field.scale, isGap: isGap || !!field.ratio };
    const [units = 0, denominator = 0] = parts.map(
      (part, index) => found[index]?.get(period) ?? unwrittenUnits(part.inPeriod(period)),
    );
    const value = field.ratio === undefined ? units / field.scale + 0 : ratioOf(field, units, denominator);
    return { period, value: value ?? 0, isGap: isGap || value === undefined };
  });
}

export async function series(scope: QueryScope, path: string, options: SeriesOptions): Promise<SeriesPoint[]> {
  return (await markedSeries(scope, path, options)).map(({ period, value }) => ({ period, value }));
}
