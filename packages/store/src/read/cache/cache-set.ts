import type { FeedCursor, ReadSession } from '../../db/database.js';
import { Pool } from '../../db/pool.js';
import { readEntries, type SubjectEntry } from '../../feed/entries.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';

const MAX_CACHES = 256;

/** Something slow to work out that the feed can keep true. */
export interface Cache {
  /** In the units of the limit that it is kept under. */
  readonly size: number;
  apply(entry: SubjectEntry): void;
  /** Called once it has seen all that the session's snapshot has. Gives false if it would rather be built again. */
  refresh(session: ReadSession): boolean | Promise<boolean>;
}

export interface CacheSpec<C> {
  /** Tells it from the other caches of its record type. */
  readonly name: string;
  /** Gives undefined for one that would be too large. */
  build(session: ReadSession): Promise<C | undefined>;
}

/** A cache, and the place in the feed up to which it has seen. */
interface CacheEntry<C> {
  readonly cache: C;
  cursor: FeedCursor;
}

class Slot<C> {
  /** One reader at a time, so that no snapshot is older than the cache. */
  readonly mutex = new Pool(1, () => this);
  kept: CacheEntry<C> | undefined;
  isTooLarge = false;
}

/** Brings a cache up to the session's snapshot. Gives false if that cannot be done from the feed. */
async function catchUp(session: ReadSession, kept: CacheEntry<Cache>): Promise<boolean> {
  for (;;) {
    const { commits, cursor, hasMissed, hasMore } = await session.feedSince(kept.cursor);
    if (hasMissed) return false;
    for (const commit of commits) {
      for (const entry of readEntries(commit)) {
        if (entry[0] === 'schema' || entry[0] === 'gap') return false;
        kept.cache.apply(entry);
      }
    }
    kept.cursor = cursor;
    if (!hasMore) return kept.cache.refresh(session);
  }
}

/** Caches for the questions that this process keeps asking. Each is checked against the feed at every use, so none is ever stale. */
export class CacheSet<C extends Cache> {
  readonly #maxSize: number;
  /** Least recently used first. */
  readonly #slots = new Map<string, Slot<C>>();

  constructor(maxSize: number) {
    this.#maxSize = maxSize;
  }

  /** Runs work on one snapshot, with the cache as of that snapshot where there is one. */
  async use<T>(
    scope: QueryScope,
    spec: CacheSpec<C>,
    work: (session: ReadSession, cache?: C) => Promise<T>,
  ): Promise<T> {
    const name = `${scope.revision} ${scope.stored.id} ${spec.name}`;
    const slot = this.#slots.get(name);
    this.#slots.delete(name);
    this.#slots.set(name, slot ?? new Slot());
    if (slot === undefined) this.#evict();

    // A process that asks only once never pays for building.
    const answer = await slot?.mutex.use(async () => {
      if (slot.kept === undefined && !slot.isTooLarge) await this.#build(scope, spec, slot);
      const { kept } = slot;
      if (kept === undefined) return undefined;
      return inSnapshot(scope, 'read', async (session) => {
        if (await catchUp(session, kept)) return { outcome: await work(session, kept.cache) };
        return (slot.kept = undefined);
      });
    });
    return answer === undefined ? inSnapshot(scope, 'scan', work) : answer.outcome;
  }

  async #build(scope: QueryScope, spec: CacheSpec<C>, slot: Slot<C>): Promise<void> {
    slot.kept = await inSnapshot(scope, 'scan', async (session) => {
      const [cursor, cache] = [await session.feedEnd(), await spec.build(session)];
      return cache && { cache, cursor };
    });
    slot.isTooLarge = slot.kept === undefined;
    this.#evict();
  }

  #evict(): void {
    let size = 0;
    for (const { kept } of this.#slots.values()) size += kept?.cache.size ?? 0;
    for (const [name, { kept }] of this.#slots) {
      if (size <= this.#maxSize && this.#slots.size <= MAX_CACHES) return;
      size -= kept?.cache.size ?? 0;
      this.#slots.delete(name);
    }
  }
}
