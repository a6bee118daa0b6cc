import type { Catalog } from '../catalog/catalog.js';
import { CatalogCache } from '../catalog/catalog-cache.js';
import type { Database } from '../db/database.js';
import { Watchers } from '../feed/watchers.js';
import { Reader } from '../read/reader.js';
import { type Caller, Writer } from '../write/queue/writer.js';

/** What stands behind a `Book`. Only this folder sees the parts together. */
export interface BookParts extends BookInfo {
  readonly database: Database;
  readonly catalogs: CatalogCache;
  readonly reader: Reader;
  readonly writer: Writer;
  readonly watchers: Watchers;
  readonly caller: Caller;
  readonly close: () => Promise<void>;
}

export interface BookInfo {
  /** The target, fit to show. */
  readonly name: string;
  readonly readOnly: boolean;
  readonly nowMs: () => number;
}

export function assemble(info: BookInfo, database: Database, catalog: Catalog, busyTimeoutMs: number): BookParts {
  const catalogs = new CatalogCache(database, catalog);
  const reader = new Reader(database, catalogs, info.nowMs);
  const writer = new Writer(database, catalogs, { ...info, busyTimeoutMs });
  const watchers = new Watchers(database, catalogs);
  const caller: Caller = { source: 'library', isAudited: false, isDryRun: false };

  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    watchers.close();
    reader.close();
    await writer.close();
    await database.close();
  };
  return { ...info, database, catalogs, reader, writer, watchers, caller, close: () => (closing ??= close()) };
}
