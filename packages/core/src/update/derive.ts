import { type Cell, ROLL_UP } from '../model/cell.js';
import type { Field } from '../model/field.js';
import { quotientOf, ratioOf } from '../model/ratio.js';
import {
  MANY_CELLS,
  ratioCellsOf,
  unwrittenUnits,
  type Values,
  type WrittenCell,
  writtenMembers,
} from '../model/values.js';
import { compareText } from '../validation/text.js';
import { Draft, type Write } from './draft.js';
import { fold, foldAll } from './next-value.js';

// Roll-ups, counts of flags and ratios are kept as cells, so that every number is read, filtered and ranked alike.

// Over a billion writes to one sum could not round it further than this share of its members.
const MAX_DRIFT = 1e-6;

/** A roll-up, worked out from all of its members. */
export function deriveRollUp(cell: Cell, values: Values): number | undefined {
  return foldMembers(cell, writtenMembers(values, cell.field, cell.period));
}

function foldMembers({ field, path }: Cell, members: WrittenCell[]): number | undefined {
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

function unitsOfParts(cell: Cell, values: Values): [numerator: number, denominator: number] {
  const [numerator = 0, denominator = 0] = ratioCellsOf(cell).map(
    (part) => values.get(part)?.units ?? unwrittenUnits(part),
  );
  return [numerator, denominator];
}

/** A ratio, worked out from its parts. */
export function deriveRatio(cell: Cell, values: Values): number | undefined {
  const isWritten = cell.field.hasPeriod(cell.period) && ratioCellsOf(cell).some((part) => values.get(part));
  return isWritten ? ratioOf(cell.field, ...unitsOfParts(cell, values)) : undefined;
}

/** Whether a ratio is stored as the float quotient rounds, which books of format 1 may hold until its parts change. */
export function isRoundedAsFloat(cell: Cell, values: Values): boolean {
  const { ratio, options } = cell.field;
  if (ratio === undefined || options.decimals === undefined || deriveRatio(cell, values) === undefined) return false;
  const quotient = quotientOf(cell.field, ...unitsOfParts(cell, values));
  return values.get(cell)?.units === Number(quotient.toFixed(options.decimals));
}

function latest(cells: readonly WrittenCell[]): number {
  return cells.reduce((sequence, [, { reached }]) => Math.max(sequence, reached), 0);
}

/** Whether an adjusted sum of floats can have come this far from the sum of its members, by rounding alone. */
function isDrift(field: Field, members: readonly WrittenCell[], held?: number, sum?: number): boolean {
  if (field.isExact || field.rule !== 'sum' || held === undefined || sum === undefined) return false;
  return Math.abs(held - sum) <= members.reduce((bound, [, { units }]) => bound + Math.abs(units) * MAX_DRIFT, 0);
}

function repairRollUps(field: Field, draft: Draft, isLenient: boolean): void {
  const byPeriod = new Map<string, WrittenCell[]>();
  for (const written of draft.written(field)) {
    const [{ member, period }] = written;
    if (!byPeriod.has(period)) byPeriod.set(period, []);
    if (field.hasMember(member)) byPeriod.get(period)?.push(written);
  }
  for (const [period, members] of byPeriod) {
    const cell = field.cell(ROLL_UP, period);
    const held = draft.get(cell)?.units;
    // Writing a value again makes it the last without moving its `reached`, so only the roll-up remembers.
    if (field.rule === 'last' && members.some(([, { units }]) => units === held)) continue;
    const sum = foldMembers(cell, members);
    const mayHaveDrifted = isLenient || members.length >= MANY_CELLS;
    if (!(mayHaveDrifted && isDrift(field, members, held, sum))) draft.put(cell, sum, latest(members));
  }
}

function repairRatios(field: Field, draft: Draft): void {
  const sources = new Map<string, { cell: Cell; parts: WrittenCell[] }>();
  for (const written of [field, ...(field.ratio ?? [])].flatMap((source) => draft.written(source))) {
    const cell = field.cell(written[0].member, written[0].period);
    const source = sources.get(cell.path) ?? { cell, parts: [] };
    if (written[0].field !== field) source.parts.push(written);
    sources.set(cell.path, source);
  }
  for (const { cell, parts } of sources.values()) draft.put(cell, deriveRatio(cell, draft), latest(parts));
}

/**
 * The writes that would make a subject's roll-ups and ratios agree with its other cells: none, if they already do.
 * It serves a schema change, a loaded file and a check for damage alike.
 *
 * @param isLenient Whether a sum of few floats may be off by rounding too, as it is if they were many until lately.
 */
export function repairDerived(fields: readonly Field[], values: Values, isLenient = false): Write[] {
  const draft = new Draft(values);
  for (const field of fields)
    if (field.kind !== 'counter' && field.ratio === undefined) repairRollUps(field, draft, isLenient);
  for (const field of fields) if (field.ratio !== undefined) repairRatios(field, draft);
  return draft.writes();
}
