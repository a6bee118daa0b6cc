import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const SUBJECTS = 10_000;
export const COUNTERS = Array.from({ length: 20 }, (_, index) => `c${index}`);
export const ROUNDS = 7;

const KEYS_DRAWN = 1 << 20;
const ZIPF_EXPONENT = 0.99;
const TURN_MS = 400;

/** One counter of one subject, in the forms that each side takes, so that no side builds text while it is timed. */
export interface Key {
  readonly id: string;
  readonly counter: string;
  readonly path: string;
  readonly flat: string;
}

export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export const subjectId = (index: number): string => `player${index}`;

export function everyKey(): Key[] {
  const paths = COUNTERS.map((counter) => `stats.${counter}`);
  return Array.from({ length: SUBJECTS }, (_, index) => subjectId(index)).flatMap((id) =>
    COUNTERS.map((counter, index) => ({ id, counter, path: paths[index] ?? '', flat: `${id}:${counter}` })),
  );
}

/** A long run of keys. Skewed ones follow Zipf's law over all 200,000, with the popular ones scattered. */
export function drawKeys(spread: 'skewed' | 'uniform'): Key[] {
  const random = seededRandom(1);
  const keys = everyKey()
    .map((key) => ({ key, order: random() }))
    .sort((left, right) => left.order - right.order);
  let total = 0;
  const upTo = keys.map((_, rank) => (total += spread === 'skewed' ? (rank + 1) ** -ZIPF_EXPONENT : 1));
  return Array.from({ length: KEYS_DRAWN }, () => {
    const point = random() * total;
    let [low, high] = [0, keys.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((upTo[middle] ?? 0) < point) low = middle + 1;
      else high = middle;
    }
    return keys[low]?.key as Key;
  });
}

/** Makes calls for a while, some number in flight, and remembers how many so that totals can be checked. */
export class Caller<Argument> {
  calls = 0;
  readonly #call: (argument: Argument) => unknown;

  constructor(call: (argument: Argument) => unknown) {
    this.#call = call;
  }

  /** Gives calls per second. */
  async turn(list: readonly Argument[], inFlight = 1, turnMs = TURN_MS): Promise<number> {
    const [start, before] = [performance.now(), this.calls];
    let isOver = false;
    const keepCalling = async (): Promise<void> => {
      while (!isOver) {
        await this.#call(list[this.calls++ % list.length] as Argument);
        if (this.calls % 16 === 0) isOver ||= performance.now() - start > turnMs;
      }
    };
    await Promise.all(Array.from({ length: inFlight }, keepCalling));
    return ((this.calls - before) * 1000) / (performance.now() - start);
  }
}

export async function inFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'statbook-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
