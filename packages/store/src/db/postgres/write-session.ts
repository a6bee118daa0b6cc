import { type Delta, FEED_RETENTION, type FeedCommit, type StoredState, type WriteSession } from '../database.js';
import { SubjectMap } from '../subject-map.js';
import type { SubjectKey } from '../tables.js';
import { appendStatement, clearStatement, trimStatement } from './feed.js';
import type { BookState } from './fetch.js';
import { install, raiseFormat } from './format.js';
import { changesOf, erasuresOf, removeSubjects } from './persist.js';
import { PostgresReadSession } from './read-session.js';
import { PostgresStoredState } from './stored-state.js';
import { SubjectLocks } from './subject-locks.js';
import type { Transaction } from './transaction.js';

const UPDATES_BETWEEN_TRIMS = 20_000;
const CELLS_WORTH_ANALYSING = 10_000;
// Each answer can lead the rules to a new question. Asking for more than they did keeps the rounds few.
const ROUND_OF_WHOLE_SUBJECTS = 3;
const ROUND_OF_EVERYTHING = 5;

// Until autovacuum came by, queries would be planned for the tables as they were before an import.
const ANALYSE = 'analyze (skip_locked) statbook._subjects, statbook._cells';

/** What one open book remembers from one write to the next. */
export interface WriterState {
  readonly bookName: string;
  state: BookState;
  updatesSinceTrim: number;
}

export class PostgresWriteSession extends PostgresReadSession implements WriteSession {
  readonly fetchesAhead = true;
  readonly #transaction: Transaction;
  readonly #writer: WriterState;
  /** Undefined in an exclusive write, which holds the whole book. */
  readonly #locks: SubjectLocks | undefined;
  #cellsWritten = 0;

  constructor(transaction: Transaction, writer: WriterState, isExclusive: boolean) {
    super(transaction, 'once');
    this.#transaction = transaction;
    this.#writer = writer;
    this.#locks = isExclusive ? undefined : new SubjectLocks();
  }

  install(): Promise<void> {
    return install(this.#transaction, this.#writer.bookName);
  }

  raiseFormat(): Promise<void> {
    return raiseFormat(this.#transaction);
  }

  async withStored<T>(subjects: readonly SubjectKey[], compute: (stored: StoredState) => T): Promise<T> {
    const stored = new PostgresStoredState(subjects, this.#writer.state);
    await (this.#locks ? this.#lock(stored, this.#locks, compute) : this.#findExisting(stored));
    this.#writer.state = stored.state;
    for (let round = 2; ; round++) {
      const outcome = attempt(compute, stored);
      if (stored.pending.isEmpty) return outcome();
      if (round >= ROUND_OF_EVERYTHING) stored.requestEverything();
      else if (round >= ROUND_OF_WHOLE_SUBJECTS) stored.requestWholeSubjects();
      stored.addFetched(await stored.pending.fetch(this.#transaction));
    }
  }

  /** Waits only for the delta before this one, so that the server stores one while the next is worked out. */
  async persist(delta: Delta): Promise<void> {
    await this.#transaction.flush();
    const left = this.#locks?.adopt(delta) ?? delta;
    for (const erasure of erasuresOf(left)) this.#transaction.post(erasure);
    for (const change of changesOf(left)) this.#transaction[this.#locks ? 'defer' : 'post'](change);
    this.#cellsWritten += delta.cells.length;
  }

  appendToFeed(commit: FeedCommit): Promise<void> {
    this.#transaction.defer(appendStatement(commit));
    this.#writer.updatesSinceTrim += commit.weight;
    if (this.#writer.updatesSinceTrim >= UPDATES_BETWEEN_TRIMS) this.#trim(0);
    return Promise.resolve();
  }

  trimFeed(passedMs: number): Promise<void> {
    this.#trim((passedMs - FEED_RETENTION.ms) * 1000);
    return Promise.resolve();
  }

  clearFeed(): Promise<void> {
    this.#transaction.post(clearStatement);
    return Promise.resolve();
  }

  commit(): Promise<void> {
    const unused = this.#locks?.placeholders ?? [];
    if (unused.length > 0) this.#transaction.defer(removeSubjects(unused));
    if (this.#locks === undefined && this.#cellsWritten >= CELLS_WORTH_ANALYSING)
      this.#transaction.post({ sql: ANALYSE, parameters: [] });
    return this.#transaction.commit(this.#writer.bookName);
  }

  /** Reads in a later statement than it locks, since only that sees what the last holder committed. */
  async #lock(
    stored: PostgresStoredState,
    locks: SubjectLocks,
    compute: (stored: StoredState) => unknown,
  ): Promise<void> {
    // A run on nothing shows what will be read, so that it can be fetched in the same round trip.
    attempt(compute, stored);
    const transaction = this.#transaction;
    const [, fetched] = await Promise.all([
      locks.take(transaction, stored.subjects),
      stored.pending.fetch(transaction),
    ]);
    stored.addFetched(fetched);
    for (const key of locks.placeholders) stored.markAbsent(key);
  }

  /** Bulk work first finds which subjects exist: where none does, the rules need to run only once. */
  async #findExisting(stored: PostgresStoredState): Promise<void> {
    const absent = new SubjectMap<SubjectKey>();
    for (const key of stored.subjects) {
      stored.pending.subjects.push(key);
      absent.set(key, key);
    }
    const fetched = await stored.pending.fetch(this.#transaction);
    stored.addFetched(fetched);
    for (const row of fetched.subjects) absent.delete(row);
    for (const key of absent.values()) stored.markAbsent(key);
  }

  #trim(oldestSequence: number): void {
    this.#writer.updatesSinceTrim = 0;
    this.#transaction.post(trimStatement(oldestSequence));
  }
}

/** Holds back the outcome of a run, since even a refusal counts only if the run lacked nothing. */
function attempt<T>(compute: (stored: StoredState) => T, stored: StoredState): () => T {
  try {
    const outcome = compute(stored);
    return () => outcome;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
