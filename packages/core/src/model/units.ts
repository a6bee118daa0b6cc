import { earliestIndex, indexOfName } from '../periods/period.js';
import type { Value } from '../types/values.js';
import { StatbookError } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import type { Cell } from './cell.js';
import type { Field } from './field.js';
import { badTime, isInstant } from './time.js';

// Float noise, in units: what is left of 1000.1 - 1000, or a few last bits of a large number, but never a digit.
const MIN_NOISE = 1e-8;
const RELATIVE_NOISE = 4 * Number.EPSILON;
const MAX_NOISE = 0.01;
// From here on, multiplying by the scale can itself be a unit out.
const LARGE_UNITS = 2 ** 50;

export function outOfExactRange(field: Field, path: string, actual: number): StatbookError {
  const limit = field.isExact ? Number.MAX_SAFE_INTEGER / field.scale : Number.MAX_VALUE;
  return new StatbookError('OUT_OF_RANGE', `${show(path)} holds values up to ±${limit}, got ${actual}.`, {
    path,
    limit,
    actual,
  });
}

function badValue(path: string, wanted: string, actual: unknown): StatbookError {
  return new StatbookError('BAD_VALUE', `${show(path)} takes ${wanted}, got ${show(actual)}.`, { path, actual });
}

/** The whole number of units that is closest to a value of an exact field. */
export function nearestUnits(field: Field, value: number): number {
  const scaled = value * field.scale;
  if (Math.abs(scaled) < LARGE_UNITS) return Math.round(scaled) + 0;
  return Math.abs(scaled) > 2 ** 54 ? scaled : Number(value.toFixed(field.options.decimals).replace('.', ''));
}

function isOnlyNoise(field: Field, value: number, units: number): boolean {
  const scaled = value * field.scale;
  const noise = Math.min(Math.max(MIN_NOISE, Math.abs(scaled) * RELATIVE_NOISE), MAX_NOISE);
  return units / field.scale === value || Math.abs(scaled - units) <= noise;
}

/** A threshold without its float noise, so that a balance of 0.3 is at least `0.1 * 3`. */
export function withoutNoise(field: Field, value: number): number {
  if (!field.isExact) return value;
  const units = nearestUnits(field, value);
  // A tiny threshold is how one asks for more than nothing.
  return units !== 0 && isOnlyNoise(field, value, units) ? units / field.scale : value;
}

/** A value from outside in the field's units, or a refusal. */
export function toUnits(field: Field, value: unknown, path: string): number {
  if (field.isFlag) {
    if (typeof value !== 'boolean') throw badValue(path, 'true or false', value);
    return value ? 1 : 0;
  }
  if (field.isTime && !(typeof value === 'number' && isInstant(value))) throw badTime(path, value);
  if (typeof value !== 'number' || !Number.isFinite(value)) throw badValue(path, 'a finite number', value);
  // Adding 0 turns -0 into 0.
  if (!field.isExact || (field.scale === 1 && Number.isSafeInteger(value))) return value + 0;

  const units = nearestUnits(field, value);
  if (!Number.isSafeInteger(units)) throw outOfExactRange(field, path, value);
  if (isOnlyNoise(field, value, units)) return units;
  const decimals = field.options.decimals ?? 0;
  throw badValue(
    path,
    decimals === 0 ? 'a whole number' : `at most ${decimals} decimal place${decimals === 1 ? '' : 's'}`,
    value,
  );
}

/** Units as the value that a user sees. */
export function fromUnits(cell: Cell, units: number): Value {
  return cell.isFlag ? units !== 0 : units / cell.field.scale;
}

/** As `toUnits`, for the start of a cooldown or the length of a run, as a save holds them. */
export function toStateUnits({ field, period }: Cell, value: unknown, path: string): number {
  const units = toUnits(field, value, path);
  if (field.streak === undefined) return units;
  if (units >= 1 && indexOfName(period) - units + 1 >= earliestIndex(field.streak.every)) return units;
  throw badValue(path, 'the length of a run, from 1', value);
}
