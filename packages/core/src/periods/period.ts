/** The lengths of period that a counter can be kept by. A week is an ISO week, from Monday. */
export type PeriodUnit = 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year';

/** Shortest first. */
export const PERIOD_UNITS: readonly PeriodUnit[] = ['minute', 'hour', 'day', 'week', 'month', 'year'];
/** The period of a value that belongs to no period. */
export const ALL_TIME = '';
export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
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

const PERIOD_NAME = /^([1-9]\d{3})(?:-W(\d\d)|-(\d\d)(?:-(\d\d)(?:T(\d\d)(?::(\d\d))?Z)?)?)?$/;
const UNIT_OF_LENGTH = new Map(PERIOD_UNITS.map((unit) => [PERIOD_NAME_LENGTH[unit], unit]));

export interface Period {
  readonly unit: PeriodUnit;
  /** How many periods it lies after the one that holds 1970-01-01. */
  readonly index: number;
}

export function isPeriodUnit(text: string): text is PeriodUnit {
  return Object.hasOwn(PERIOD_NAME_LENGTH, text);
}

/** Whether a unit's periods are those of UTC in every zone. */
export const isUtcUnit = (unit: PeriodUnit): boolean => unit === 'minute' || unit === 'hour';

/** The unit of a period's name. `ALL_TIME` has none. */
export const unitOfName = (name: string): PeriodUnit | undefined => UNIT_OF_LENGTH.get(name.length);

// A "wall time" here is what a clock on the wall shows, as if it were UTC. 1970-01-01 was a Thursday.
const MONDAY_MS = -3 * DAY_MS;
const LENGTH_MS = { minute: MINUTE_MS, hour: HOUR_MS, day: DAY_MS } as const;

/** The index of the period that holds a wall time. */
export function indexOfWallTime(unit: PeriodUnit, wallMs: number): number {
  if (unit === 'week') return Math.floor((wallMs - MONDAY_MS) / (7 * DAY_MS));
  if (unit !== 'month' && unit !== 'year') return Math.floor(wallMs / LENGTH_MS[unit]);
  const date = new Date(wallMs);
  const years = date.getUTCFullYear() - 1970;
  return unit === 'year' ? years : years * 12 + date.getUTCMonth();
}

/** The wall time at which a period begins. */
export function wallStartOf(unit: PeriodUnit, index: number): number {
  if (unit === 'week') return MONDAY_MS + index * 7 * DAY_MS;
  if (unit !== 'month' && unit !== 'year') return index * LENGTH_MS[unit];
  return Date.UTC(1970, unit === 'year' ? index * 12 : index);
}

/** `2026-12-21T18:30Z`, `2026-12-21T18Z`, `2026-12-21`, `2026-W52`, `2026-12` or `2026`. */
export function periodName(unit: PeriodUnit, index: number): string {
  const startMs = wallStartOf(unit, index);
  if (unit !== 'week') {
    const text = new Date(startMs).toISOString();
    return isUtcUnit(unit)
      ? `${text.slice(0, PERIOD_NAME_LENGTH[unit] - 1)}Z`
      : text.slice(0, PERIOD_NAME_LENGTH[unit]);
  }
  const thursdayMs = startMs + 3 * DAY_MS;
  const year = new Date(thursdayMs).getUTCFullYear();
  return `${year}-W${String(Math.floor((thursdayMs - Date.UTC(year, 0)) / (7 * DAY_MS)) + 1).padStart(2, '0')}`;
}

/** Reads the name of a period. One that the calendar lacks, such as `2026-02-30`, is no period. */
export function parsePeriod(name: string): Period | undefined {
  const [, year, week, month = 1, date = 1, hours = 0, minutes = 0] = PERIOD_NAME.exec(name) ?? [];
  const unit = unitOfName(name);
  if (year === undefined || unit === undefined) return undefined;
  // The 4th of January is always in the first week.
  const day = week === undefined ? +date : 4 + (+week - 1) * 7;
  const index = indexOfWallTime(unit, Date.UTC(+year, +month - 1, day, +hours, +minutes));
  return periodName(unit, index) === name ? { unit, index } : undefined;
}

/** The index of a name that is known to be a period's. */
export const indexOfName = (name: string): number => parsePeriod(name)?.index ?? NaN;

// A margin inside the years 1000 to 9999, so that every zone names its periods with four digits.
export const EARLIEST_MS: number = Date.UTC(1000, 0, 8);
export const LATEST_MS: number = Date.UTC(9999, 11, 24);

const EARLIEST_INDEX = new Map(PERIOD_UNITS.map((unit) => [unit, indexOfWallTime(unit, Date.UTC(1000, 0, 1))]));

/** The index of the first period that has a name. */
export const earliestIndex = (unit: PeriodUnit): number => EARLIEST_INDEX.get(unit) ?? 0;
