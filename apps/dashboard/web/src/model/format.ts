import type { PeriodUnit, Value } from '@statbook/core';
import { type Field, parsePeriod, wallStartOf } from '@statbook/core/internal/model';
import type { Catalog } from './catalog.js';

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

/** A value with exactly the decimals that its field keeps. */
export function formatNumber(value: number, field?: Field): string {
  const decimals = field?.options.decimals ?? (field?.isExact ? 0 : undefined);
  if (decimals === undefined) return formatFigure(value, { isPadded: field !== undefined });
  return format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function formatValue(value: Value, field?: Field): string {
  return typeof value === 'number' ? formatNumber(value, field) : value ? 'set' : 'not set';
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

/** A period, or the unit that stands for the present one, in words. */
export function formatPeriod(period: string): string {
  const named = parsePeriod(period);
  if (named === undefined) return THIS_PERIOD[period as PeriodUnit];
  const day = (options: Intl.DateTimeFormatOptions): string =>
    new Date(wallStartOf(named.unit, named.index)).toLocaleDateString(undefined, { timeZone: 'UTC', ...options });
  if (named.unit === 'day') return day({ dateStyle: 'medium' });
  if (named.unit === 'week') return `week ${Number(period.slice(-2))}, ${period.slice(0, 4)}`;
  return named.unit === 'month' ? day({ month: 'long', year: 'numeric' }) : period;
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

/** What everyone's values of a field add up to. */
export function totalWord({ isFlag, ratio, rule }: Field): string {
  if (isFlag) return 'set';
  return ratio ? 'overall' : { sum: 'total', max: 'highest', min: 'lowest', last: 'average' }[rule];
}
