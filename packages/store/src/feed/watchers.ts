import type { CatalogCache } from '../catalog/catalog-cache.js';
import type { Database } from '../db/database.js';
import { type Listener, Watcher } from './watcher.js';

/** The watchers of one open book. */
export class Watchers {
  readonly #running = new Set<Watcher>();
  readonly #create: (listener: Listener) => Watcher;

  constructor(database: Database, catalogs: CatalogCache) {
    this.#create = (listener) => new Watcher(database, catalogs, listener);
  }

  /** `started` resolves once the watcher has its place in the feed. */
  add(listener: Listener): { started: Promise<void>; stop: () => void } {
    const watcher = this.#create(listener);
    this.#running.add(watcher);
    const stop = (): void => {
      watcher.stop();
      this.#running.delete(watcher);
    };
    return { started: watcher.start(), stop };
  }

  close(): void {
    for (const watcher of this.#running) watcher.stop();
  }
}
