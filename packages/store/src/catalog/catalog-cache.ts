import { StatbookError } from '@statbook/core';
import type { Database } from '../db/database.js';
import { type Catalog, loadCatalog, readRevision } from './catalog.js';

const mayBeOutdated = (error: unknown): boolean =>
  error instanceof StatbookError && (error.code === 'UNKNOWN_NAME' || error.code === 'BAD_VALUE');

/** The book's schema as this program last saw it. Every read and write checks its revision against the book's. */
export class CatalogCache {
  current: Catalog;
  readonly #database: Database;

  constructor(database: Database, catalog: Catalog) {
    this.#database = database;
    this.current = catalog;
  }

  /** Catches up with the schema changes of other processes. */
  async refresh(): Promise<Catalog> {
    const [book] = await this.#database.queryOnce(readRevision);
    if (book?.revision !== this.current.revision)
      this.current = await this.#database.read((session) => loadCatalog(session, this.current.declared));
    return this.current;
  }

  /** The present schema, if a call was refused only because this program had not seen it yet. Else it throws the refusal. */
  async recheck(refusal: unknown, seen: Catalog): Promise<Catalog> {
    if (!mayBeOutdated(refusal) || (await this.refresh()).revision === seen.revision) throw refusal;
    return this.current;
  }
}
