// What one cell reads as: from its entry, from its periods, or by the clock.
import type { Clock } from '../periods/calendar.js';
import { isExpired } from '../periods/clock.js';
import { ALL_TIME } from '../periods/period.js';
import { type Cell, ROLL_UP } from './cell.js';
import { foldAll } from './fold.js';
import { levelOf } from './level.js';
import { ratioOf } from './ratio.js';
import { liveLength, liveWindow, runOf } from './streak.js';
import type { Values } from './values.js';

/** The numerator and denominator of a ratio's cell; none for any other. */
export function ratioCellsOf({ field, member, period }: Cell): Cell[] {
  return field.ratio?.map((part) => part.cell(member, period)) ?? [];
}

/** The units that an unwritten cell stands for in a threshold, or undefined where it meets none. */
export function baselineOf(cell: Cell): number | undefined {
  const { field, member, period } = cell;
  if (field.ratio !== undefined) {
    const [numerator = 0, denominator = 0] = ratioCellsOf(cell).map(unwrittenUnits);
    return ratioOf(field, numerator, denominator);
  }
  if (field.levels !== undefined) return levelOf(field, baselineOf(field.levels.of.cell(member)));
  if (!field.hasBaseline) return undefined;
  // A period of a sum counts change, and a roll-up counts written cells, so neither starts from `initial`.
  return field.rule === 'sum' && (period !== ALL_TIME || member === ROLL_UP) ? 0 : field.initial;
}

/** The units that an unwritten cell reads as. */
export function unwrittenUnits(cell: Cell): number {
  return baselineOf(cell) ?? 0;
}

/** A ratio from the units of its parts, of which undefined ones are unwritten. */
export function ratioOfParts(cell: Cell, unitsOf: (part: Cell) => number | undefined): number | undefined {
  const [numerator = 0, denominator = 0] = ratioCellsOf(cell).map((part) => unitsOf(part) ?? unwrittenUnits(part));
  return ratioOf(cell.field, numerator, denominator);
}

function foldWindow(values: Values, { field, member, period, path }: Cell): number | undefined {
  const periods = [...values.written(field, period, member)];
  if (field.rule === 'last' || !field.isExact) periods.sort(([a], [b]) => (a.period < b.period ? -1 : 1));
  return foldAll(
    field,
    periods.map(([, { units }]) => units),
    path,
  );
}

/** A ratio also has no value while its denominator is 0. Once a part is written, their `initial` no longer counts. */
function unwrittenOrNone(cell: Cell, isWritten: (part: Cell) => boolean): number | undefined {
  const baseline = baselineOf(cell);
  return baseline === undefined || ratioCellsOf(cell).some(isWritten) ? undefined : baseline;
}

/** As `comparableUnits`, for a cell that is neither a window nor worked out from the clock. */
export function storedUnits(values: Values, cell: Cell): number | undefined {
  return values.get(cell)?.units ?? unwrittenOrNone(cell, (part) => values.get(part) !== undefined);
}

/** The units that put a subject on a cell's board. Undefined while the cell is unwritten, has expired or has lapsed. */
export function writtenUnits(values: Values, cell: Cell, clock: Clock): number | undefined {
  const { field, member } = cell;
  if (isExpired(field, cell.period, clock)) return undefined;
  if (cell.isWindow) {
    if (field.ratio === undefined) return foldWindow(values, cell);
    const parts = new Map(ratioCellsOf(cell).map((part) => [part.path, foldWindow(values, part)]));
    return [...parts.values()].every((units) => units === undefined)
      ? undefined
      : ratioOfParts(cell, ({ path }) => parts.get(path));
  }
  const streak = field.isDerived ? field.liveStreak : undefined;
  if (streak === undefined) return values.get(cell)?.units;
  if (field.levels !== undefined) {
    const units = writtenUnits(values, field.levels.of.cell(member), clock);
    return units === undefined ? undefined : levelOf(field, units);
  }
  const runs = Array.from(values.written(field, liveWindow(streak, clock), member))
    .filter(([{ period }]) => !isExpired(field, period, clock))
    .map(([{ period }, { units }]) => runOf(period, units));
  return liveLength(streak, runs, clock);
}

/** The units that a threshold sees, or undefined for a value that meets none. */
export function comparableUnits(values: Values, cell: Cell, clock: Clock): number | undefined {
  const units = writtenUnits(values, cell, clock);
  if (units !== undefined || isExpired(cell.field, cell.period, clock)) return units ?? baselineOf(cell);
  return unwrittenOrNone(cell, (part) => writtenUnits(values, part, clock) !== undefined);
}

export function readUnits(values: Values, cell: Cell, clock: Clock): number {
  return comparableUnits(values, cell, clock) ?? 0;
}
