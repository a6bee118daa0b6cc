import type { Clock } from '../periods/calendar.js';
import { isExpired } from '../periods/clock.js';
import { fixedLengthOf, parsePeriodSpec } from '../periods/period-spec.js';
import { isWindow, unitOf } from '../periods/window.js';
import { StatbookError } from '../validation/errors.js';
import { checkLimit, LIMITS } from '../validation/limits.js';
import { badPath, show } from '../validation/messages.js';
import type { Field } from './field.js';

/** Refuses a window that is too long or has no period, as far as its text tells. */
export function checkWindowLength(period: string, path: string): void {
  const spec = parsePeriodSpec(period);
  const length = (spec && fixedLengthOf(spec)) ?? 1;
  if (length < 1) throw badPath(path, 'is a window that holds no period: it ends before it begins.');
  checkLimit(length, LIMITS.periodsPerWindow, 'periods in a window');
}

/** Refuses a named window that cannot be read whole. A short sum would pass for the right one. */
export function checkWindow(field: Field, period: string, path: string, clock: Clock): void {
  if (!isWindow(period)) return;
  checkWindowLength(period, path);
  const unit = unitOf(period);
  if (unit === undefined || !isExpired(field, period, clock)) return;
  const limit = field.keep?.[unit];
  const message = `${show(path)} reaches further back than "keep" holds of ${show(field.name)}, which is ${limit} ${unit}${limit === 1 ? '' : 's'}. Use a shorter window, or keep more from now on.`;
  throw new StatbookError('OUT_OF_RANGE', message, { path, limit });
}
