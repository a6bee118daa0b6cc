import { type Figures, hasSums, isSumSlot, STRIDE, valuesBySlot } from './sums.js';

/** The share of columns with decimals that may fit nothing, since sources round and correct. */
const MAX_MISFITS = 0.2;

/** Whether any number that is compared has decimals. */
export function mayHoldMeans(total: Figures): boolean {
  const isCompared = (slot: number): boolean => isSumSlot(slot) || !hasSums(total);
  return total.some((slot, index) => index % STRIDE === 0 && total[index + STRIDE - 1] !== 0 && isCompared(slot));
}

/**
 * In a table of figures per game, a total adds up the games of its parts, and has its other numbers between theirs.
 * Gives the slots that hold such means, and none if the row is not of that kind. Only sums are compared, if it has any.
 */
export function slotsOfMeans(total: Figures, parts: readonly Figures[]): number[] {
  const [ofParts, onlySums] = [valuesBySlot(parts), hasSums(total)];
  const between: { slot: number; isWhole: boolean; decimals: number }[] = [];
  let [counts, misfits] = [0, 0];
  for (let index = 0; index < total.length; index += STRIDE) {
    const [slot = 0, stated = 0, , decimals = 0] = total.slice(index, index + STRIDE);
    const values = ofParts.get(slot);
    if ((onlySums && !isSumSlot(slot)) || values === undefined) continue;
    const isWhole = [stated, ...values].every(Number.isInteger);
    const slack = isWhole ? 0 : 10 ** -Math.max(decimals, 1);
    const sum = values.reduce((a, b) => a + b);
    if (Math.abs(stated - sum) <= slack * values.length) counts += Number(isWhole && stated !== 0);
    else if (stated >= Math.min(...values) - slack && stated <= Math.max(...values) + slack)
      between.push({ slot, isWhole, decimals });
    else if (isWhole && onlySums) return [];
    else if (!isWhole) misfits++;
  }
  // Among counts, a whole number that does not add up is a slip in the source. Among means it is a round one.
  const isMostlyMeans = between.length >= counts && between.some(({ isWhole, decimals }) => !isWhole || decimals > 0);
  const means = between.filter(({ isWhole }) => isMostlyMeans || !isWhole).map(({ slot }) => slot);
  return counts > 0 && misfits <= MAX_MISFITS * means.length ? means : [];
}
