import type { Ahead } from '../sql/board.js';

const KEYS_PER_BLOCK = 512;

interface Block {
  readonly keys: number[];
  readonly counts: number[];
  total: number;
}

/** The first index for which `isPast` holds, or the length. */
function search(length: number, isPast: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);

/** How many subjects hold each key, in sorted blocks, so that a rank is a short sum and not a count of rows. */
export class ValueCounts {
  subjects = 0;
  values = 0;
  readonly #blocks: Block[] = [{ keys: [], counts: [], total: 0 }];

  add(key: number, subjects: number): void {
    const [blockIndex, block, index] = this.#locate(key);
    const { keys, counts } = block;
    if (keys[index] !== key) {
      keys.splice(index, 0, key);
      counts.splice(index, 0, 0);
      this.values++;
    }
    counts[index] = (counts[index] ?? 0) + subjects;
    block.total += subjects;
    this.subjects += subjects;
    if (counts[index] === 0) {
      keys.splice(index, 1);
      counts.splice(index, 1);
      this.values--;
    }
    if (keys.length === 0 && this.#blocks.length > 1) this.#blocks.splice(blockIndex, 1);
    else if (keys.length >= 2 * KEYS_PER_BLOCK) {
      const halves = [0, KEYS_PER_BLOCK].map((start) => {
        const half = counts.slice(start, start + KEYS_PER_BLOCK);
        return { keys: keys.slice(start, start + KEYS_PER_BLOCK), counts: half, total: sum(half) };
      });
      this.#blocks.splice(blockIndex, 1, ...halves);
    }
  }

  /** Those with a lower key, or else those with a higher. */
  ahead(key: number, isAscending: boolean): Ahead {
    const [, block, index] = this.#locate(key);
    let [subjects, values] = [0, index];
    for (let before = 0; before < index; before++) subjects += block.counts[before] ?? 0;
    for (const earlier of this.#blocks) {
      if (earlier === block) break;
      subjects += earlier.total;
      values += earlier.keys.length;
    }
    if (isAscending) return { subjects, values };
    const tied = block.keys[index] === key ? (block.counts[index] ?? 0) : 0;
    return { subjects: this.subjects - subjects - tied, values: this.values - values - Math.sign(tied) };
  }

  /** The key of the subject that has so many before it. Undefined past the last. */
  keyAt(offset: number, isAscending: boolean): number | undefined {
    let left = isAscending ? offset : this.subjects - 1 - offset;
    if (left < 0) return undefined;
    for (const { keys, counts, total } of this.#blocks) {
      if (left < total) return keys[counts.findIndex((count) => (left -= count) < 0)];
      left -= total;
    }
    return undefined;
  }

  /** Where a key is, or would go. */
  #locate(key: number): [blockIndex: number, block: Block, index: number] {
    const blocks = this.#blocks;
    const blockIndex = search(blocks.length - 1, (index) => (blocks[index]?.keys.at(-1) ?? Infinity) >= key);
    const block = blocks[blockIndex] as Block;
    return [blockIndex, block, search(block.keys.length, (index) => (block.keys[index] ?? Infinity) >= key)];
  }
}
