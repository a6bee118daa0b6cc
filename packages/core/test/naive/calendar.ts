// Periods by name. Names of one unit sort as their periods do.
export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
export const UNITS = ['minute', 'hour', 'day', 'week', 'month', 'year'];

const UTC_UNITS_MS = { minute: MINUTE_MS, hour: HOUR_MS };

export const isUtcUnit = (unit) => unit in UTC_UNITS_MS;

/** About how long a period lasts. */
export const unitMs = (unit) => UTC_UNITS_MS[unit] ?? { day: 1, week: 7, month: 30, year: 365 }[unit] * DAY_MS;

const formats = new Map();
const wallClocks = new Map();

/** What a clock in the zone shows, as if it were UTC. */
export function wallClockMs(timeMs, timeZone) {
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' }));
  const key = `${timeZone} ${timeMs}`;
  if (!wallClocks.has(key)) wallClocks.set(key, Date.parse(`${formats.get(timeZone).format(timeMs)}Z`));
  return wallClocks.get(key);
}

/** A `Date` or ISO text. Text with no offset is read in the zone, and must not lie near a change of its clocks. */
export function timeOf(given, timeZone) {
  if (given instanceof Date || given.endsWith('Z')) return new Date(given).getTime();
  const shownMs = Date.parse(`${given}Z`);
  const guessMs = shownMs - (wallClockMs(shownMs, timeZone) - shownMs);
  return guessMs - (wallClockMs(guessMs, timeZone) - shownMs);
}

function nameOf(unit, utcMs) {
  const text = new Date(utcMs).toISOString();
  if (isUtcUnit(unit)) return `${text.slice(0, { hour: 13, minute: 16 }[unit])}Z`;
  const day = text.slice(0, 10);
  if (unit !== 'week') return day.slice(0, { day: 10, month: 7, year: 4 }[unit]);
  // A week belongs to the year of its Thursday.
  const thursday = new Date(Date.parse(day) + (3 - ((new Date(day).getUTCDay() + 6) % 7)) * DAY_MS);
  const week = Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0)) / (7 * DAY_MS)) + 1;
  return `${thursday.getUTCFullYear()}-W${String(week).padStart(2, '0')}`;
}

export const periodAt = (unit, timeMs, timeZone) =>
  nameOf(unit, isUtcUnit(unit) ? timeMs : wallClockMs(timeMs, timeZone));

/** The unit of a period, or of those in a window. */
export const unitOf = (period) =>
  ({ 17: 'minute', 14: 'hour', 10: 'day', 8: 'week', 7: 'month', 4: 'year' })[period.split('..')[0].length];

/** The period so many later, or earlier if `count` is negative. */
export function shifted(period, count) {
  const [year, second, third, hour, minute] = period.match(/\d+/g).map(Number);
  const unit = unitOf(period);
  if (isUtcUnit(unit)) return nameOf(unit, Date.UTC(year, second - 1, third, hour, minute ?? 0) + count * unitMs(unit));
  if (unit === 'day') return nameOf(unit, Date.UTC(year, second - 1, third + count));
  // 4 January is always in week 1.
  if (unit === 'week') return nameOf(unit, Date.UTC(year, 0, 4 + 7 * (second - 1 + count)));
  return nameOf(unit, unit === 'month' ? Date.UTC(year, second - 1 + count) : Date.UTC(year + count, 0));
}

/** What follows the `@` of a path, in names: a period, or a window as `first..last`. */
export function namedAt(suffix, atMs, timeZone) {
  if (isWindow(suffix))
    return suffix
      .split('..')
      .map((end) => namedAt(end, atMs, timeZone))
      .join('..');
  const [, length, unit, ago = 0] = /^(\d+)?([a-z]+?)s?(?:-(\d+))?$/.exec(suffix) ?? [];
  if (unit === undefined) return suffix;
  const last = shifted(periodAt(unit, atMs, timeZone), -ago);
  return length === undefined ? last : `${shifted(last, 1 - length)}..${last}`;
}

export const isWindow = (period) => period?.includes('..') ?? false;

/** Whether a period is that one, or lies in that window. */
export function isWithin(period, span) {
  if (period === undefined || !isWindow(span)) return period === span;
  const [first, last] = span.split('..');
  return unitOf(period) === unitOf(first) && period >= first && period <= last;
}
