import { StatbookError } from '@statbook/core';
import type { Catalog } from '../../catalog/catalog.js';
import type { CatalogCache } from '../../catalog/catalog-cache.js';
import type { Database, WriteOptions } from '../../db/database.js';
import { closed } from '../../db/errors.js';
import { isSweepDue, sweep } from '../sweep/sweep.js';
import { BulkTransaction, type BulkWork } from '../transaction/bulk-transaction.js';
import type { Author } from '../transaction/request.js';
import { type Job, jobOf, writeJobs } from './jobs.js';
import { LockWaitQueue } from './lock-wait-queue.js';
import { WriteQueue } from './write-queue.js';

/** Who makes a call, and whether it counts. */
export interface Caller extends Author {
  /** Whether writes are evaluated and answered, but then undone. */
  readonly isDryRun: boolean;
}

interface BulkOptions {
  readonly isDryRun: boolean;
  /** A check of the call that is still under way. If it fails, no lock is taken. */
  readonly checked?: Promise<unknown>;
}

interface WriterSettings {
  readonly nowMs: () => number;
  readonly readOnly: boolean;
  readonly busyTimeoutMs: number;
}

/** Runs the writes of one open book in the order of their calls. It owns the queues, and starts the sweeps. */
export class Writer {
  readonly #database: Database;
  readonly #catalogs: CatalogCache;
  readonly #nowMs: () => number;
  readonly #readOnly: boolean;
  readonly #queue: WriteQueue<Job>;
  readonly #lockWaits: LockWaitQueue;
  #isSweeping = false;
  #isClosed = false;

  constructor(database: Database, catalogs: CatalogCache, { nowMs, readOnly, busyTimeoutMs }: WriterSettings) {
    this.#database = database;
    this.#catalogs = catalogs;
    this.#nowMs = nowMs;
    this.#readOnly = readOnly;
    this.#queue = new WriteQueue((jobs, waitedMs) => this.#lockWaits.commit(jobs, waitedMs), busyTimeoutMs);
    const commit = async (jobs: readonly Job[], options: WriteOptions): Promise<void> =>
      this.#sweepIfDue(await this.#commit(jobs, options));
    this.#lockWaits = new LockWaitQueue(database, commit, busyTimeoutMs);
  }

  /** Checks a call at once, and queues it for the next transaction. A dry run gets one of its own, which is undone. */
  enqueue<T>(prepare: Job<T>['prepare'], isDryRun: boolean): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.#checkWritable();
      const jobFor = (catalog: Catalog): Job<T> => jobOf(prepare, catalog, resolve, reject);
      const catalog = this.#catalogs.current;
      let job: Job<T> | Promise<Job<T>>;
      try {
        job = jobFor(catalog);
        if (!isDryRun) return this.#queue.push(job);
      } catch (error) {
        // Only a refused call pays for finding out whether the schema has changed. It keeps its place meanwhile.
        job = this.#catalogs.recheck(error, catalog).then(jobFor);
        job.catch(reject);
      }
      const inTurn = isDryRun
        ? this.#exclusive(async (waitedMs) => this.#commit([await job], { rollBack: true, waitedMs }))
        : this.#queue.exclusive(async (waitedMs) => this.#lockWaits.commit([await job], waitedMs));
      inTurn.catch(reject);
    });
  }

  /** As `enqueue`, but checked only once an earlier call has ended, and still ahead of those called later. */
  enqueueAfter<T>(earlier: Promise<void>, prepare: Job<T>['prepare']): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.#checkWritable();
      this.#exclusive(async (waitedMs) => {
        await earlier;
        await this.#commit([jobOf(prepare, this.#catalogs.current, resolve, reject)], { waitedMs });
      }).catch(reject);
    });
  }

  /** Checks a call at once against the schema as last seen, and again if that was out of date. */
  async check<T>(prepare: (catalog: Catalog) => T): Promise<T> {
    this.#checkWritable();
    const catalog = this.#catalogs.current;
    try {
      return prepare(catalog);
    } catch (error) {
      return prepare(await this.#catalogs.recheck(error, catalog));
    }
  }

  /** Takes the whole book for one transaction. If `work` throws, nothing is written. */
  async bulk<T>({ isDryRun, checked }: BulkOptions, work: BulkWork<T>): Promise<T> {
    this.#checkWritable();
    return this.#exclusive(async (waitedMs) => {
      await checked;
      const [outcome, catalog] = await this.#database.write(
        (session) => BulkTransaction.run(session, this.#catalogs.current, this.#nowMs(), work),
        { exclusive: true, rollBack: isDryRun, waitedMs },
      );
      if (!isDryRun) this.#catalogs.current = catalog;
      return outcome;
    });
  }

  /** Gives the database to a task that is no transaction, in its turn. If it fails, the calls behind it go on. */
  async inTurn<T>(task: (database: Database) => Promise<T>): Promise<T> {
    this.#checkWritable();
    return new Promise((resolve, reject) => {
      this.#exclusive(() => task(this.#database).then(resolve, reject)).catch(reject);
    });
  }

  /** Holds back the writes that are called from now on. */
  pauseUntil(ready: Promise<void>): void {
    this.#queue.exclusive(() => ready).catch(() => undefined);
  }

  /** Resolves when nothing is left to write. */
  async drain(): Promise<void> {
    await this.#queue.drain();
    await this.#lockWaits.drain();
    // A call that waited for a lock may have queued a sweep.
    await this.#queue.drain();
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.drain();
  }

  #checkWritable(): void {
    if (this.#isClosed) throw closed();
    if (this.#readOnly) throw new StatbookError('READ_ONLY', 'The book was opened read-only, so it takes no writes.');
  }

  /** Runs a task once the writes called so far have ended, and before any called later. */
  #exclusive<T>(task: (waitedMs: number) => Promise<T>): Promise<T> {
    return this.#queue.exclusive((waitedMs) => this.#lockWaits.drain().then(() => task(waitedMs)));
  }

  /** Answers each job only once its transaction has ended. Gives when the next sweep is due. */
  async #commit(jobs: readonly Job[], options: WriteOptions): Promise<number> {
    const { answers, sweepAtMs } = await this.#database.write(
      (session) => writeJobs(session, this.#catalogs, jobs, this.#nowMs),
      options,
    );
    for (const answer of answers) answer();
    return sweepAtMs;
  }

  #sweepIfDue(dueMs: number): void {
    if (this.#isSweeping || !isSweepDue(dueMs, this.#nowMs())) return;
    this.#isSweeping = true;
    this.#queue
      .exclusive((waitedMs) =>
        this.#database.write((session) => sweep(session, this.#catalogs.current, dueMs, this.#nowMs()), { waitedMs }),
      )
      // Nobody waits for a sweep. It stays due, and whatever stopped it will be reported by the next write.
      .catch(() => undefined)
      .finally(() => (this.#isSweeping = false));
  }
}
