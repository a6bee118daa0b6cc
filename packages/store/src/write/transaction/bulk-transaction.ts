import type { Model } from '@statbook/core/internal/model';
import type { Access } from '../../book/parts.js';
import { type Catalog, loadCatalog, readRevision } from '../../catalog/catalog.js';
import type { StoredType } from '../../catalog/stored-type.js';
import type { WriteSession } from '../../db/database.js';
import type { FeedEntry } from '../../feed/entries.js';
import { nextTurn } from '../../system/timers.js';
import { Batch, type WriteOrder } from './batch.js';

const MAX_WRITES_LISTED = 20_000;

/** One exclusive transaction over any number of subjects, a batch at a time, that counts as one moment. */
export class BulkTransaction {
  readonly session: WriteSession;
  readonly nowMs: number;
  catalog: Catalog;
  readonly #declared: Model | undefined;
  #tick: WriteOrder;
  #entries: FeedEntry[] = [];
  #writesListed = 0;

  private constructor(
    session: WriteSession,
    catalog: Catalog,
    declared: Model | undefined,
    nowMs: number,
    sequence: number,
  ) {
    this.session = session;
    this.catalog = catalog;
    this.nowMs = nowMs;
    this.#declared = declared;
    this.#tick = { sequence, position: 0 };
  }

  /** Runs work in a transaction that is already exclusive, then announces what it changed. */
  static async within<T>(
    session: WriteSession,
    { catalog: known, declared, nowMs }: { catalog: Catalog | undefined; declared: Model | undefined; nowMs: number },
    work: (write: BulkTransaction) => Promise<T>,
  ): Promise<T> {
    const [book] = await session.run(readRevision);
    const catalog = known && known.revision === book?.revision ? known : await loadCatalog(session, declared);
    const sequence = await session.withStored([], (stored) => stored.nextSequence(nowMs));
    const write = new BulkTransaction(session, catalog, declared, nowMs, sequence);
    const outcome = await work(write);
    const entries = write.#entries;
    if (entries.length > 0)
      await session.appendToFeed({
        text: JSON.stringify(entries),
        weight: entries.length,
        sequence: write.#tick.sequence,
      });
    return outcome;
  }

  /** Works on some subjects, stores the result and lets the event loop turn. `work` may be run again. */
  async batch<T>(type: StoredType, ids: readonly string[], work: (batch: Batch) => T): Promise<T> {
    const subjects = ids.map((subject) => ({ type: type.id, subject }));
    const { batch, outcome, delta } = await this.session.withStored(subjects, (stored) => {
      const batch = new Batch(stored, this.nowMs, this.#tick);
      return { batch, outcome: work(batch), delta: batch.delta() };
    });
    await this.session.persist(delta);
    this.#tick = batch.tick;
    for (const entry of batch.entries) this.#list(entry);
    await nextTurn();
    return outcome;
  }

  /** To be called once a new schema has been saved. */
  async schemaChanged(): Promise<void> {
    this.catalog = await loadCatalog(this.session, this.#declared);
    this.#entries.unshift(['schema']);
  }

  /** For rows that were written without a batch. Later writes will come after `latestMoment`. */
  changedUnlisted(latestMoment = 0): void {
    this.#tick = { ...this.#tick, sequence: Math.max(this.#tick.sequence, latestMoment) };
    this.#entries = [...this.#entries.filter(([kind]) => kind === 'schema'), ['gap']];
    this.#writesListed = Infinity;
  }

  #list(entry: FeedEntry): void {
    if (this.#writesListed === Infinity) return;
    this.#entries.push(entry);
    this.#writesListed += 1 + (entry[4]?.length ?? 0);
    if (this.#writesListed > MAX_WRITES_LISTED) this.changedUnlisted();
  }
}

interface LongWriteOptions {
  readonly rollBack?: boolean | undefined;
  /** A check of the call that is still under way. If it fails, no lock is taken. */
  readonly checked?: Promise<unknown>;
}

/** Takes the whole book for one transaction, after the writes that this program has already called. */
export async function writeLong<T>(
  { engine, isDryRun }: Access,
  { rollBack = false, checked }: LongWriteOptions,
  work: (write: BulkTransaction) => Promise<T>,
): Promise<T> {
  engine.checkWritable();
  return engine.exclusive(async () => {
    await checked;
    const options = { exclusive: true, rollBack: rollBack || isDryRun };
    const [outcome, catalog] = await engine.database.write((session) => {
      const start = { catalog: engine.catalog, declared: engine.declared, nowMs: engine.nowMs() };
      return BulkTransaction.within(session, start, async (write) => [await work(write), write.catalog] as const);
    }, options);
    if (!options.rollBack) engine.catalog = catalog;
    return outcome;
  });
}
