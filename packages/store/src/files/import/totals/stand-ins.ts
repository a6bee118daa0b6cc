// Whether a total can be imported in place of its parts, and whether it should be.
import { type Figures, isSumSlot, valuesBySlot } from './sums.js';

/** Whether two rows have a number in the same column, which those of a long table may not. */
export function sharesColumn(total: Figures, part: Figures): boolean {
  const stated = valuesBySlot([total]);
  return [...valuesBySlot([part]).keys()].some((slot) => stated.has(slot));
}

/** Whether every sum would come out the same, but for the rounding of decimals. */
export function coversSums(total: Figures, parts: readonly Figures[]): boolean {
  const stated = valuesBySlot([total]);
  return [...valuesBySlot(parts)].every(([slot, values]) => {
    const slack = values.every(Number.isInteger) ? 0 : 0.1 * values.length;
    const sum = values.reduce((a, b) => a + b);
    return !isSumSlot(slot) || Math.abs((stated.get(slot)?.[0] ?? 0) - sum) <= slack;
  });
}

/** Whether it has a number that no part has, or a mean, such as a percentage, that the last part would get wrong. */
export function holdsMore(total: Figures, parts: readonly Figures[], isRead: (slot: number) => boolean): boolean {
  const ofParts = valuesBySlot(parts);
  return [...valuesBySlot([total])].some(([slot, [stated = 0]]) => {
    const values = ofParts.get(slot);
    if (!isRead(slot) || values === undefined) return isRead(slot);
    return (
      !isSumSlot(slot) && stated !== values.at(-1) && stated >= Math.min(...values) && stated <= Math.max(...values)
    );
  });
}
