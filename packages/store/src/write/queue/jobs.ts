import { StatbookError } from '@statbook/core';
import { type Catalog, loadCatalog } from '../../catalog/catalog.js';
import type { CatalogCache } from '../../catalog/catalog-cache.js';
import type { WriteSession } from '../../db/database.js';
import type { SubjectKey } from '../../db/tables.js';
import { elapsedMs } from '../../system/timers.js';
import type { Batch, BatchTime } from '../transaction/batch.js';
import { appendToFeed, writeBatch } from '../transaction/write-batch.js';
import type { BatchableJob } from './write-queue.js';

/** A call that has been checked against one revision of the schema. */
export interface PreparedWrite<T> {
  readonly subjects: readonly SubjectKey[];
  readonly weight: number;
  /** Gives the call's answer, or throws its refusal. */
  run(batch: Batch): T;
}

export interface Job<T = unknown> extends BatchableJob {
  readonly prepare: (catalog: Catalog) => PreparedWrite<T>;
  catalog: Catalog;
  prepared: PreparedWrite<T>;
  resolve(answer: T): void;
}

export function jobOf<T>(
  prepare: Job<T>['prepare'],
  catalog: Catalog,
  resolve: (answer: T) => void,
  reject: Job['reject'],
): Job<T> {
  const prepared = prepare(catalog);
  return { prepare, catalog, prepared, weight: prepared.weight, calledAtMs: elapsedMs(), resolve, reject };
}

/** Checks a call. One that is refused becomes a write that gives the refusal in its turn. */
export function prepareOrRefuse<T>(prepare: () => PreparedWrite<T>): PreparedWrite<T> {
  try {
    return prepare();
  } catch (error) {
    const run = (): never => {
      throw error;
    };
    return { subjects: [], weight: 0, run };
  }
}

/** Gives the function that resolves or rejects the job, to be called once the batch is committed. */
function evaluate(job: Job, batch: Batch): () => void {
  try {
    const answer = job.prepared.run(batch);
    return () => job.resolve(answer);
  } catch (error) {
    // Anything but a refusal is a fault of the database, after which the transaction cannot be trusted.
    if (!(error instanceof StatbookError)) throw error;
    return () => job.reject(error);
  }
}

// `flatMap` would take as long as evaluating the updates does.
function subjectsOf(jobs: readonly Job[]): SubjectKey[] {
  const subjects: SubjectKey[] = [];
  for (const { prepared } of jobs) for (const subject of prepared.subjects) subjects.push(subject);
  return subjects;
}

/** Writes jobs as one batch. Gives what answers each of them, and when the next sweep is due. */
export async function writeJobs(
  session: WriteSession,
  catalogs: CatalogCache,
  jobs: readonly Job[],
  nowMs: () => number,
): Promise<{ answers: (() => void)[]; sweepAtMs: number }> {
  const time = (): BatchTime => ({ nowMs: nowMs() });
  for (;;) {
    const catalog = catalogs.current;
    for (const job of jobs) {
      // The schema may have changed while the job waited.
      if (job.catalog !== catalog) job.prepared = prepareOrRefuse(() => job.prepare(catalog));
      job.catalog = catalog;
    }
    const { batch, outcome } = await writeBatch(session, subjectsOf(jobs), time, (batch, stored) => {
      if (stored.revision !== catalog.revision) return undefined;
      return { answers: jobs.map((job) => evaluate(job, batch)), sweepAtMs: stored.sweepAtMs };
    });
    await appendToFeed(session, batch.entries, batch.order);
    if (outcome !== undefined) return outcome;
    catalogs.current = await loadCatalog(session, catalog.declared);
  }
}
