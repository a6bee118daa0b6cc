import { StatbookError } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import type { Clock } from './calendar.js';
import { ALL_TIME, DAY_MS, earliestIndex, isPeriodUnit, periodName, type PeriodUnit, unitOfName } from './period.js';
import { parsePeriodSpec, type PeriodRef } from './period-spec.js';
import { firstOf, windowOf } from './window.js';

/** How many periods of each unit are kept. */
type Keep = Readonly<Partial<Record<PeriodUnit, number>>>;

function indexOfRef({ unit, isRelative, index }: PeriodRef, { calendar, atMs }: Clock): number {
  return isRelative ? calendar.indexAt(unit, atMs) + index : index;
}

/** Turns `week` or `week-1` into the period's name, and `4weeks` into a window. Any other period stays as it is. */
export function namePeriod(period: string, clock: Clock): string {
  if (period === ALL_TIME) return period;
  if (isPeriodUnit(period)) return clock.calendar.periodAt(period, clock.atMs);
  const { first, last } = parsePeriodSpec(period) ?? {};
  if (first === undefined || !(first.isRelative || last?.isRelative)) return period;
  const earliest = earliestIndex(first.unit);
  const nameOf = (ref: PeriodRef): string =>
    clock.calendar.nameOf(ref.unit, Math.max(indexOfRef(ref, clock), earliest));
  if (last !== undefined) return windowOf(nameOf(first), nameOf(last));
  if (indexOfRef(first, clock) >= earliest) return nameOf(first);
  const message = `${show(period)} lies before ${periodName(first.unit, earliest)}, the first period that has a name.`;
  throw new StatbookError('BAD_VALUE', message, { actual: period });
}

/**
 * Whether a period is past the field's `keep`. It then reads as unwritten, whether or not it has been swept away yet.
 * A window is past it if its first period is.
 */
export function isExpired(
  { keep }: { readonly keep: Keep | undefined },
  period: string,
  { calendar, nowMs }: Clock,
): boolean {
  if (keep === undefined) return false;
  const first = firstOf(period);
  const unit = unitOfName(first);
  const count = unit && keep[unit];
  return unit !== undefined && count !== undefined && first < calendar.oldestKept(unit, count, nowMs);
}

/** A clock that moves this far at once is more likely wrong than a book is to have lain idle. */
export const LONG_JUMP_MS = 400 * DAY_MS;

/** How far one clock may run ahead of another before it is taken to be wrong. */
export const MAX_CLOCK_LEAD_MS = 30 * DAY_MS;

/** A sequence number above this came from a wrong clock. To stay above it, every later write would have to be misdated too. */
export function maxSequenceAt(nowMs: number): number {
  return (nowMs + MAX_CLOCK_LEAD_MS) * 1000;
}
