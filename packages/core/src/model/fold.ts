import type { Rule } from '../types/schema.js';
import type { Field } from './field.js';
import { outOfExactRange } from './units.js';

/** How each rule folds a new value into the one held. */
export const fold: Readonly<Record<Rule, (held: number, given: number) => number>> = {
  sum: (held, given) => held + given,
  max: Math.max,
  min: Math.min,
  last: (_held, given) => given,
};

/** Refuses units that the field cannot hold exactly. */
export function checkHoldable(field: Field, units: number, path: string): number {
  if (field.isExact ? Number.isSafeInteger(units) : Number.isFinite(units)) return units;
  throw outOfExactRange(field, path, units / field.scale);
}

/** A sum may pass 2^53 on its way to a total that does not. */
function exactSum(units: readonly number[]): number {
  let sum = 0;
  for (const next of units) {
    sum += next;
    if (!Number.isSafeInteger(sum)) return Number(units.reduce((total, part) => total + BigInt(part), 0n));
  }
  return sum;
}

/** Values folded by the field's rule, in the order given; undefined if there are none. */
export function foldAll(field: Field, units: readonly number[], path: string): number | undefined {
  if (units.length === 0) return undefined;
  const isExactSum = field.rule === 'sum' && field.isExact;
  const total = isExactSum ? exactSum(units) : units.reduce((held, next) => fold[field.rule](held, next));
  return checkHoldable(field, total, path);
}
