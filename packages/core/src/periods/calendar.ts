import { StatbookError } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import {
  DAY_MS,
  earliestIndex,
  EARLIEST_MS,
  indexOfWallTime,
  isUtcUnit,
  LATEST_MS,
  parsePeriod,
  periodName,
  type PeriodUnit,
} from './period.js';

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)? ?(Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/i;
const OFFSET = /([+-])(\d\d):?(\d\d)?:?(\d\d)?$/;
const MAX_NAMES_CACHED = 256;

function readOffsetMs(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  return (sign === '-' ? -1000 : 1000) * (+hours * 3600 + +minutes * 60 + +seconds);
}

/** The time of one read or update. */
export interface Clock {
  readonly calendar: Calendar;
  /** The present, which decides the periods that are still kept. */
  readonly nowMs: number;
  /** The time that `@week` and its like refer to: an update's `at`, or else the present. */
  readonly atMs: number;
}

/** Days and periods in one time zone, whatever zone the host is in. */
export class Calendar {
  readonly timeZone: string;
  #format: Intl.DateTimeFormat | undefined;
  #offset = { second: NaN, ms: 0 };
  readonly #names: Partial<Record<PeriodUnit, Map<number, string>>> = {};

  constructor(timeZone = 'UTC') {
    this.timeZone = timeZone;
  }

  clockAt(nowMs: number, atMs = nowMs): Clock {
    return { calendar: this, nowMs, atMs };
  }

  /** What a clock on the wall shows at a time, as if it were UTC. */
  wallTimeAt(timeMs: number): number {
    return timeMs + this.#offsetMsAt(timeMs);
  }

  /** The index of the period that a time falls in. That of a day counts from 1970-01-01. */
  indexAt(unit: PeriodUnit, timeMs: number): number {
    return indexOfWallTime(unit, isUtcUnit(unit) ? timeMs : this.wallTimeAt(timeMs));
  }

  /** As `periodName`, but quick for the few periods that are in use. */
  nameOf(unit: PeriodUnit, index: number): string {
    const names = (this.#names[unit] ??= new Map<number, string>());
    let name = names.get(index);
    if (name === undefined) {
      if (names.size >= MAX_NAMES_CACHED) names.clear();
      names.set(index, (name = periodName(unit, index)));
    }
    return name;
  }

  /** The name of the period that a time falls in. */
  periodAt(unit: PeriodUnit, timeMs: number): string {
    return this.nameOf(unit, this.indexAt(unit, timeMs));
  }

  /** The oldest of the newest `count` periods. */
  oldestKept(unit: PeriodUnit, count: number, nowMs: number): string {
    return this.nameOf(unit, Math.max(this.indexAt(unit, nowMs) + 1 - count, earliestIndex(unit)));
  }

  /** Whether two times fall in the same day, and in the same period of a unit that may be shorter. */
  isSamePeriod(shortest: PeriodUnit, firstMs: number, secondMs: number): boolean {
    const isSame = (unit: PeriodUnit): boolean => this.indexAt(unit, firstMs) === this.indexAt(unit, secondMs);
    return isSame('day') && isSame(shortest);
  }

  /** A Date or an ISO 8601 time as milliseconds. A time with no offset is read in this calendar's zone. */
  readTime(time: unknown): number {
    const timeMs = time instanceof Date ? time.getTime() : typeof time === 'string' ? this.#parse(time) : NaN;
    if (timeMs >= EARLIEST_MS && timeMs <= LATEST_MS) return timeMs;
    const message = `A time is a Date or ISO 8601 text such as "2026-12-21T18:30Z", got ${show(time)}.`;
    throw new StatbookError('BAD_VALUE', message, { actual: time });
  }

  #parse(text: string): number {
    const [, date = '', hours = 0, minutes = 0, seconds = 0, fraction = '', offset] = ISO_TIME.exec(text) ?? [];
    const day = parsePeriod(date)?.index;
    if (day === undefined) return NaN;
    const wallMs =
      day * DAY_MS + (+hours * 3600 + +minutes * 60 + +seconds) * 1000 + +fraction.padEnd(3, '0').slice(0, 3);
    if (offset !== undefined) return wallMs - readOffsetMs(offset);
    // A wall time that a clock change repeats is its first passing; one that it skips moves forward.
    const early = wallMs - this.#offsetMsAt(wallMs - DAY_MS);
    const late = wallMs - this.#offsetMsAt(wallMs + DAY_MS);
    return [early, late].find((timeMs) => timeMs + this.#offsetMsAt(timeMs) === wallMs) ?? early;
  }

  #offsetMsAt(timeMs: number): number {
    // Intl takes milliseconds to start, which a short-lived process in UTC need not pay.
    if (this.timeZone === 'UTC') return 0;
    const second = Math.floor(timeMs / 1000);
    if (second !== this.#offset.second) {
      this.#format ??= new Intl.DateTimeFormat('en-US', { timeZone: this.timeZone, timeZoneName: 'longOffset' });
      this.#offset = { second, ms: readOffsetMs(this.#format.format(timeMs)) };
    }
    return this.#offset.ms;
  }
}

/** The runtime's own name for a zone, under which its aliases are equal; undefined if it has no such zone. */
export function canonicalZone(timeZone: string): string | undefined {
  if (timeZone === 'UTC') return timeZone;
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}
