import type { Value } from '@statbook/core';
import { type Calendar, MINUTE_MS, type RecordType } from '@statbook/core/internal/model';
import type { Screen } from './screen.js';

const HOURS_AND_MINUTES = [11, 16] as const;

function formatOffset(offsetMs: number): string {
  if (offsetMs === 0) return 'Z';
  return (offsetMs < 0 ? '-' : '+') + new Date(Math.abs(offsetMs)).toISOString().slice(...HOURS_AND_MINUTES);
}

/** The value of a time. A terminal gets it to the second, in the book's zone. A pipe gets it exactly, in UTC. */
export function formatTimeValue(value: number, calendar: Calendar, { isTerminal }: Screen): string {
  // A mean or a median may fall between two milliseconds.
  const timeMs = Math.round(value);
  if (!isTerminal) return new Date(timeMs).toISOString();
  // What an unwritten time reads as is no date to a person.
  if (timeMs === 0) return 'none';
  const zoneMs = calendar.wallTimeAt(timeMs) - timeMs;
  // ISO 8601 cannot write the odd seconds in the offsets of long ago.
  const offsetMs = zoneMs % MINUTE_MS === 0 ? zoneMs : 0;
  return new Date(timeMs + offsetMs).toISOString().replace(/T(.{8}).*/, ` $1${formatOffset(offsetMs)}`);
}

export const isTimePath = (recordType: RecordType, path: string): boolean => recordType.fieldAt(path)?.isTime === true;

/** The value at a path, for a table: a time as a date, and any other as it is. */
export function shownAt(screen: Screen, recordType: RecordType, path: string, value: Value): Value | string {
  const isTime = typeof value === 'number' && isTimePath(recordType, path);
  return isTime ? formatTimeValue(value, recordType.calendar, screen) : value;
}
