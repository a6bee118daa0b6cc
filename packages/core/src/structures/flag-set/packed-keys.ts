/* eslint-disable @typescript-eslint/no-non-null-assertion -- every index here lies within the words */
import { type Key, KeySet } from './key-set.js';

/**
 * A bit for each declared flag. Two of these, always of one length, combine 32 flags at a time.
 * The words are a plain array, which is many times quicker to allocate than a typed one.
 * Each operation has its own loop, since a shared one that took a function would not be inlined.
 * The length is a multiple of four, so that the busiest loops can take four words a turn.
 */
export class PackedKeys extends KeySet {
  readonly #words: number[];

  constructor(words: number[]) {
    super();
    this.#words = words;
  }

  static forCount(count: number): PackedKeys {
    return new PackedKeys(Array.from({ length: Math.ceil(count / 128) * 4 }, () => 0));
  }

  get isPacked(): boolean {
    return true;
  }

  get size(): number {
    let count = 0;
    for (const word of this.#words) for (let rest = word; rest !== 0; rest &= rest - 1) count++;
    return count;
  }

  has(bit: number): boolean {
    return (this.#words[bit >> 5]! & (1 << bit)) !== 0;
  }

  add(bit: number): void {
    this.#words[bit >> 5]! |= 1 << bit;
  }

  delete(bit: number): void {
    this.#words[bit >> 5]! &= ~(1 << bit);
  }

  clone(): KeySet {
    return new PackedKeys(this.#words.slice());
  }

  list(): Key[] {
    const bits: number[] = [];
    this.#words.forEach((word, index) => {
      for (let rest = word; rest !== 0; rest &= rest - 1) bits.push(index * 32 + 31 - Math.clz32(rest & -rest));
    });
    return bits;
  }

  override intersects(other: KeySet): boolean {
    if (!(#words in other)) return super.intersects(other);
    const ours = this.#words;
    const theirs = other.#words;
    for (let at = 0; at < ours.length; at += 4) {
      const low = (ours[at]! & theirs[at]!) | (ours[at + 1]! & theirs[at + 1]!);
      const high = (ours[at + 2]! & theirs[at + 2]!) | (ours[at + 3]! & theirs[at + 3]!);
      if ((low | high) !== 0) return true;
    }
    return false;
  }

  override includes(other: KeySet): boolean {
    if (!(#words in other)) return super.includes(other);
    const ours = this.#words;
    const theirs = other.#words;
    for (let at = 0; at < ours.length; at++) if ((theirs[at]! & ~ours[at]!) !== 0) return false;
    return true;
  }

  override addAll(other: KeySet): void {
    if (!(#words in other)) return super.addAll(other);
    const ours = this.#words;
    const theirs = other.#words;
    for (let at = 0; at < ours.length; at += 4) {
      ours[at]! |= theirs[at]!;
      ours[at + 1]! |= theirs[at + 1]!;
      ours[at + 2]! |= theirs[at + 2]!;
      ours[at + 3]! |= theirs[at + 3]!;
    }
  }

  override removeAll(other: KeySet): void {
    if (!(#words in other)) return super.removeAll(other);
    const ours = this.#words;
    const theirs = other.#words;
    for (let at = 0; at < ours.length; at += 4) {
      ours[at]! &= ~theirs[at]!;
      ours[at + 1]! &= ~theirs[at + 1]!;
      ours[at + 2]! &= ~theirs[at + 2]!;
      ours[at + 3]! &= ~theirs[at + 3]!;
    }
  }

  override keepOnly(other: KeySet): void {
    if (!(#words in other)) return super.keepOnly(other);
    const ours = this.#words;
    const theirs = other.#words;
    for (let at = 0; at < ours.length; at++) ours[at]! &= theirs[at]!;
  }

  override toggleAll(other: KeySet): void {
    if (!(#words in other)) return super.toggleAll(other);
    const ours = this.#words;
    const theirs = other.#words;
    for (let at = 0; at < ours.length; at++) ours[at]! ^= theirs[at]!;
  }
}
