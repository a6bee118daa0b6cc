// The values of `type: 'time'`. Their units are Unix milliseconds.
import type { Calendar, Clock } from '../periods/calendar.js';
import { DURATION_FORM, formatOffset, parseOffset } from '../periods/duration.js';
import { EARLIEST_MS, LATEST_MS } from '../periods/period.js';
import { StatbookError, unlessRefused } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import type { Field } from './field.js';

/** An amount in units. A relative one is a time that counts from now. */
export interface Amount {
  readonly amount: number;
  readonly isRelative?: boolean | undefined;
}

export const isInstant = (timeMs: number): boolean =>
  Number.isInteger(timeMs) && timeMs >= EARLIEST_MS && timeMs <= LATEST_MS;

export function badTime(path: string, actual: unknown): StatbookError {
  const isOffset = typeof actual === 'string' && /^now\W/.test(actual);
  const wanted = isOffset
    ? `"now+" or "now-" with ${DURATION_FORM}`
    : 'a time in the years 1000 to 9999: whole Unix milliseconds, a Date, text such as "2026-12-21T18:30Z", "now" or "now+10m"';
  return new StatbookError('BAD_VALUE', `${show(path)} takes ${wanted}, got ${show(actual)}.`, { path, actual });
}

/** A time in any of the forms in which it is written, or undefined. */
export function parseTime(calendar: Calendar, value: unknown): Amount | undefined {
  const offsetMs = parseOffset(value);
  if (offsetMs !== undefined) return { amount: offsetMs, isRelative: true };
  const timeMs = typeof value === 'number' ? value + 0 : unlessRefused(() => calendar.readTime(value));
  return timeMs !== undefined && isInstant(timeMs) ? { amount: timeMs } : undefined;
}

/** As `parseTime`, or a refusal. */
export function readTime(calendar: Calendar, value: unknown, path: string): Amount {
  const time = parseTime(calendar, value);
  if (time === undefined) throw badTime(path, value);
  return time;
}

/** An amount as it stands at the time of one read or update. */
export function amountAt({ amount, isRelative }: Amount, { atMs }: Pick<Clock, 'atMs'>): number {
  return isRelative === true ? Math.min(Math.max(Math.floor(atMs) + amount, EARLIEST_MS), LATEST_MS) : amount;
}

/** A time in a form that `readTime` reads back. */
export const timeAsGiven = ({ amount, isRelative }: Amount): number | string =>
  isRelative === true ? formatOffset(amount) : amount;

/** A value for a message: a time as ISO text, and any other as it is. */
export const showValue = (field: Field, value: number): string =>
  field.isTime && isInstant(value) ? new Date(value).toISOString() : String(value);
