// The writes of an update, as the changes that a program is told of.
import { type Cell, ROLL_UP } from '../model/cell.js';
import type { Streak } from '../model/field.js';
import { levelOf } from '../model/level.js';
import { unwrittenUnits } from '../model/read-cell.js';
import type { RecordType } from '../model/record-type.js';
import { liveLength, type Run, runOf } from '../model/streak.js';
import { fromUnits } from '../model/units.js';
import type { Entry } from '../model/values.js';
import { isExpired } from '../periods/clock.js';
import { ALL_TIME } from '../periods/period.js';
import type { Change } from '../types/update.js';

/** What is needed of a write: a cell's units before and after, which are undefined while it is unwritten. */
export interface Move {
  readonly cell: Cell;
  readonly before: Pick<Entry, 'units'> | undefined;
  readonly after: Move['before'];
}

/** Whether a write of this cell can be a change to a program. Roll-ups, ratios and the starts of cooldowns are none. */
function isReported({ field, member, period }: Cell): boolean {
  if (member === ROLL_UP || field.ratio !== undefined || field.cooldownOf !== undefined) return false;
  // A merge also folds the periods that have left the schema.
  if (!field.hasPeriod(period)) return false;
  return field.streak?.isBest !== true || period === ALL_TIME;
}

function changeOf(type: RecordType, cell: Cell, before = unwrittenUnits(cell), after = unwrittenUnits(cell)): Change[] {
  const path = before === after ? undefined : type.pathOf(cell);
  return path === undefined ? [] : [{ path, before: fromUnits(cell, before), after: fromUnits(cell, after) }];
}

/** The change of a value that is not stored, and those of the levels that follow it. */
function withLevels(type: RecordType, cell: Cell, before: number, after: number): Change[] {
  const levels = cell.field.dependants.flatMap((level) =>
    withLevels(type, level.cell(cell.member), levelOf(level, before), levelOf(level, after)),
  );
  return [...changeOf(type, cell, before, after), ...levels];
}

/** A run that is alive and was not written is the same before and after, so the written ones tell the whole change. */
function changesOfRuns(type: RecordType, cell: Cell, streak: Streak, runs: readonly Move[], nowMs: number): Change[] {
  const lengthOf = (side: 'before' | 'after'): number => {
    const held = runs.flatMap((run): Run | [] =>
      run[side] === undefined ? [] : runOf(run.cell.period, run[side].units),
    );
    return liveLength(streak, held, type.calendar.clockAt(nowMs)) ?? 0;
  };
  return withLevels(type, cell, lengthOf('before'), lengthOf('after'));
}

/** Writes as a program sees them at a time. There is none for a value that reads as it did, or for a name it never declared. */
export function changesOf(type: RecordType, writes: readonly Move[], nowMs: number): Change[] {
  const changes: Change[] = [];
  let runsByPath: Map<string, { cell: Cell; streak: Streak; runs: Move[] }> | undefined;
  for (const write of writes) {
    const { cell, before, after } = write;
    if (!isReported(cell)) continue;
    if (cell.field.keep !== undefined && isExpired(cell.field, cell.period, type.calendar.clockAt(nowMs))) continue;
    const streak = cell.field.liveStreak;
    if (streak === undefined) {
      changes.push(...changeOf(type, cell, before?.units, after?.units));
      continue;
    }
    const allTime = cell.inPeriod(ALL_TIME);
    const held = runsByPath?.get(allTime.path) ?? { cell: allTime, streak, runs: [] };
    held.runs.push(write);
    (runsByPath ??= new Map()).set(allTime.path, held);
  }
  runsByPath?.forEach(({ cell, streak, runs }) => changes.push(...changesOfRuns(type, cell, streak, runs, nowMs)));
  return changes;
}
