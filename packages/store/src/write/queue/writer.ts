import { StatbookError } from '@statbook/core';
import type { Model } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import type { BookEvent } from '../../api/records.js';
import { type Catalog, loadCatalog, readRevision, StaleCatalogError } from '../../catalog/catalog.js';
import type { Database } from '../../db/database.js';
import { closed } from '../../db/errors.js';
import { Watcher } from '../../feed/watcher.js';
import { CacheSet } from '../../read/cache/cache-set.js';
import type { CountCache } from '../../read/cache/count-cache.js';
import { MAX_VALUES_COUNTED, type RankCache } from '../../read/cache/rank-cache.js';
import { isSweepDue, sweep } from '../sweep/sweep.js';
import { commitJobs, type Job, jobOf, type PreparedWrite } from './jobs.js';
import { LockWaitQueue } from './lock-wait-queue.js';
import { WriteQueue } from './write-queue.js';

export interface EngineParts {
  /** The target, fit to show. */
  readonly name: string;
  readonly database: Database;
  readonly catalog: Catalog;
  /** The schema that this program opened the book with. */
  readonly declared: Model | undefined;
  readonly nowMs: () => number;
  readonly readOnly: boolean;
}

const mayBeOutdated = (error: unknown): boolean =>
  error instanceof StatbookError && (error.code === 'UNKNOWN_NAME' || error.code === 'BAD_VALUE');

/** The state behind one open book. */
export class Engine {
  readonly name: string;
  readonly readOnly: boolean;
  readonly database: Database;
  readonly declared: Model | undefined;
  readonly nowMs: () => number;
  readonly writes = new WriteQueue<Job>((jobs) => this.#lanes.commit(jobs));
  readonly tallies = new CacheSet<RankCache>(MAX_VALUES_COUNTED);
  readonly counts = new CacheSet<CountCache>(Infinity);
  /** The latest seen. Every read and write checks it against the book. */
  catalog: Catalog;
  readonly #lanes: LockWaitQueue;
  readonly #watchers = new Set<Watcher>();
  #isSweeping = false;
  #closing: Promise<void> | undefined;

  constructor({ name, database, catalog, declared, nowMs, readOnly }: EngineParts) {
    this.database = database;
    this.catalog = catalog;
    this.declared = declared;
    this.nowMs = nowMs;
    this.name = name;
    this.readOnly = readOnly;
    this.#lanes = new LockWaitQueue(database, (jobs, lockTimeoutMs) => this.#commit(jobs, lockTimeoutMs));
  }

  checkOpen(): void {
    if (this.#closing !== undefined) throw closed();
  }

  checkWritable(): void {
    this.checkOpen();
    if (this.readOnly) throw new StatbookError('READ_ONLY', 'The book was opened read-only, so it takes no writes.');
  }

  /** Catches up with the schema changes of other processes. */
  async refresh(): Promise<Catalog> {
    const [book] = await this.database.queryOnce(readRevision);
    if (book?.revision !== this.catalog.revision)
      this.catalog = await this.database.read((session) => loadCatalog(session, this.declared));
    return this.catalog;
  }

  /** Makes a call under the schema as last seen, and again if that was out of date. */
  async withCatalog<T>(attempt: (catalog: Catalog) => Promise<T>): Promise<T> {
    for (;;) {
      this.checkOpen();
      const { catalog } = this;
      try {
        return await attempt(catalog);
      } catch (error) {
        await (error instanceof StaleCatalogError ? this.refresh() : this.recheck(error, catalog));
      }
    }
  }

  /** The present schema, if a call was refused only because this program had not seen it yet. Else it throws the refusal. */
  async recheck(refusal: unknown, seen: Catalog): Promise<Catalog> {
    if (!mayBeOutdated(refusal) || this.#closing || (await this.refresh()).revision === seen.revision) throw refusal;
    return this.catalog;
  }

  /** Checks a call at once, and queues it for the next transaction. A rehearsal gets one of its own, which is undone. */
  write<T>(prepare: (catalog: Catalog) => PreparedWrite<T>, isDryRun: boolean): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.checkWritable();
      const jobFor = (catalog: Catalog): Job<T> => jobOf(prepare, catalog, resolve, reject);
      const { catalog } = this;
      let job: Job<T> | Promise<Job<T>>;
      try {
        job = jobFor(catalog);
        if (!isDryRun) return this.writes.push(job);
      } catch (error) {
        // Only a refused call pays for finding out whether the schema has changed. It keeps its place meanwhile.
        job = this.recheck(error, catalog).then(jobFor);
        job.catch(reject);
      }
      const inTurn = isDryRun
        ? this.exclusive(async () => commitJobs(this, [await job], { rollBack: true }))
        : this.writes.exclusive(async () => this.#lanes.commit([await job]));
      inTurn.catch(reject);
    });
  }

  /** As `write`, but checked only once an earlier call has ended, and still ahead of those called later. */
  async writeAfter<T>(earlier: Promise<void>, prepare: (catalog: Catalog) => PreparedWrite<T>): Promise<T> {
    this.checkWritable();
    return new Promise<T>((resolve, reject) => {
      this.exclusive(async () => {
        await earlier;
        await commitJobs(this, [jobOf(prepare, this.catalog, resolve, reject)], {});
      }).catch(reject);
    });
  }

  /** Runs a task once the writes called so far have ended, and before any called later. */
  exclusive<T>(task: () => Promise<T>): Promise<T> {
    return this.writes.exclusive(() => this.#lanes.drain().then(task));
  }

  watch(listener: (event: BookEvent) => void): () => void {
    this.checkOpen();
    if (typeof listener !== 'function')
      throw new StatbookError('BAD_VALUE', `"watch" takes a function, got ${show(listener)}.`);
    const watcher = new Watcher(this, listener);
    this.#watchers.add(watcher);
    // Later writes of this program wait until the watcher has its place, so that it misses none of them.
    const started = watcher.start();
    this.writes.exclusive(() => started).catch(() => undefined);
    return () => {
      watcher.stop();
      this.#watchers.delete(watcher);
    };
  }

  close(): Promise<void> {
    for (const watcher of this.#watchers) watcher.stop();
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    await this.writes.drain();
    await this.#lanes.drain();
    // The slow lane may have left a sweep behind it.
    await this.writes.drain();
    await this.database.close();
  }

  async #commit(jobs: readonly Job[], lockTimeoutMs: number | undefined): Promise<void> {
    const dueMs = await commitJobs(this, jobs, { lockTimeoutMs });
    if (this.#isSweeping || !isSweepDue(dueMs, this.nowMs())) return;
    this.#isSweeping = true;
    this.writes
      .exclusive(() => this.database.write((session) => sweep(session, this.catalog, dueMs, this.nowMs())))
      // Nobody waits for a sweep. It stays due, and whatever stopped it will be reported by the next write.
      .catch(() => undefined)
      .finally(() => (this.#isSweeping = false));
  }
}
