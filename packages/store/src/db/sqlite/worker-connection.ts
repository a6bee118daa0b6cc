import { clearTimer, setTimer } from '../../system/timers.js';
import type { Statement } from '../query.js';
import type { BookFile } from './book-file.js';
import type { StatementRunner } from './connection.js';
import type { HandleOptions } from './driver.js';
import type { SqliteThread, ThreadPool } from './threads.js';

const IDLE_MS = 10_000;

let lastId = 0;

/**
 * A connection in a worker thread, so that slow statements leave the event loop free.
 * It takes the least busy thread for each piece of work, which `rollBack` or `close` ends, and it closes when idle.
 */
export class WorkerConnection implements StatementRunner {
  readonly #id = ++lastId;
  readonly #file: BookFile;
  readonly #threads: ThreadPool;
  readonly #options: HandleOptions;
  /** Where it is open. */
  #thread: SqliteThread | undefined;
  #work: { readonly thread: SqliteThread; readonly opened: Promise<void> } | undefined;
  #closed: Promise<unknown> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(file: BookFile, threads: ThreadPool, options: HandleOptions) {
    this.#file = file;
    this.#threads = threads;
    this.#options = { timeout: 0, fileMustExist: true, ...options };
  }

  async run<Row>({ sql, parameters }: Statement<Row>): Promise<Row[]> {
    const { thread, opened } = this.#work ?? this.#beginWork();
    await opened;
    return (await thread.send({ id: this.#id, action: 'run', sql, parameters })) as Row[];
  }

  async rollBack(): Promise<void> {
    await this.#endWork()?.send({ id: this.#id, action: 'rollBack' });
    this.#idleTimer = setTimer(() => this.#leaveThread(), IDLE_MS).unref();
  }

  async close(): Promise<void> {
    this.#endWork();
    this.#leaveThread();
    await this.#closed;
  }

  #beginWork(): { thread: SqliteThread; opened: Promise<void> } {
    clearTimer(this.#idleTimer);
    const thread = this.#threads.leastBusy(this.#thread);
    thread.users++;
    return (this.#work = { thread, opened: thread === this.#thread ? Promise.resolve() : this.#openIn(thread) });
  }

  #endWork(): SqliteThread | undefined {
    const thread = this.#work?.thread;
    if (thread !== undefined) thread.users--;
    this.#work = undefined;
    return thread;
  }

  async #openIn(thread: SqliteThread): Promise<void> {
    this.#leaveThread();
    this.#thread = thread;
    try {
      await thread.send({ id: this.#id, action: 'open', path: this.#file.path, options: this.#options });
      // A first statement would join the book's log to whatever file has taken its name.
      this.#file.checkInPlace();
    } catch (error) {
      this.#leaveThread();
      throw error;
    }
  }

  #leaveThread(): void {
    clearTimer(this.#idleTimer);
    // A thread that has stopped has closed its connections.
    const closing = this.#thread?.send({ id: this.#id, action: 'close' }).catch(() => undefined);
    this.#closed = Promise.all([this.#closed, closing]).then(() => undefined);
    this.#thread = undefined;
  }
}
