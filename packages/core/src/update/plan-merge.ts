// What one subject brings to another in a merge.
import { type Cell, ROLL_UP } from '../model/cell.js';
import type { Field } from '../model/field.js';
import type { RecordType } from '../model/record-type.js';
import { selectCell } from '../model/selection.js';
import { fromUnits, toUnits } from '../model/units.js';
import { MemoryValues, type Values, type WrittenCell } from '../model/values.js';
import { canonicalZone } from '../periods/calendar.js';
import { ALL_TIME, isUtcUnit } from '../periods/period.js';
import { unitOf } from '../periods/window.js';
import { StatbookError } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import { compareText } from '../validation/text.js';
import { foldEntries } from './fold-entries.js';
import { exclusiveClash } from './next-value.js';

/** Written cells, and the record type that knows their names. */
export interface MergedValues {
  readonly type: RecordType;
  readonly cells: readonly WrittenCell[];
}

export interface MergePlan extends MergedValues {
  /** With the `last` values that lose too. A retry is known by these, whatever the subject has come to hold. */
  readonly offered: readonly WrittenCell[];
}

/** Only the roll-up of a `last` property remembers which activity was written last. Other derived cells are worked out again. */
function isBrought({ field, isDerived, isState }: Cell): boolean {
  return !isDerived || isState || (!field.isDerived && field.rule === 'last');
}

/** When a cell, or for a roll-up any of its members, became what it is. */
function lastReached(values: Values, cell: Cell): number {
  if (cell.member !== ROLL_UP) return values.get(cell)?.reached ?? -Infinity;
  const cells = [...values.written(cell.field, cell.period)];
  return cells
    .filter(([{ member }]) => member !== ROLL_UP)
    .reduce((latest, [, { reached }]) => Math.max(latest, reached), -Infinity);
}

/**
 * The cells that a merge is to fold into a subject, in the order of their paths. Of `last` values it has only
 * those that win, so that a commit, which gives every step a new time, comes out as its record did.
 */
export function planMerge({ type, cells }: MergedValues, into: Values): MergePlan {
  const from = new MemoryValues(cells);
  const wins = (cell: Cell): boolean => cell.field.rule !== 'last' || lastReached(from, cell) > lastReached(into, cell);
  const offered = cells.filter(([cell]) => isBrought(cell)).sort(([a], [b]) => compareText(a.path, b.path));
  return { type, cells: offered.filter(([cell]) => wins(cell)), offered };
}

const meaningOf = ({ rule, isFlag, isTime, isDerived, initial, scale, streak }: Field): string =>
  [rule, isFlag, isTime, isDerived, initial / scale, streak?.every, streak?.atLeast].join();

/** The cell with that path, which may be a run or the start of a cooldown. */
export function cellAt(type: RecordType, path: string): Cell {
  const state = type.findState(path);
  if (state !== undefined) return state;
  const { cell, period } = selectCell(type, path);
  return cell.inPeriod(period);
}

function counterpartIn(type: RecordType, path: string, [theirs, { units, reached }]: WrittenCell): WrittenCell {
  const isRun = theirs.isState && theirs.field.streak !== undefined;
  const name = isRun ? path.slice(0, path.lastIndexOf('@')) : path;
  if (meaningOf(cellAt(type, name).field) !== meaningOf(theirs.field)) {
    const what = isRun ? 'how that streak is counted' : 'its type, rule or initial value';
    const message = `${show(name)} cannot be merged: the two records differ in ${what}.`;
    throw new StatbookError('BAD_VALUE', message, { path: name });
  }
  const cell = cellAt(type, path);
  return [cell, { units: toUnits(cell.field, fromUnits(theirs, units), path), reached }];
}

/** The other schema may have let flags be set together that this one makes exclusive. */
function checkExclusive(cells: readonly WrittenCell[]): void {
  const values = new MemoryValues(cells);
  for (const [cell] of cells.filter(([{ field }, { units }]) => field.exclusive !== undefined && units === 1)) {
    const rivals = cell.field.exclusiveWith(cell.member).map((member) => cell.field.cell(member));
    const rival = rivals.find((other) => other.path !== cell.path && values.get(other)?.units === 1);
    if (rival !== undefined) throw exclusiveClash(cell.path, rival.path);
  }
}

/** A day of one time zone is no day of another. */
function checkZone(cells: readonly WrittenCell[], from: string, into: string): void {
  if (from === into || canonicalZone(from) === canonicalZone(into)) return;
  const [local] = cells.find(([{ period }]) => period !== ALL_TIME && !isUtcUnit(unitOf(period) ?? 'day')) ?? [];
  if (local === undefined) return;
  const message = `${show(local.path)} cannot be merged: it is a period in ${from}, and this record counts in ${into}.`;
  throw new StatbookError('BAD_VALUE', message, { path: local.path });
}

/** The same values under another schema, or another revision of one. They are matched by their paths. */
export function matchValues(merged: MergedValues, type: RecordType): MergedValues {
  if (merged.type === type) return merged;
  const matched = new Map<string, WrittenCell>();
  for (const written of merged.cells) {
    const [theirs] = written;
    const path = isBrought(theirs) && theirs.field.hasPeriod(theirs.period) ? merged.type.pathOf(theirs) : undefined;
    // The start of a cooldown means nothing where there is none.
    if (path === undefined || (theirs.field.cooldownOf !== undefined && type.findState(path) === undefined)) continue;
    const [cell, entry] = counterpartIn(type, path, written);
    const held = matched.get(cell.path)?.[1];
    if (held === undefined) matched.set(cell.path, [cell, entry]);
    // An open name and its former one are folded as the rename would have, with the present one first.
    else if (cell.member === theirs.member) matched.set(cell.path, [cell, foldEntries(cell, entry, held)]);
    else matched.set(cell.path, [cell, foldEntries(cell, held, entry)]);
  }
  const cells = [...matched.values()];
  checkExclusive(cells);
  checkZone(cells, merged.type.calendar.timeZone, type.calendar.timeZone);
  return { type, cells };
}

/** The same merge under another revision of the schema. */
export function replanMerge(plan: MergePlan, type: RecordType): MergePlan {
  return { ...matchValues(plan, type), offered: matchValues({ type: plan.type, cells: plan.offered }, type).cells };
}
