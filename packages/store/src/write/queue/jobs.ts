import { StatbookError } from '@statbook/core';
import { type Catalog, loadCatalog } from '../../catalog/catalog.js';
import type { Delta, StoredState, WriteOptions, WriteSession } from '../../db/database.js';
import type { SubjectKey } from '../../db/tables.js';
import { Batch } from '../transaction/batch.js';
import type { BatchableJob } from './write-queue.js';
import type { Engine } from './writer.js';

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
  work: PreparedWrite<T>;
  resolve(answer: T): void;
}

interface Judged {
  readonly batch: Batch;
  readonly delta: Delta;
  /** Resolves or rejects each job. */
  readonly endings: (() => void)[];
  readonly sweepAtMs: number;
}

export function jobOf<T>(
  prepare: Job<T>['prepare'],
  catalog: Catalog,
  resolve: (answer: T) => void,
  reject: Job['reject'],
): Job<T> {
  const work = prepare(catalog);
  return { prepare, catalog, work, weight: work.weight, resolve, reject };
}

/** Checks a call. One that is refused becomes work that gives the refusal in its turn. */
export function workOrRefusal<T>(prepare: () => PreparedWrite<T>): PreparedWrite<T> {
  try {
    return prepare();
  } catch (error) {
    const run = (): never => {
      throw error;
    };
    return { subjects: [], weight: 0, run };
  }
}

/** Checks a job again under a schema that changed while it waited. */
function prepareAgain(job: Job, catalog: Catalog): void {
  job.catalog = catalog;
  job.work = workOrRefusal(() => job.prepare(catalog));
}

function judge(jobs: readonly Job[], stored: StoredState, nowMs: number): Judged {
  const batch = new Batch(stored, nowMs);
  const endings = jobs.map((job) => {
    try {
      const answer = job.work.run(batch);
      return () => job.resolve(answer);
    } catch (error) {
      // Anything but a refusal is a fault of the database, after which the transaction cannot be trusted.
      if (!(error instanceof StatbookError)) throw error;
      return () => job.reject(error);
    }
  });
  return { batch, delta: batch.delta(), endings, sweepAtMs: stored.sweepAtMs };
}

// `flatMap` would take as long as judging the updates does.
function subjectsOf(jobs: readonly Job[]): SubjectKey[] {
  const subjects: SubjectKey[] = [];
  for (const { work } of jobs) for (const subject of work.subjects) subjects.push(subject);
  return subjects;
}

async function writeJobs(engine: Engine, session: WriteSession, jobs: readonly Job[]): Promise<Judged> {
  for (;;) {
    const { catalog } = engine;
    for (const job of jobs) if (job.catalog !== catalog) prepareAgain(job, catalog);
    const nowMs = engine.nowMs();
    const judged = await session.withStored(subjectsOf(jobs), (stored) =>
      stored.revision === catalog.revision ? judge(jobs, stored, nowMs) : undefined,
    );
    if (judged === undefined) {
      engine.catalog = await loadCatalog(session, engine.declared);
      continue;
    }
    const { entries, tick } = judged.batch;
    await session.persist(judged.delta);
    if (entries.length > 0)
      await session.appendToFeed({ text: JSON.stringify(entries), weight: entries.length, sequence: tick.sequence });
    return judged;
  }
}

/** Runs jobs in one transaction, and answers each only once that is committed. Gives when the next sweep is due. */
export async function commitJobs(engine: Engine, jobs: readonly Job[], options: WriteOptions): Promise<number> {
  const { endings, sweepAtMs } = await engine.database.write((session) => writeJobs(engine, session, jobs), options);
  for (const end of endings) end();
  return sweepAtMs;
}
