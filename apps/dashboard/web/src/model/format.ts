import type { PeriodUnit, Value } from '@statbook/core';
import { type Field, isUtcUnit, parsePeriodSpec, periodName, wallStartOf } from '@statbook/core/internal/model';
import type { Catalog } from './catalog.js';
import { formatTime } from './times.js';

const formats = new Map<string, Intl.NumberFormat>();

function format(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const made = formats.get(key) ?? new Intl.NumberFormat(undefined, options);
  formats.set(key, made);
  return made.format(value);
}

/** A number of no fixed precision, such as a mean, to the decimals that matter at its size. Padding lines up a column. */
export function formatFigure(value: number, { isPadded = false } = {}): string {
  const size = Math.abs(value);
  if (size >= 1e18 || (size > 0 && size < 1e-6)) return format(value, { notation: 'scientific' });
  if (size < 1) return format(value, { minimumSignificantDigits: isPadded ? 3 : 1, maximumSignificantDigits: 3 });
  const decimals = size < 100 ? 2 : size < 10_000 ? 1 : 0;
  return format(value, { minimumFractionDigits: isPadded ? decimals : 0, maximumFractionDigits: decimals });
}

/** A value with exactly the decimals that its field keeps. A time is a date. */
export function formatNumber(value: number, field?: Field): string {
  if (field?.isTime) return formatTime(value);
  const decimals = field?.options.decimals ?? (field?.isExact ? 0 : undefined);
  if (decimals === undefined) return formatFigure(value, { isPadded: field !== undefined });
  return format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** What a value is counted in. A streak counts its periods, unless the schema has a word for them. */
export function unitWord(value: number, field?: Field): string | undefined {
  const every = field?.streak?.every;
  return field?.options.unit ?? (every && (value === 1 ? every : `${every}s`));
}

export function formatValue(value: Value, field?: Field): string {
  if (typeof value === 'boolean') return value ? 'set' : 'not set';
  return field?.streak ? `${formatNumber(value)} ${unitWord(value, field)}` : formatNumber(value, field);
}

export const formatCompact = (value: number): string =>
  Math.abs(value) < 10_000 ? formatFigure(value) : format(value, { notation: 'compact', maximumSignificantDigits: 3 });

/** Never 0% while anyone is counted, nor 100% while anyone is not. */
export function formatShare(count: number, of: number): string {
  const share = of === 0 ? 0 : Math.min(1, count / of);
  const percent = (part: number): string => format(part, { style: 'percent', minimumFractionDigits: 1 });
  if (share > 0 && share < 0.001) return `<${percent(0.001)}`;
  return share > 0.999 && share < 1 ? `>${percent(0.999)}` : percent(share);
}

export const formatBytes = (bytes: number): string =>
  format(Math.max(0.1, bytes / (bytes < 1e6 ? 1e3 : 1e6)), {
    style: 'unit',
    unit: bytes < 1e6 ? 'kilobyte' : 'megabyte',
    maximumFractionDigits: 1,
  });

export const countOf = (count: number, noun: string, plural = `${noun}s`): string =>
  `${formatNumber(count)} ${count === 1 ? noun : plural}`;

export const THIS_PERIOD: Readonly<Record<PeriodUnit, string>> = {
  minute: 'this minute',
  hour: 'this hour',
  day: 'today',
  week: 'this week',
  month: 'this month',
  year: 'this year',
};

function formatNamedPeriod(unit: PeriodUnit, index: number): string {
  const [name, start] = [periodName(unit, index), new Date(wallStartOf(unit, index))];
  if (isUtcUnit(unit)) return formatTime(start.getTime());
  if (unit === 'week') return `week ${Number(name.slice(-2))}, ${name.slice(0, 4)}`;
  if (unit === 'year') return name;
  const parts: Intl.DateTimeFormatOptions =
    unit === 'day' ? { dateStyle: 'medium' } : { month: 'long', year: 'numeric' };
  return start.toLocaleDateString(undefined, { timeZone: 'UTC', ...parts });
}

/** Whatever follows the `@` of a path, in words. */
export function formatPeriod(period: string): string {
  const { first, last } = parsePeriodSpec(period) ?? {};
  if (first === undefined) return period;
  const words = ({ unit, isRelative, index }: typeof first): string => {
    if (!isRelative) return formatNamedPeriod(unit, index);
    return index === 0 ? THIS_PERIOD[unit] : `${countOf(-index, unit)} ago`;
  };
  if (last === undefined) return words(first);
  const isRolling = first.isRelative && last.isRelative && last.index === 0;
  return isRolling ? `last ${countOf(1 - first.index, first.unit)}` : `${words(first)} to ${words(last)}`;
}

/** Any path in words. */
export function formatPathTitle(catalog: Catalog, path: string): string {
  const measure = catalog.tryDescribe(path);
  if (measure === undefined) return path;
  return measure.period === '' ? measure.title : `${measure.title} (${formatPeriod(measure.period)})`;
}

export function formatAgo(timeMs: number, nowMs: number): string {
  const seconds = Math.floor((nowMs - timeMs) / 1000);
  if (seconds < -60 || seconds >= 7 * 86_400) {
    return new Date(timeMs).toLocaleDateString(undefined, { dateStyle: 'medium' });
  }
  if (seconds < 5) return 'just now';
  if (seconds < 60) return `${seconds} s ago`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ago`;
  return seconds < 86_400
    ? `${Math.floor(seconds / 3600)} h ago`
    : `${countOf(Math.floor(seconds / 86_400), 'day')} ago`;
}

/** How long until a time, rounded up, so that a wait is never shown as over before it is. */
export function formatWait(waitMs: number): string {
  const seconds = Math.ceil(waitMs / 1000);
  if (seconds < 120) return `${seconds} s`;
  if (seconds <= 2 * 3600) return `${Math.ceil(seconds / 60)} min`;
  return seconds <= 2 * 86_400 ? `${Math.ceil(seconds / 3600)} h` : countOf(Math.ceil(seconds / 86_400), 'day');
}

/** What everyone's values of a field add up to. */
export function totalWord({ isFlag, isTime, ratio, streak, rule }: Field): string {
  if (isFlag) return 'set';
  if (isTime) return rule === 'min' ? 'earliest' : 'latest';
  if (streak) return 'longest';
  return ratio ? 'overall' : { sum: 'total', max: 'highest', min: 'lowest', last: 'average' }[rule];
}
