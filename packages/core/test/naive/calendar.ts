// Periods by name. Names of one unit sort as their periods do.
export const DAY_MS = 86_400_000;
export const UNITS = ['day', 'week', 'month', 'year'];

const formats = new Map();
const wallClocks = new Map();

/** What a clock in the zone shows, as if it were UTC. */
function wallClockMs(timeMs, timeZone) {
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
  const day = new Date(utcMs).toISOString().slice(0, 10);
  if (unit !== 'week') return day.slice(0, { day: 10, month: 7, year: 4 }[unit]);
  // A week belongs to the year of its Thursday.
  const thursday = new Date(Date.parse(day) + (3 - ((new Date(day).getUTCDay() + 6) % 7)) * DAY_MS);
  const week = Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0)) / (7 * DAY_MS)) + 1;
  return `${thursday.getUTCFullYear()}-W${String(week).padStart(2, '0')}`;
}

export const periodAt = (unit, timeMs, timeZone) => nameOf(unit, wallClockMs(timeMs, timeZone));

export const unitOf = (period) => (period.includes('W') ? 'week' : { 10: 'day', 7: 'month', 4: 'year' }[period.length]);

/** The period so many later, or earlier if `count` is negative. */
export function shifted(period, count) {
  const [year, second, third] = period.split(/-W?/).map(Number);
  const unit = unitOf(period);
  if (unit === 'day') return nameOf(unit, Date.UTC(year, second - 1, third + count));
  // 4 January is always in week 1.
  if (unit === 'week') return nameOf(unit, Date.UTC(year, 0, 4 + 7 * (second - 1 + count)));
  return nameOf(unit, unit === 'month' ? Date.UTC(year, second - 1 + count) : Date.UTC(year + count, 0));
}
