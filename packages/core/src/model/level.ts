import type { Field } from './field.js';

/** The level that these units of its source give. With none, the source meets no threshold. */
export function levelOf({ levels, initial }: Field, units: number | undefined): number {
  if (levels === undefined || units === undefined) return initial;
  const value = units / levels.of.scale;
  let [low, high] = [0, levels.thresholds.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (value >= (levels.thresholds[middle] ?? Infinity)) low = middle + 1;
    else high = middle;
  }
  return initial + low;
}
