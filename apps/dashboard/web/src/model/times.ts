// The page shows and reads times in the browser's zone, as it does those of the history.
import { amountAt, Calendar, parseTime } from '@statbook/core/internal/model';

const local = new Calendar(new Intl.DateTimeFormat().resolvedOptions().timeZone);
const SHORT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const EXACT = new Intl.DateTimeFormat(undefined, { dateStyle: 'full', timeStyle: 'long' });

/** A time of 0 is what an unwritten one reads as, so it means none and not 1970. */
export function formatTime(timeMs: number): string {
  if (timeMs === 0) return 'never';
  // A bound or a threshold may be any number.
  return Number.isNaN(new Date(timeMs).getTime()) ? String(timeMs) : SHORT.format(timeMs);
}

export const formatExactTime = (timeMs: number): string => EXACT.format(timeMs);

/** When a typed time is. Undefined if it is no time. */
export function readTypedTime(text: string, nowMs: number): number | undefined {
  const time = parseTime(local, text.trim());
  return time && amountAt(time, { atMs: nowMs });
}

/** A typed time as the server is to read it: a date gains its zone, and `now+10m` stays for the book's clock. */
export function timeToSend(text: string): string {
  const time = parseTime(local, text.trim());
  return time === undefined || time.isRelative === true ? text.trim() : new Date(time.amount).toISOString();
}

/** A time as it would be typed. */
export function timeToEdit(timeMs: number): string {
  if (timeMs === 0) return '';
  const wall = new Date(local.wallTimeAt(timeMs)).toISOString();
  const text = wall.replace('T', ' ').replace(/(:00)?\.000Z$|Z$/, '');
  // In the hour that a clock change repeats, only an offset tells which passing is meant.
  return readTypedTime(text, 0) === timeMs ? text : new Date(timeMs).toISOString();
}
