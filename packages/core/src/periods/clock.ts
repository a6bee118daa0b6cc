import type { Clock } from './calendar.js';
import { DAY_MS, isPeriodUnit, PERIOD_NAME_LENGTH, PERIOD_UNITS, type PeriodUnit } from './period.js';

/** How many periods of each unit are kept. */
type Keep = Readonly<Partial<Record<PeriodUnit, number>>>;

/** Turns a unit such as `week` into the period's name, and leaves any other period as it is. */
export function namePeriod(period: string, { calendar, atMs }: Clock): string {
  return period !== '' && isPeriodUnit(period) ? calendar.periodAt(period, atMs) : period;
}

/** Whether a period is past the field's `keep`. It then reads as unwritten, whether or not it has been swept away yet. */
export function isExpired(
  { keep }: { readonly keep: Keep | undefined },
  period: string,
  { calendar, nowMs }: Clock,
): boolean {
  if (keep === undefined) return false;
  const unit = PERIOD_UNITS.find((candidate) => PERIOD_NAME_LENGTH[candidate] === period.length);
  const count = unit && keep[unit];
  if (unit === undefined || count === undefined || period === calendar.periodAt(unit, nowMs)) return false;
  return period < calendar.oldestKept(unit, count, nowMs);
}

/** A clock that moves this far at once is more likely wrong than a book is to have lain idle. */
export const LONG_JUMP_MS = 400 * DAY_MS;
