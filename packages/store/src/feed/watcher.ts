import { changesOf, type Move } from '@statbook/core/internal/update';
import type { BookEvent } from '../api/book.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogCache } from '../catalog/catalog-cache.js';
import type { Database, FeedCursor } from '../db/database.js';
import { sleep } from '../system/timers.js';
import { type FeedEntry, readEntries } from './entries.js';

const POLL_MS = 50;
const RETRY_MS = 500;

export type Listener = (event: BookEvent) => void;

function eventOf(entry: FeedEntry, catalog: Catalog): BookEvent | undefined {
  if (entry[0] === 'schema' || entry[0] === 'gap') return { kind: entry[0] };
  const [kind, typeId, id, atMs, writes, nowMs = atMs] = entry;
  const type = catalog.typeRows.find((row) => row.id === typeId)?.name ?? '';
  const [view, stored] = [catalog.view.types.get(type), catalog.types.get(type)];
  if (view === undefined || stored === undefined) return undefined;
  const at = new Date(atMs).toISOString();
  if (kind === 'delete') return { kind, type, id, at };

  const moves = writes.flatMap(([field, member, period, before, after, scale]): Move | [] => {
    const written = stored.cellOf({ field, member, period });
    if (written === undefined) return [];
    // The activity or flag may have been renamed since.
    const group = stored.model.groups.find(written.field.group);
    const cell = written.field.cell(group?.members?.find(member) ?? group?.formerMembers.get(member) ?? member, period);
    const inUnits = (units: number | null): Move['before'] =>
      units === null ? undefined : { units: units * (cell.field.scale / scale) };
    return { cell, before: inUnits(before), after: inUnits(after) };
  });
  return { kind: 'change', type, id, at, changes: changesOf(view, moves, nowMs) };
}

/** Follows the feed for one listener. Its timer keeps the process alive until it is stopped. */
export class Watcher {
  readonly #database: Database;
  readonly #catalogs: CatalogCache;
  readonly #listener: Listener;
  readonly #stopping = new AbortController();
  #cursor: FeedCursor | undefined;
  #isFailing = false;

  constructor(database: Database, catalogs: CatalogCache, listener: Listener) {
    this.#database = database;
    this.#catalogs = catalogs;
    this.#listener = listener;
  }

  /** Resolves once the starting place in the feed is known. */
  start(): Promise<void> {
    return this.#poll();
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #poll(): Promise<void> {
    let pauseMs: number;
    try {
      pauseMs = (await this.#readPage()) ? 0 : POLL_MS;
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing) this.#emit({ kind: 'error', error: error as Error });
      this.#isFailing = true;
      pauseMs = RETRY_MS;
    }
    sleep(pauseMs, { signal: this.#stopping.signal }).then(
      () => void this.#poll(),
      () => undefined,
    );
  }

  /** Gives whether there is more to read. */
  async #readPage(): Promise<boolean> {
    const database = this.#database;
    const cursor = this.#cursor;
    if (cursor === undefined) {
      this.#cursor = await database.read((session) => session.feedEnd());
      if (this.#isFailing) this.#emit({ kind: 'gap' });
      return false;
    }
    const page = await database.read((session) => session.feedSince(cursor));
    if (page.commits.length > 0) await this.#catalogs.refresh();
    this.#cursor = page.cursor;
    if (page.hasMissed) this.#emit({ kind: 'gap' });
    for (const entry of page.commits.flatMap(readEntries)) {
      const event = eventOf(entry, this.#catalogs.current);
      if (event !== undefined) this.#emit(event);
    }
    return page.hasMore;
  }

  #emit(event: BookEvent): void {
    if (this.#stopping.signal.aborted) return;
    try {
      this.#listener(event);
    } catch (error) {
      // As with any event handler, the fault is the program's to see, and costs no later event.
      queueMicrotask(() => {
        throw error;
      });
    }
  }
}
