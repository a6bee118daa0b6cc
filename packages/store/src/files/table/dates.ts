import { type Calendar, DAY_MS, parseTime } from '@statbook/core/internal/model';
import type { DateFormat, DateOrder } from './date-format.js';

type Kind = DateFormat['kind'];

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = /^(?:mo|tu|we|th|fr|sa|su)[a-z]*\.?,? |,? \(?(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?\)?(?=,? |$)/;
const TIME =
  /(?:^|,? at |,? |t)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)? ?([+-]\d\d(?::?\d\d)?)?(?: \([^)]*\))?(?:$|,? (?:on )?)/;
const THREE_PARTS = /^(\d{1,4}|[a-z]+)(?:st|nd|rd|th)?([-/., ]+)(\d\d?|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\d{1,4})\.?$/;
const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z?$/;
const MAX_LENGTH = 100;
// The day that a spreadsheet numbers 0, given that it counts a 29 February 1900.
const SERIAL_EPOCH_MS = Date.UTC(1899, 11, 30);
// 1 March 1900. Spreadsheets disagree on the days before it.
const FIRST_TRUE_SERIAL = 61;
// As POSIX has it: 69 is 1969, and 68 is 2068.
const CENTURY_PIVOT = 69;

/**
 * A spreadsheet's count of days as ISO 8601 with no offset, or as it was if no calendar has that day.
 *
 * @param stepMs What it is rounded to. A count that was cut short must not fall just before its second.
 */
export function fromSerial(days: number, stepMs = 1000): string {
  const time = new Date(SERIAL_EPOCH_MS + Math.round((days * DAY_MS) / stepMs) * stepMs);
  return Number.isNaN(time.getTime()) ? String(days) : time.toISOString().replace(/(?:(?:T00:00:00)?\.000)?Z$/, '');
}

/** A time as a spreadsheet's count of days in the calendar's zone, unless that would be read back as another time. */
export function toSerial(timeMs: number, calendar: Calendar): number | undefined {
  const days = (calendar.wallTimeAt(timeMs) - SERIAL_EPOCH_MS) / DAY_MS;
  // A clock change repeats an hour, and only its first passing can be told without an offset.
  return days >= FIRST_TRUE_SERIAL && parseTime(calendar, fromSerial(days, 1))?.amount === timeMs ? days : undefined;
}

export const isBareNumber = (text: string): boolean => /^-?\d+(\.\d+)?$/.test(text);

/** A bare number is known by its length: a year, a spreadsheet's day, YYYYMMDD, seconds or milliseconds. */
function formatOfNumber(text: string): Kind | undefined {
  const digits = text.replace(/^-|\..*/g, '').length;
  if (digits === 5) return 'excel';
  return digits === 9 || digits === 10 ? 'unix' : digits === 12 || digits === 13 ? 'unix-ms' : undefined;
}

function monthOf(part: string): number {
  return /^\d/.test(part) ? Number(part) : MONTHS.findIndex((name) => part.length >= 3 && name.startsWith(part)) + 1;
}

function isoDate(year: string, month: string, day: string): string {
  const century = year.length !== 2 ? '' : Number(year) < CENTURY_PIVOT ? '20' : '19';
  return `${century}${year}-${String(monthOf(month)).padStart(2, '0')}-${day.padStart(2, '0')}`;
}

function isoTime([, hours = '', minutes, seconds = '00', half, zone, offset]: RegExpExecArray): string {
  const isOnClock = Number(hours) >= 1 && Number(hours) <= 12;
  const hour = half === undefined ? Number(hours) : isOnClock ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : NaN;
  return `T${String(hour).padStart(2, '0')}:${minutes}:${seconds.replace(',', '.')}${offset ?? (zone ? 'Z' : '')}`;
}

/** The date under each order of parts that it could be in. */
function datesOf(text: string, format: Kind | undefined): Partial<Record<DateOrder, string>> {
  const compact = format === 'dmy' || format === 'mdy' ? /^(\d\d)(\d\d)(\d{4})$/ : /^(\d{4})(\d\d)(\d\d)$/;
  const whole = text
    .replace(compact, '$1-$2-$3')
    .replace(/^\d{4}$/, '$&-1')
    .replace(/^\d{4}[-/]\d\d?$/, '$&-1')
    .replace(/^([a-z]+)[- ](\d{4})$/, '$2-$1-1');
  const [, first, separator, second = '', third = ''] = THREE_PARTS.exec(whole) ?? [];
  if (first === undefined) return {};
  const [dmy, mdy, ymd] = [isoDate(third, second, first), isoDate(third, first, second), isoDate(first, second, third)];
  if (/^\d{4}$/.test(first)) return { ymd };
  if (/^[a-z]/.test(first)) return { mdy };
  if (format === 'ymd') return { ymd };
  if (/^[a-z]/.test(second)) return { dmy };
  if (format === 'dmy' || format === 'mdy') return format === 'dmy' ? { dmy } : { mdy };
  // Those who write the month first do not use points.
  if (separator?.startsWith('.')) return { dmy };
  return separator === '-' && third.length === 2 ? { dmy, mdy, ymd } : { dmy, mdy };
}

export interface TimeReading {
  /** The order that gives this reading, where the text alone does not fix one. */
  readonly order: DateOrder | undefined;
  readonly timeMs: number;
}

function readTimes(given: string, calendar: Calendar, format: Kind | undefined): TimeReading[] {
  const reading = (time: string | Date, order?: DateOrder): TimeReading[] => {
    try {
      return [{ order, timeMs: calendar.readTime(time) }];
    } catch {
      return [];
    }
  };
  const text = given.trim().replace(/\s+/g, ' ').replace(WEEKDAY, '');
  if (isBareNumber(text)) {
    const unit = format ?? formatOfNumber(text);
    if (unit === 'excel') return text.startsWith('-') ? [] : reading(fromSerial(Number(text)));
    // Multiplying by 1000 could fall short of the millisecond.
    if (unit === 'unix' || unit === 'unix-ms') return reading(new Date(Number(unit === 'unix' ? `${text}e3` : text)));
  }
  const time = TIME.exec(text);
  const rest = time ? `${text.slice(0, time.index)} ${text.slice(time.index + time[0].length)}`.trim() : text;
  const dates = Object.entries(datesOf(rest, format)) as [DateOrder, string][];
  return dates.flatMap(([order, date]) =>
    reading(date + (time ? isoTime(time) : ''), dates.length > 1 ? order : undefined),
  );
}

/** Every time that the text could mean: none for what is no date, and two for `03/04/2026`. */
export function timesOf(given: string, calendar: Calendar, format?: DateFormat): TimeReading[] {
  if (given.length > MAX_LENGTH) return [];
  // What exports and most programs write needs none of the search below.
  const iso = ISO_TIME.test(given) ? parseTime(calendar, given) : undefined;
  if (iso !== undefined) return [{ order: undefined, timeMs: iso.amount }];
  const text = given.toLowerCase();
  const times = readTimes(text, calendar, format?.kind);
  if (times.length > 0 || format === undefined || format.literals.length === 0) return times;
  const bare = format.literals.reduce((rest, literal) => rest.replace(literal, ' '), text);
  return readTimes(bare, calendar, format.kind);
}
