import { spool } from './spool.js';
import type { TempDir } from './temp-dir.js';

/** Plain data about one subject. */
export interface StagedEntry {
  readonly id: string;
  readonly label?: string | undefined;
  readonly numbers: readonly number[];
}

// Weights are in numbers, of 8 bytes each.
const ENTRY_WEIGHT = 24;
const RUN_WEIGHT = 3_000_000;
const PAGE_WEIGHT = 10_000;

const weightOf = ({ id, label = '', numbers }: StagedEntry): number =>
  ENTRY_WEIGHT + numbers.length + (id.length + label.length) / 4;
const byId = (a: StagedEntry, b: StagedEntry): number => (a.id < b.id ? -1 : a.id > b.id ? 1 : 0);

function* pagesOf<T extends StagedEntry>(entries: readonly T[]): Generator<T[]> {
  let [page, weight]: [T[], number] = [[], 0];
  for (const entry of entries) {
    page.push(entry);
    if ((weight += weightOf(entry)) < PAGE_WEIGHT) continue;
    yield page;
    [page, weight] = [[], 0];
  }
  if (page.length > 0) yield page;
}

interface Cursor<T> {
  readonly pages: AsyncGenerator<T[]>;
  readonly run: number;
  page: T[];
  index: number;
}

/** Merges sorted runs. Of equal ids, that of the earlier run comes first. */
async function* merge<T extends StagedEntry>(runs: readonly AsyncGenerator<T[]>[]): AsyncGenerator<T[]> {
  const head = ({ page, index }: Cursor<T>): T => page[index] as T;
  // Kept in order, with the next to give last. A file that was in order already costs one comparison an entry.
  const cursors: Cursor<T>[] = [];
  const place = (cursor: Cursor<T>): void => {
    const isLater = (other: Cursor<T>): boolean => (byId(head(other), head(cursor)) || other.run - cursor.run) > 0;
    cursors.splice(cursors.findLastIndex(isLater) + 1, 0, cursor);
  };
  const turnPage = async (pages: AsyncGenerator<T[]>, run: number): Promise<void> => {
    const next = await pages.next();
    if (!next.done) place({ pages, run, page: next.value, index: 0 });
  };
  try {
    for (const [run, pages] of runs.entries()) await turnPage(pages, run);
    let [page, weight]: [T[], number] = [[], 0];
    for (let cursor = cursors.pop(); cursor !== undefined; cursor = cursors.pop()) {
      page.push(head(cursor));
      weight += weightOf(head(cursor));
      if (++cursor.index < cursor.page.length) place(cursor);
      else await turnPage(cursor.pages, cursor.run);
      if (weight < PAGE_WEIGHT && cursors.length > 0) continue;
      yield page;
      [page, weight] = [[], 0];
    }
  } finally {
    for (const run of runs) await run.return(undefined);
  }
}

/**
 * Holds what a file says until all of it has been checked, so that the book is locked only to write.
 * It comes back in order of id, which a database takes fastest, and in file order within an id. The bulk waits on disk.
 */
export class StagingBuffer<T extends StagedEntry> {
  size = 0;
  readonly #tempDir: TempDir;
  readonly #runWeight: number;
  readonly #runs: AsyncGenerator<T[]>[] = [];
  #entries: T[] = [];
  #weight = 0;

  constructor(tempDir: TempDir, runWeight = RUN_WEIGHT) {
    this.#tempDir = tempDir;
    this.#runWeight = runWeight;
  }

  add(entry: T): void {
    this.size++;
    this.#entries.push(entry);
    this.#weight += weightOf(entry);
  }

  /** Counts numbers that were added to an entry which is still in memory. */
  grow(numbers: number): void {
    this.#weight += numbers;
  }

  /** Moves the entries to disk if they have become many. Gives whether it did, after which they cannot be changed. */
  async spillIfFull(): Promise<boolean> {
    if (this.#weight < this.#runWeight) return false;
    await this.#spill();
    return true;
  }

  /** Can be read once. */
  async *pages(): AsyncGenerator<T[]> {
    if (this.#runs.length > 0) await this.#spill();
    yield* this.#runs.length > 0 ? merge(this.#runs) : pagesOf(this.#entries.sort(byId));
  }

  async #spill(): Promise<void> {
    this.#runs.push(await spool(this.#tempDir, pagesOf(this.#entries.sort(byId))));
    [this.#entries, this.#weight] = [[], 0];
  }
}
