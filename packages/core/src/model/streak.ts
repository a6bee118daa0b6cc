import type { Clock } from '../periods/calendar.js';
import { indexOfName } from '../periods/period.js';
import { onwardsFrom } from '../periods/window.js';
import type { Streak } from './field.js';

/** Periods in a row, by their indexes, both included. */
export interface Run {
  readonly first: number;
  readonly last: number;
}

/** The run that is stored as its length under the period in which it ends. */
export function runOf(period: string, length: number): Run {
  const last = indexOfName(period);
  return { first: last - length + 1, last };
}

/** Whether a period in which the source holds these units counts towards a streak. */
export function isActive({ of, atLeast }: Streak, units: number | undefined): boolean {
  return units !== undefined && (atLeast === undefined ? units !== 0 : units / of.scale >= atLeast);
}

/** The window in which a run that is still alive can end. */
export function liveWindow({ every }: Streak, { calendar, atMs }: Clock): string {
  return onwardsFrom(calendar.nameOf(every, calendar.indexAt(every, atMs) - 1));
}

/** The length of the longest run that is alive at the clock's `at`, counted up to the present. Undefined if none is. */
export function liveLength({ every }: Streak, runs: Iterable<Run>, clock: Clock): number | undefined {
  const current = clock.calendar.indexAt(every, clock.atMs);
  const present = Math.max(current, clock.calendar.indexAt(every, clock.nowMs));
  let longest: number | undefined;
  for (const { first, last } of runs) {
    if (first <= current && last >= current - 1) longest = Math.max(longest ?? 0, Math.min(last, present) - first + 1);
  }
  return longest;
}
