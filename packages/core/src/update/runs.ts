// Keeps the runs of a streak true as its periods come and go.
import type { Cell } from '../model/cell.js';
import type { Field, Streak } from '../model/field.js';
import { isActive, type Run, runOf } from '../model/streak.js';
import type { Values, WrittenCell } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { isExpired } from '../periods/clock.js';
import { ALL_TIME, earliestIndex, indexOfName } from '../periods/period.js';
import { onwardsFrom, unitOf } from '../periods/window.js';

/** So many later runs show that time has moved on. The clock alone may be wrong, and a forgotten run is lost. */
const WITNESS_RUNS = 10;

/** The runs of one member of a streak. */
export interface RunsOf {
  readonly field: Field;
  readonly streak: Streak;
  readonly member: string;
}

/** Runs that give way to others. */
export interface RunChange {
  readonly removed: readonly Run[];
  readonly added: readonly Run[];
}

export const lengthOfRun = ({ first, last }: Run): number => last - first + 1;

export const toRuns = (cells: Iterable<WrittenCell>): Run[] =>
  Array.from(cells).flatMap(([{ period }, { units }]) => (period === ALL_TIME ? [] : runOf(period, units)));

export function cellOfRun({ field, streak, member }: RunsOf, { last }: Run, { calendar }: Clock): Cell {
  return field.cell(member, calendar.nameOf(streak.every, last));
}

/** Runs in order, with those that touch or overlap made one. */
export function joinRuns(runs: readonly Run[]): Run[] {
  const joined: Run[] = [];
  for (const run of runs.toSorted((a, b) => a.first - b.first)) {
    const previous = joined.at(-1);
    if (previous === undefined || run.first > previous.last + 1) joined.push(run);
    else joined[joined.length - 1] = { first: previous.first, last: Math.max(previous.last, run.last) };
  }
  return joined;
}

/** What is left of some runs without one period. */
export function cutRuns(runs: readonly Run[], index: number): Run[] {
  const parts = runs.flatMap(({ first, last }) => [
    { first, last: Math.min(last, index - 1) },
    { first: Math.max(first, index + 1), last },
  ]);
  return parts.filter((run) => lengthOfRun(run) > 0);
}

/** What becomes of the runs when a period starts or ceases to count. */
export function changeOfPeriod(runs: RunsOf, period: string, counts: boolean, values: Values, clock: Clock): RunChange {
  const { field, streak, member } = runs;
  const index = indexOfName(period);
  const previous = clock.calendar.nameOf(streak.every, Math.max(index - 1, earliestIndex(streak.every)));
  const near = toRuns(values.written(field, onwardsFrom(previous), member)).filter(({ first }) => first <= index + 1);
  if (counts) return { removed: near, added: joinRuns([...near, { first: index, last: index }]) };
  const removed = near.filter(({ first, last }) => first <= index && index <= last);
  return { removed, added: cutRuns(removed, index) };
}

/** The runs that a best streak can forget: no event can join or cut them now, and another such run is as long. */
export function settledRuns({ streak }: RunsOf, all: readonly Run[], clock: Clock): Run[] {
  const witnessed = all.map(({ last }) => last).sort((a, b) => b - a)[WITNESS_RUNS - 1] ?? -Infinity;
  const present = Math.min(witnessed, clock.calendar.indexAt(streak.every, clock.nowMs));
  const kept = streak.of.keep?.[streak.every] ?? Infinity;
  const settled = all.filter(({ last }) => last + 1 <= present - kept);
  return settled.sort((a, b) => lengthOfRun(b) - lengthOfRun(a) || a.last - b.last).slice(1);
}

/** The runs that are no longer kept, but that a merge has put next to a kept one. They must not join it, swept away or not. */
export function overtakenRuns(field: Field, values: Values, clock: Clock): Cell[] {
  if (field.streak === undefined || !field.expires) return [];
  const runs = Array.from(values.written(field), ([cell, { units }]) => ({ cell, ...runOf(cell.period, units) }));
  const isGone = (cell: Cell): boolean => isExpired(field, cell.period, clock);
  const firstKept = new Map<string, number>();
  for (const { cell, first } of runs.filter(({ cell }) => !isGone(cell)))
    firstKept.set(cell.member, Math.min(first, firstKept.get(cell.member) ?? first));
  // The other expired runs stay, since the clock may be wrong.
  const meetsKept = (member: string, last: number): boolean => last + 1 >= (firstKept.get(member) ?? Infinity);
  return runs.filter(({ cell, last }) => isGone(cell) && meetsKept(cell.member, last)).map(({ cell }) => cell);
}

/** Whether a period of a streak's source is of the unit that it counts, and is still kept. */
export const isJudged = ({ of, every }: Streak, period: string, clock: Clock): boolean =>
  unitOf(period) === every && !isExpired(of, period, clock);

/** The runs that the written periods of a streak's source make, as far as they are kept. */
export function runsFromPeriods(streak: Streak, periods: readonly WrittenCell[], clock: Clock): Run[] {
  const counting = periods.filter(
    ([{ period }, { units }]) => isJudged(streak, period, clock) && isActive(streak, units),
  );
  return joinRuns(counting.map(([{ period }]) => runOf(period, 1)));
}
