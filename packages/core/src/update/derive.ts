import type { Cell } from '../model/cell.js';
import { fold, foldAll } from '../model/fold.js';
import { levelOf } from '../model/level.js';
import { quotientOf } from '../model/ratio.js';
import { ratioCellsOf, ratioOfParts, storedUnits, unwrittenUnits } from '../model/read-cell.js';
import { type Values, type WrittenCell, writtenMembers } from '../model/values.js';
import { ALL_TIME } from '../periods/period.js';
import { compareText } from '../validation/text.js';

// Roll-ups, counts of flags, ratios and levels are kept as cells, so that every number is read, filtered and ranked alike.

/** A roll-up, worked out from all of its members. */
export function deriveRollUp(cell: Cell, values: Values): number | undefined {
  return foldMembers(cell, writtenMembers(values, cell.field, cell.period));
}

export function foldMembers({ field, path }: Cell, members: WrittenCell[]): number | undefined {
  // A fixed order makes a sum of floats the same everywhere, and settles which of one update's values is the last.
  members.sort(([a], [b]) => compareText(a.member, b.member));
  if (field.rule === 'last') members.sort(([, a], [, b]) => a.reached - b.reached);
  const units = members.map(([, entry]) => entry.units);
  return foldAll(field, units, path);
}

/** A sum of very many floats is adjusted, while it does not shrink so far as to show the rounding of its larger past. */
function adjustFloats({ field, period }: Cell, values: Values, total: number, change: number): number | undefined {
  const sum = total + change;
  const [size, formerSize] = [sum, total].map((value) => Math.floor(Math.log2(Math.abs(value)))) as [number, number];
  return size >= formerSize && size < Infinity && values.hasMany(field, period) ? sum : undefined;
}

/** A roll-up after one member changed, or undefined if it takes a look at all of them to tell. */
export function adjustRollUp(
  cell: Cell,
  values: Values,
  before: number | undefined,
  after: number | undefined,
): number | undefined {
  const { field } = cell;
  const total = values.get(cell)?.units;
  if (total === undefined) return after;
  if (field.rule === 'sum') {
    const others = total - (before ?? 0);
    const sum = others + (after ?? 0);
    const mayBeEmpty = after === undefined && sum === 0;
    if (mayBeEmpty) return undefined;
    if (!field.isExact) return adjustFloats(cell, values, total, (after ?? 0) - (before ?? 0));
    return Number.isSafeInteger(others) && Number.isSafeInteger(sum) ? sum : undefined;
  }
  if (after !== undefined && fold[field.rule](total, after) === after) return after;
  return before === total ? undefined : total;
}

/** A ratio, worked out from its parts. */
export function deriveRatio(cell: Cell, values: Values): number | undefined {
  const isWritten = cell.field.hasPeriod(cell.period) && ratioCellsOf(cell).some((part) => values.get(part));
  return isWritten ? ratioOfParts(cell, (part) => values.get(part)?.units) : undefined;
}

/** A level, worked out from its source. It is written if that is, so that the two boards hold the same subjects. */
export function deriveLevel(cell: Cell, values: Values): number | undefined {
  const { field, member, period } = cell;
  if (field.levels === undefined || field.liveStreak !== undefined || period !== ALL_TIME) return undefined;
  const source = field.levels.of.cell(member);
  const level = levelOf(field, storedUnits(values, source));
  return values.get(source) !== undefined || level !== unwrittenUnits(cell) ? level : undefined;
}

/** Whether a ratio is stored as the float quotient rounds, which books of format 1 may hold until its parts change. */
export function isRoundedAsFloat(cell: Cell, values: Values): boolean {
  const { ratio, options } = cell.field;
  if (ratio === undefined || options.decimals === undefined || deriveRatio(cell, values) === undefined) return false;
  const [numerator = 0, denominator = 0] = ratioCellsOf(cell).map(
    (part) => values.get(part)?.units ?? unwrittenUnits(part),
  );
  const quotient = quotientOf(cell.field, numerator, denominator);
  return values.get(cell)?.units === Number(quotient.toFixed(options.decimals));
}
