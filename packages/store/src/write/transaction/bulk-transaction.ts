import { type Catalog, loadCatalog } from '../../catalog/catalog.js';
import type { WriteSession } from '../../db/database.js';
import type { SubjectKey } from '../../db/tables.js';
import type { FeedEntry } from '../../feed/entries.js';
import { nextTurn } from '../../system/timers.js';
import type { Batch, WriteOrder } from './batch.js';
import { appendToFeed, writeBatch } from './write-batch.js';

const MAX_WRITES_LISTED = 20_000;

/** One exclusive transaction over any number of subjects, a slice at a time, all under one sequence number. */
export class BulkTransaction {
  readonly session: WriteSession;
  readonly nowMs: number;
  catalog: Catalog;
  #order: WriteOrder;
  #entries: FeedEntry[] = [];
  #writesListed = 0;

  private constructor(session: WriteSession, catalog: Catalog, nowMs: number, sequence: number) {
    this.session = session;
    this.catalog = catalog;
    this.nowMs = nowMs;
    this.#order = { sequence, position: 0 };
  }

  /** Runs work in a session that is already exclusive, then appends what it changed to the feed. */
  static async run<T>(session: WriteSession, seen: Catalog, nowMs: number, work: BulkWork<T>): Promise<[T, Catalog]> {
    const [revision, sequence] = await session.withStored(
      [],
      (stored) => [stored.revision, stored.nextSequence(nowMs)] as const,
    );
    const catalog = revision === seen.revision ? seen : await loadCatalog(session, seen.declared);
    const transaction = new BulkTransaction(session, catalog, nowMs, sequence);
    const outcome = await work(transaction);
    await appendToFeed(session, transaction.#entries, transaction.#order);
    return [outcome, transaction.catalog];
  }

  /** Writes one slice, and lets the event loop turn. `work` may be run again. */
  async write<T>(subjects: readonly SubjectKey[], work: (batch: Batch) => T): Promise<T> {
    const time = { nowMs: this.nowMs, order: this.#order };
    const { batch, outcome } = await writeBatch(this.session, subjects, () => time, work);
    this.#order = batch.order;
    for (const entry of batch.entries) this.#list(entry);
    await nextTurn();
    return outcome;
  }

  /** To be called once a new schema has been saved. */
  async schemaChanged(): Promise<void> {
    this.catalog = await loadCatalog(this.session, this.catalog.declared);
    this.#entries.unshift(['schema']);
  }

  /** Tells watchers that too much has changed to list. */
  reportGap(): void {
    this.#entries = [...this.#entries.filter(([kind]) => kind === 'schema'), ['gap']];
    this.#writesListed = Infinity;
  }

  #list(entry: FeedEntry): void {
    if (this.#writesListed === Infinity) return;
    this.#entries.push(entry);
    this.#writesListed += 1 + (entry[4]?.length ?? 0);
    if (this.#writesListed > MAX_WRITES_LISTED) this.reportGap();
  }
}

export type BulkWork<T> = (transaction: BulkTransaction) => Promise<T>;
