import { DAY_MS } from '@statbook/core/internal/model';
import { decimalsOf } from '@statbook/core/internal/validation';
import type { FileCell } from './cell.js';
import { shiftPoint } from './numbers.js';

export type DurationUnit = 'ms' | 's' | 'min' | 'h';

const DURATION = /^([+-]?)(?:(\d{1,6}):(?=[0-5]\d:))?(\d{1,7}):([0-5]\d)(?:[.,](\d{1,9}))?$/;
const UNIT_NAMES: readonly (readonly [DurationUnit, RegExp])[] = [
  ['ms', /^(?:ms|milliseconds?)$/i],
  ['min', /^min(?:ute)?s?$/i],
  ['h', /^(?:h|hrs?|hours?)$/i],
];

/** The seconds of `1:26.572` or `1:02:03`, as JSON would write them. Undefined for a cell that is no duration. */
export function secondsOf(cell: FileCell): string | undefined {
  const match = typeof cell === 'string' && cell.includes(':') ? DURATION.exec(cell) : null;
  if (match === null) return undefined;
  const [, sign, hours = 0, minutes, seconds, fraction] = match;
  const whole = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  return `${sign === '-' ? '-' : ''}${whole}${fraction === undefined ? '' : `.${fraction}`}`;
}

/** A spreadsheet's count of days as `1:02:03` or `0:01:26.572`. */
export function durationFromDays(days: number): string {
  const ms = Math.round(Math.abs(days) * DAY_MS);
  const clock = new Date(ms % DAY_MS).toISOString().slice(13, 23).replace('.000', '');
  return `${days < 0 ? '-' : ''}${Math.floor(ms / 3_600_000)}${clock}`;
}

/** What a counter with this `unit` holds durations in. */
export function durationUnitOf(unit = ''): DurationUnit {
  return UNIT_NAMES.find(([, pattern]) => pattern.test(unit.trim()))?.[0] ?? 's';
}

/**
 * Seconds in another unit. Ten seconds are no exact number of minutes, so they are rounded, but only where
 * the counter is fine enough to tell every such duration from the next.
 */
export function convertSeconds(seconds: string, unit: DurationUnit, decimals: number): string {
  if (unit === 's') return seconds;
  if (unit === 'ms') return shiftPoint(seconds, 3);
  const divisor = unit === 'min' ? 60 : 3600;
  const amount = Number(seconds) / divisor;
  const isFineEnough = Number.isFinite(decimals) && divisor <= 10 ** (decimals - decimalsOf(seconds));
  return isFineEnough ? amount.toFixed(decimals) : String(amount);
}
