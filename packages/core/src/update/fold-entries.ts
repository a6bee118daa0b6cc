import type { Cell } from '../model/cell.js';
import { checkHoldable, fold } from '../model/fold.js';
import type { Entry } from '../model/values.js';
import { ALL_TIME } from '../periods/period.js';
import { nextValue } from './next-value.js';

function foldUnits({ field, member, period, path }: Cell, held: number | undefined, other: number): number {
  if (field.isFlag) return Math.max(held ?? 0, other);
  const isAllTime = period === ALL_TIME;
  // Both started from `initial`, which counts once.
  const amount = held !== undefined && isAllTime && field.rule === 'sum' ? other - field.initial : other;
  if (isAllTime && field.hasMember(member))
    return nextValue(field, held === undefined ? 'set' : 'submit', held, amount, true, path);
  return checkHoldable(field, held === undefined ? amount : fold[field.rule](held, amount), path);
}

/** Two entries of one cell as one, as if all that was written to either had gone to the same place. Bounds hold. */
export function foldEntries(cell: Cell, held: Entry | undefined, other: Entry): Entry {
  const { rule } = cell.field;
  if (rule === 'last' && held !== undefined && held.reached >= other.reached) return held;
  const units = foldUnits(cell, held?.units, other.units);
  if (units === held?.units) return held;
  // A sum became what it is with the later of the two.
  return { units, reached: rule === 'sum' ? Math.max(other.reached, held?.reached ?? 0) : other.reached };
}
