/** The lengths of period that a counter can be kept by. A week is an ISO week, from Monday. */
export type PeriodUnit = 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year';

export const PERIOD_UNITS: readonly PeriodUnit[] = ['day', 'week', 'month', 'year'];
/** The period of a value that belongs to no period. */
export const ALL_TIME = '';
export const DAY_MS = 86_400_000;

/** Each unit's names have a length of their own, and sort by time as text. */
export const PERIOD_NAME_LENGTH: Readonly<Record<PeriodUnit, number>> = {
  minute: 17,
  hour: 14,
  day: 10,
  week: 8,
  month: 7,
  year: 4,
};

const PERIOD_NAME = /^([1-9]\d{3})(?:-W(\d\d)|-(\d\d)(?:-(\d\d))?)?$/;

export function isPeriodUnit(text: string): text is PeriodUnit {
  return Object.hasOwn(PERIOD_NAME_LENGTH, text);
}

// A "day" here counts calendar days from 1970-01-01, a Thursday, and has no time zone.
const dayOf = (year: number, month: number, date: number): number => Date.UTC(year, month - 1, date) / DAY_MS;
const mondayOf = (day: number): number => day - ((((day + 3) % 7) + 7) % 7);

/** The name of the period that holds a day: `2026-12-21`, `2026-W52`, `2026-12` or `2026`. */
export function periodOfDay(unit: PeriodUnit, day: number): string {
  if (unit !== 'week') return new Date(day * DAY_MS).toISOString().slice(0, PERIOD_NAME_LENGTH[unit]);
  const thursday = mondayOf(day) + 3;
  const year = new Date(thursday * DAY_MS).getUTCFullYear();
  return `${year}-W${String(Math.floor((thursday - dayOf(year, 1, 1)) / 7) + 1).padStart(2, '0')}`;
}

export interface Period {
  readonly unit: PeriodUnit;
  readonly firstDay: number;
}

/** Reads the name of a period. One that the calendar lacks, such as `2026-02-30`, is no period. */
export function parsePeriod(name: string): Period | undefined {
  const [, year, week, month = '01', date = '01'] = PERIOD_NAME.exec(name) ?? [];
  const unit = PERIOD_UNITS.find((candidate) => PERIOD_NAME_LENGTH[candidate] === name.length);
  if (year === undefined || unit === undefined) return undefined;
  const firstDay = week === undefined ? dayOf(+year, +month, +date) : mondayOf(dayOf(+year, 1, 4)) + (+week - 1) * 7;
  return periodOfDay(unit, firstDay) === name ? { unit, firstDay } : undefined;
}

/** The first day of the period that lies `steps` periods after the one that holds `day`. */
export function stepPeriods(unit: PeriodUnit, day: number, steps: number): number {
  if (unit === 'day') return day + steps;
  if (unit === 'week') return mondayOf(day) + steps * 7;
  const date = new Date(day * DAY_MS);
  // Years are stepped as months, since `Date.UTC` reads a year under 100 as one in the 1900s.
  return dayOf(date.getUTCFullYear(), 1 + (unit === 'month' ? date.getUTCMonth() + steps : 12 * steps), 1);
}
