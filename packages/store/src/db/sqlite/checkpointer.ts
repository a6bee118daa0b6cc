import { elapsedMs, sleep } from '../../system/timers.js';
import type { Statement } from '../query.js';
import type { BookFile } from './book-file.js';
import type { Connection, StatementRunner } from './connection.js';
import { DURABLE_CHECKPOINTS } from './open-connection.js';
import { ThreadPool } from './threads.js';
import { WorkerConnection } from './worker-connection.js';

const MB = 1024 * 1024;
// A checkpoint syncs, and copies each page once however often it was written, so fewer of them is faster.
const BYTES_BETWEEN_CHECKPOINTS = 32 * MB;
// A shorter log is copied in less time than a thread takes to start.
const BYTES_WORTH_A_THREAD = 4 * MB;
const MIN_BYTES = MB / 4;
const MS_BETWEEN_LOOKS = 5;
// While a checkpoint waits for a reader, it holds up the writers of every process.
const LOCK_TIMEOUT_MS = 20;
const MAX_PAUSE_MS = 1000;
const RETRY_MS = 5;

const threads = new ThreadPool(1);

/** In pages, or -1 where another connection is in the middle of a checkpoint. */
interface LogState {
  readonly busy: 0 | 1;
  readonly log: number;
  readonly checkpointed: number;
}

type Mode = 'noop' | 'passive' | 'restart' | 'truncate';
const checkpoint = (mode: Mode): Statement<LogState> => ({ sql: `pragma wal_checkpoint(${mode})`, parameters: [] });
const LOOK = checkpoint('noop');

/**
 * Copies a book's log into the book, in a thread, so that the log can start again.
 * Most of it is copied while writes go on. They wait for the rest, since a log starts again only once all is copied.
 */
export class Checkpointer {
  /** While this is set, the book's writes must wait for it. It never rejects. */
  pause: Promise<unknown> | undefined;
  readonly #file: BookFile;
  readonly #connection: Connection;
  readonly #maxPauseMs: number;
  #pageBytes: number | undefined;
  #running: Promise<unknown> | undefined;
  #lookedAtMs = -Infinity;
  /** After a checkpoint that a reader held back, the length of log at which to try again. */
  #retryAtBytes = 0;

  /** @param connection The one that writes. */
  constructor(file: BookFile, connection: Connection, busyTimeoutMs: number) {
    this.#file = file;
    this.#connection = connection;
    this.#maxPauseMs = Math.min(busyTimeoutMs, MAX_PAUSE_MS);
  }

  /** To be called after each commit, outside any transaction. */
  noteCommit(nowMs: number): void {
    if (nowMs - this.#lookedAtMs < MS_BETWEEN_LOOKS) return;
    this.#lookedAtMs = nowMs;
    const bytes = this.#look();
    const limit = bytes < MIN_BYTES ? MIN_BYTES : this.#limit();
    if (bytes < limit) this.#retryAtBytes = 0;
    if (bytes < Math.max(limit, this.#retryAtBytes)) return;
    // Among busy processes, or overlapping readers, only standing still lets the log start again.
    const isUrgent = bytes >= 2 * limit;
    if (this.#running === undefined) {
      this.#retryAtBytes = isUrgent ? 2 * bytes : bytes + limit / 4;
      void this.#start((runner) => (isUrgent ? this.#finish(runner, 'restart', this.#maxPauseMs) : this.#copy(runner)));
    }
    if (isUrgent) this.pause = this.#running;
  }

  /** Copies the whole log, and gives its space back to the disk. Gives whether that could be done in time. */
  async empty(timeoutMs = this.#maxPauseMs): Promise<boolean> {
    while (this.#running !== undefined) await this.#running;
    const emptying = this.#start((runner) => this.#finish(runner, 'truncate', timeoutMs));
    this.pause = emptying;
    return emptying;
  }

  /** To be called before the writer closes, which would copy a long log in this thread. */
  async close(): Promise<void> {
    await this.#running;
    if (this.#lookedAtMs === -Infinity || this.#look() < BYTES_WORTH_A_THREAD) return;
    await this.#start(async (runner) => (await this.#run(runner, 'passive')).busy === 0);
  }

  /** The length of the log, which may be less than that of its file. */
  #look(): number {
    try {
      return this.#bytesOf(this.#connection.run(LOOK)[0]?.log ?? 0);
    } catch {
      // The commit before this stands, and the next one will meet the fault.
      return 0;
    }
  }

  #bytesOf(pages: number): number {
    return pages * (this.#pageBytes ??= Number(this.#connection.handle.pragma('page_size', { simple: true })));
  }

  /** On a small disk the log must leave room, or the book could not grow to take it in. */
  #limit(): number {
    return Math.min(BYTES_BETWEEN_CHECKPOINTS, Math.max(MIN_BYTES, (this.#file.freeBytes + this.#file.logBytes) / 4));
  }

  #start(work: (runner: StatementRunner) => Promise<boolean>): Promise<boolean> {
    const running = this.#inThread(work).finally(() => (this.#running = this.pause = undefined));
    this.#running = running;
    return running;
  }

  async #inThread(work: (runner: StatementRunner) => Promise<boolean>): Promise<boolean> {
    const worker = new WorkerConnection(this.#file, threads, { timeout: LOCK_TIMEOUT_MS });
    try {
      // Where a thread cannot be had, as under Node's permission model, a stall is better than an endless log.
      const runner = await worker.run(DURABLE_CHECKPOINTS).then(
        () => worker,
        () => this.#connection,
      );
      this.#file.checkInPlace();
      return await work(runner);
    } catch {
      // If the disk is at fault, a write will say so.
      return false;
    } finally {
      await worker.close();
    }
  }

  async #copy(runner: StatementRunner): Promise<boolean> {
    const { busy, log, checkpointed } = await this.#run(runner, 'passive');
    // A long read, such as a backup, still needs the log. Writes go on beside it.
    if (busy === 1 || checkpointed < log * 0.75) return false;
    this.pause = this.#running;
    return this.#finish(runner, 'restart', 0);
  }

  async #finish(runner: StatementRunner, mode: Mode, timeoutMs: number): Promise<boolean> {
    for (const deadlineMs = elapsedMs() + timeoutMs; ; await sleep(RETRY_MS)) {
      if ((await this.#run(runner, mode)).busy === 0) return true;
      if (elapsedMs() >= deadlineMs) return false;
    }
  }

  async #run(runner: StatementRunner, mode: Mode): Promise<LogState> {
    return (await runner.run(checkpoint(mode)))[0] as LogState;
  }
}
