import { type Catalog, loadCatalog, typeIn } from '../catalog/catalog.js';
import type { CatalogCache } from '../catalog/catalog-cache.js';
import type { Database } from '../db/database.js';
import { closed } from '../db/errors.js';
import { CacheSet } from './cache/cache-set.js';
import type { CachedScope } from './cache/cached-scope.js';
import type { CountCache } from './cache/count-cache.js';
import { MAX_VALUES_COUNTED, type RankCache } from './cache/rank-cache.js';
import { type Dump, dumpOf } from './dump.js';
import { StaleCatalogError } from './sql/scope.js';

/** Runs the queries of one open book, and owns the caches that they share. */
export class Reader {
  readonly #ranks = new CacheSet<RankCache>(MAX_VALUES_COUNTED);
  readonly #counts = new CacheSet<CountCache>(Infinity);
  readonly #database: Database;
  readonly #catalogs: CatalogCache;
  readonly #nowMs: () => number;
  #isClosed = false;

  constructor(database: Database, catalogs: CatalogCache, nowMs: () => number) {
    this.#database = database;
    this.#catalogs = catalogs;
    this.#nowMs = nowMs;
  }

  /** Runs a query under the schema as last seen, and again if that was out of date. */
  async query<T>(type: string, run: (scope: CachedScope) => Promise<T>): Promise<T> {
    for (;;) {
      this.checkOpen();
      const catalog = this.#catalogs.current;
      try {
        const { view, stored } = typeIn(catalog, type);
        const clock = view.calendar.clockAt(this.#nowMs());
        const [database, ranks, counts] = [this.#database, this.#ranks, this.#counts];
        return await run({ database, ranks, counts, revision: catalog.revision, view, stored, clock });
      } catch (error) {
        if (error instanceof StaleCatalogError) await this.#catalogs.refresh();
        else if (this.#isClosed) throw error;
        else await this.#catalogs.recheck(error, catalog);
      }
    }
  }

  /** The book's present schema. */
  async catalog(): Promise<Catalog> {
    this.checkOpen();
    return this.#catalogs.refresh();
  }

  /** Holds one snapshot open while `work` runs, so `work` should not wait on anything slower than a disk. */
  async dump<T>(work: (dump: Dump) => Promise<T>): Promise<T> {
    this.checkOpen();
    const { declared } = this.#catalogs.current;
    return this.#database.scan(async (session) =>
      work(dumpOf(session, await loadCatalog(session, declared), this.#nowMs())),
    );
  }

  checkOpen(): void {
    if (this.#isClosed) throw closed();
  }

  close(): void {
    this.#isClosed = true;
  }
}
