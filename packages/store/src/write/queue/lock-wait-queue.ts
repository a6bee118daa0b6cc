import { StatbookError } from '@statbook/core';
import type { Database, WriteOptions } from '../../db/database.js';
import { SubjectMap } from '../../db/subject-map.js';
import type { SubjectKey } from '../../db/tables.js';
import type { Job } from './jobs.js';
import { WriteQueue } from './write-queue.js';

// Far longer than writers normally hold a subject.
const SHORT_LOCK_TIMEOUT_MS = 200;

type Commit = (jobs: readonly Job[], options: WriteOptions) => Promise<void>;

/**
 * Where subjects have locks of their own, keeps one that is held for long from holding up this program's other writes.
 * The calls that wait for it move to a second queue, and later calls on their subjects follow them, to stay in order.
 */
export class LockWaitQueue {
  readonly #database: Database;
  readonly #commit: Commit;
  readonly #slow: WriteQueue<Job>;
  /** How many calls in the second queue name each subject. */
  readonly #waiting = new SubjectMap<number>();

  constructor(database: Database, commit: Commit, busyTimeoutMs: number) {
    this.#database = database;
    this.#commit = commit;
    this.#slow = new WriteQueue((jobs, waitedMs) => commit(jobs, { waitedMs }), busyTimeoutMs);
  }

  /** Settles the jobs, or moves them to the second queue. */
  commit(jobs: readonly Job[], waitedMs: number): Promise<void> {
    return this.#database.lockedAmong === undefined ? this.#commit(jobs, { waitedMs }) : this.#commitOrMove(jobs);
  }

  /** Resolves when the second queue is empty. */
  drain(): Promise<void> {
    return this.#slow.drain();
  }

  async #commitOrMove(jobs: readonly Job[]): Promise<void> {
    const held = new SubjectMap<true>();
    for (;;) {
      const { free, blocked } = this.#split(jobs, held);
      try {
        if (free.length > 0) await this.#commit(free, { lockTimeoutMs: SHORT_LOCK_TIMEOUT_MS });
      } catch (error) {
        if (!(error instanceof StatbookError) || error.code !== 'BUSY') {
          for (const job of free) job.reject(error);
        } else {
          const locked = (await this.#database.lockedAmong?.(free.flatMap(({ prepared }) => prepared.subjects))) ?? [];
          // With no subject to blame, the whole book is held, or a subject that is still being made.
          if (locked.length === 0) return jobs.forEach((job) => this.#move(job));
          for (const key of locked) held.set(key, true);
          continue;
        }
      }
      return blocked.forEach((job) => this.#move(job));
    }
  }

  /** A call that is blocked blocks all of its subjects, which are added to `held`. */
  #split(jobs: readonly Job[], held: SubjectMap<true>): { free: readonly Job[]; blocked: readonly Job[] } {
    if (held.isEmpty && this.#waiting.isEmpty) return { free: jobs, blocked: [] };
    const isBlocked = (key: SubjectKey): boolean => (held.get(key) ?? this.#waiting.get(key)) !== undefined;
    const [free, blocked]: [Job[], Job[]] = [[], []];
    for (const job of jobs) {
      const { subjects } = job.prepared;
      const mustWait = subjects.some(isBlocked);
      (mustWait ? blocked : free).push(job);
      if (mustWait) for (const key of subjects) held.set(key, true);
    }
    return { free, blocked };
  }

  #move(job: Job): void {
    const { subjects } = job.prepared;
    this.#count(subjects, 1);
    new Promise((resolve, reject) => this.#slow.push({ ...job, resolve, reject }))
      .finally(() => this.#count(subjects, -1))
      .then(
        (answer) => job.resolve(answer),
        (error: unknown) => job.reject(error),
      );
  }

  #count(subjects: readonly SubjectKey[], step: 1 | -1): void {
    for (const key of subjects) {
      const count = (this.#waiting.get(key) ?? 0) + step;
      if (count === 0) this.#waiting.delete(key);
      else this.#waiting.set(key, count);
    }
  }
}
