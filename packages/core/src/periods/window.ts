// A window is held as `first..last`: two names of periods of one unit, both included.
import { indexOfName, parsePeriod, periodName, type PeriodUnit, unitOfName } from './period.js';

export const WINDOW_MARK = '..';

export const isWindow = (period: string): boolean => period.includes(WINDOW_MARK);

export const windowOf = (first: string, last: string): string => first + WINDOW_MARK + last;

/** The first period of a window. Any other period is its own. */
export function firstOf(period: string): string {
  const mark = period.indexOf(WINDOW_MARK);
  return mark < 0 ? period : period.slice(0, mark);
}

export const lastOf = (period: string): string => period.slice(period.length - firstOf(period).length);

/** The unit of a named period or of a window. `ALL_TIME` has none. */
export const unitOf = (period: string): PeriodUnit | undefined => unitOfName(firstOf(period));

/** The window of a period and all that follow it. */
export const onwardsFrom = (name: string): string => windowOf(name, '9'.repeat(name.length));

/** Whether a named period is this period, or lies in this window. */
export function isWithin(name: string, period: string): boolean {
  if (period.length !== 2 * name.length + WINDOW_MARK.length || !isWindow(period)) return name === period;
  return name >= period.slice(0, name.length) && name <= period.slice(-name.length);
}

/** How many periods a window holds. It is NaN if the window has no end. */
export const lengthOf = (window: string): number => indexOfName(lastOf(window)) - indexOfName(firstOf(window)) + 1;

/** The names of a window's periods, oldest first. */
export function periodsIn(window: string): string[] {
  const first = parsePeriod(firstOf(window));
  if (first === undefined) return [];
  return Array.from({ length: lengthOf(window) }, (_, offset) => periodName(first.unit, first.index + offset));
}
