import { StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import type { FlagLayout } from './flag-layout.js';
import type { Key, KeySet } from './key-set.js';

/** The names of a mask's bits, from bit 0. A bit that is not in use is null. */
export type BitOrder<Name = string> = readonly (Name | null)[];

function refuse(message: string, actual: unknown): never {
  throw new StatbookError('BAD_VALUE', message, { actual });
}

function readOrder(layout: FlagLayout, order: BitOrder): Map<Key, number> {
  if (!Array.isArray(order)) refuse(`The order is a list of flags from bit 0, got ${show(order)}.`, order);
  const bits = new Map<Key, number>();
  (order as BitOrder).forEach((name, bit) => {
    if (name === null) return;
    if (bits.has(layout.keyOf(name))) refuse(`The order names ${show(name)} twice.`, name);
    bits.set(layout.keyOf(name), bit);
  });
  return bits;
}

export function toMask(layout: FlagLayout, order: BitOrder, keys: KeySet): bigint {
  const bits = readOrder(layout, order);
  const digits = new Array<number>(order.length + 1).fill(0);
  for (const key of keys.list()) {
    const name = layout.nameOf(key);
    digits[bits.get(key) ?? refuse(`${show(name)} is set, but the order gives it no bit.`, name)] = 1;
  }
  return BigInt(`0b${digits.reverse().join('')}`);
}

/** The names of the bits that are set. */
export function fromMask(layout: FlagLayout, order: BitOrder, mask: bigint): string[] {
  readOrder(layout, order);
  if (typeof mask !== 'bigint' || mask < 0n) refuse(`A mask is a BigInt from 0n, got ${show(mask)}.`, mask);
  return [...mask.toString(2)]
    .reverse()
    .flatMap((digit, bit) =>
      digit === '0' ? [] : (order[bit] ?? refuse(`Bit ${bit} is set, but the order gives it no name.`, mask)),
    );
}
