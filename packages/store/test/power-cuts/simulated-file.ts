import type { Random } from '../random.js';

/** `at` is its place in the trace. */
export type FileChange = { at: number } & ({ offset: number; data: Buffer } | { size: number });

const sizeAfter = (size: number, change: FileChange) =>
  'size' in change ? change.size : Math.max(size, change.offset + change.data.length);

/** Draws how many of the unsynced changes have reached the disk, once for the file's size and once for each sector. */
function drawProgress(random: Random, changes: number) {
  const some = () => random.whole(0, changes);
  const always = (count: number) => () => count;
  // With few stragglers, the log is whole for a long way and then has a hole.
  const scattered = (stragglers: number) => () => (random.chance(stragglers) ? some() : changes);
  return random.weighted<{ size: number; sector: () => number }>(
    [2, () => ({ size: 0, sector: always(0) })],
    [1, () => ({ size: changes, sector: always(changes) })],
    [1, () => ({ size: some(), sector: always(some()) })],
    [4, () => ({ size: random.pick([changes, some()]), sector: scattered(random.pick([1, 0.1, 0.01, 0.001])) })],
  );
}

/** A file as the bytes that are surely on the disk, and the changes that may not be. */
export class SimulatedFile {
  /** Zeros from `#size` on. */
  #synced = Buffer.alloc(0);
  #size = 0;
  #unsynced: FileChange[] = [];
  /** Reused by each cut, since fresh memory for a whole log is slow to get. */
  #scratch = Buffer.alloc(0);

  change(change: FileChange) {
    this.#unsynced.push(change);
  }

  /** A sync covers only what was written before it began. */
  sync(beganAt: number) {
    for (const change of this.#unsynced.filter(({ at }) => at < beganAt)) {
      const size = sizeAfter(this.#size, change);
      if (size > this.#synced.length) this.#synced = Buffer.concat([this.#synced], size * 2);
      if ('data' in change) change.data.copy(this.#synced, change.offset);
      else if (size < this.#size) this.#synced.fill(0, size, this.#size);
      this.#size = size;
    }
    this.#unsynced = this.#unsynced.filter(({ at }) => at >= beganAt);
  }

  /** What the file might hold if the power went now. Each sector is as it was at some moment since the last sync. */
  afterCut(random: Random): Buffer {
    if (this.#unsynced.length === 0) return this.#synced.subarray(0, this.#size);
    const progress = drawProgress(random, this.#unsynced.length);
    const sectorBytes = random.pick([512, 4096]);
    const size = this.#unsynced.slice(0, progress.size).reduce(sizeAfter, this.#size);
    if (size > this.#scratch.length) this.#scratch = Buffer.alloc(size * 2);
    const bytes = this.#scratch.subarray(0, size);
    bytes.fill(0, this.#synced.copy(bytes, 0, 0, this.#size));
    const sectors = Uint32Array.from({ length: Math.ceil(size / sectorBytes) }, progress.sector);

    for (const [index, change] of this.#unsynced.entries()) {
      if ('size' in change) {
        // A file system's journal makes a truncation all or nothing.
        if (index < progress.size && change.size < size) bytes.fill(0, change.size);
        continue;
      }
      const { offset, data } = change;
      const end = Math.min(offset + data.length, size);
      for (let from = offset; from < end;) {
        const sector = Math.floor(from / sectorBytes);
        const to = Math.min((sector + 1) * sectorBytes, end);
        if (index < sectors[sector]) data.copy(bytes, from, from - offset, to - offset);
        from = to;
      }
    }
    return bytes;
  }
}
