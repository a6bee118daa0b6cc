// Nothing is erased on one clock's word. A clock that is years ahead and a book that lay idle for years look alike at
// first, so sweeps note the time that they see, and go by the earliest of the last few readings.
import { DAY_MS, HOUR_MS, LONG_JUMP_MS, MAX_CLOCK_LEAD_MS, MINUTE_MS } from '@statbook/core/internal/model';

const READINGS_KEPT = 10;
/** Where readings are hours apart, these are enough. */
const FEW_READINGS = 3;

/** Times in milliseconds, in the order in which they were seen. */
export type ClockReadings = readonly number[];

const spanOf = (times: ClockReadings): number => Math.max(...times) - Math.min(...times);

/** One reading counts each minute, and after a long jump each day, which leaves time to notice it. */
export function addReading(readings: ClockReadings, nowMs: number): ClockReadings {
  const gapMs = nowMs - Math.min(...readings) > LONG_JUMP_MS ? DAY_MS : MINUTE_MS;
  const isTooSoon = Math.abs(nowMs - (readings.at(-1) ?? Infinity)) < gapMs;
  return isTooSoon ? readings : [...readings, nowMs].slice(-READINGS_KEPT);
}

/** A time that enough readings agree has passed, if there is one yet. */
export function passedTime(readings: ClockReadings): number | undefined {
  const few = readings.slice(-FEW_READINGS);
  if (few.length === FEW_READINGS && spanOf(few) >= HOUR_MS && spanOf(readings) <= LONG_JUMP_MS)
    return Math.min(...few);
  return readings.length === READINGS_KEPT ? Math.min(...readings) : undefined;
}

/** For work that cannot wait for more readings: the clock's time, unless it is far ahead of them. */
export function plausibleTime(readings: ClockReadings, nowMs: number): number {
  const knownMs = passedTime(readings) ?? Math.min(...readings);
  return nowMs - knownMs > MAX_CLOCK_LEAD_MS ? knownMs : nowMs;
}
