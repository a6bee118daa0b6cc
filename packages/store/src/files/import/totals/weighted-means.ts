import { type Figures, STRIDE } from './sums.js';

/** The share of columns with decimals that may fit nothing, since sources round and correct. */
const MAX_MISFITS = 0.2;

function valuesBySlot(rows: readonly Figures[]): Map<number, number[]> {
  const values = new Map<number, number[]>();
  for (const figures of rows) {
    for (let index = 0; index < figures.length; index += STRIDE) {
      const [slot = 0, value = 0] = figures.slice(index, index + 2);
      values.set(slot, [...(values.get(slot) ?? []), value]);
    }
  }
  return values;
}

/** Whether any number that goes to a sum has decimals. */
export function mayHoldMeans(total: Figures): boolean {
  return total.some((slot, index) => index % STRIDE === 0 && slot % 2 === 0 && total[index + STRIDE - 1] !== 0);
}

/**
 * In a table of figures per game, a total adds up the games of its parts, and has its other numbers between theirs.
 * Gives the slots that would be summed but hold such means, and none if the row is not of that kind.
 */
export function slotsOfMeans(total: Figures, parts: readonly Figures[]): number[] {
  const ofParts = valuesBySlot(parts);
  const means: number[] = [];
  let [counts, misfits] = [0, 0];
  for (let index = 0; index < total.length; index += STRIDE) {
    const [slot = 0, stated = 0, , decimals = 0] = total.slice(index, index + STRIDE);
    const values = ofParts.get(slot);
    if (slot % 2 === 1 || values === undefined) continue;
    const isWhole = [stated, ...values].every(Number.isInteger);
    const slack = isWhole ? 0 : 10 ** -Math.max(decimals, 1);
    const sum = values.reduce((a, b) => a + b);
    if (Math.abs(stated - sum) <= slack * values.length) counts += Number(isWhole && stated !== 0);
    else if (stated >= Math.min(...values) - slack && stated <= Math.max(...values) + slack)
      means.push(...(isWhole ? [] : [slot]));
    else if (isWhole) return [];
    else misfits++;
  }
  return counts > 0 && misfits <= MAX_MISFITS * means.length ? means : [];
}
