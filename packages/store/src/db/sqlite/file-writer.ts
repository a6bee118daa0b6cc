import { StatbookError } from '@statbook/core';
import { elapsedMs } from '../../system/timers.js';
import type { ConnectOptions, WriteOptions, WriteSession } from '../database.js';
import { stillRead } from '../errors.js';
import type { Pool } from '../pool.js';
import type { BookFile } from './book-file.js';
import { Checkpointer } from './checkpointer.js';
import type { Connection } from './connection.js';
import { isOutOfSpace, retryWhileBusy } from './errors.js';
import { blameFileBeside } from './foreign-log.js';
import { LockSignals } from './lock-signals.js';
import { LogSync } from './log-sync.js';
import { DURABLE_CHECKPOINTS } from './open-connection.js';
import type { ThreadPool } from './threads.js';
import { WorkerConnection } from './worker-connection.js';
import { SqliteWriteSession } from './write-session.js';

const VACUUM = { sql: 'vacuum', parameters: [] };

type Work<T> = (session: WriteSession) => Promise<T>;

/** The write transactions of a book in a file: getting the lock, and getting each commit to the disk. */
export class FileWriter {
  /** Whether long work holds the connection, so that reads must use another. */
  isInBulk = false;
  readonly #file: BookFile;
  readonly #main: Pool<Connection>;
  readonly #bookName: string;
  readonly #settings: ConnectOptions;
  readonly #session: SqliteWriteSession;
  readonly #signals: LockSignals;
  readonly #logSync: LogSync;
  readonly #checkpointer: Checkpointer;

  /** @param main Hands out `connection`, which reads share. */
  constructor(
    file: BookFile,
    connection: Connection,
    main: Pool<Connection>,
    bookName: string,
    settings: ConnectOptions,
  ) {
    this.#file = file;
    this.#main = main;
    this.#bookName = bookName;
    this.#settings = settings;
    this.#signals = new LockSignals(file);
    this.#session = new SqliteWriteSession(connection, bookName, () => this.#signals.beat());
    this.#logSync = new LogSync(file.logPath, bookName);
    this.#checkpointer = new Checkpointer(file, connection, settings.busyTimeoutMs);
  }

  async write<T>(work: Work<T>, options: WriteOptions): Promise<T> {
    const delay = this.#checkpointer.pause ?? this.#signals.giveWay();
    if (delay !== undefined) await delay;
    this.#logSync.checkSynced();
    const attempt = (): Promise<T> => this.#main.use(() => this.#transact(work, options));
    let outcome: T;
    try {
      outcome = await this.#whenUnlocked(attempt, options.waitedMs);
    } catch (error) {
      const hasMadeRoom = await this.#makeRoomAfter(error);
      if (!hasMadeRoom || options.exclusive) throw blameFileBeside(error, this.#file.path, this.#bookName);
      outcome = await this.#whenUnlocked(attempt);
    }
    // Even with nothing written: a retry's answer rests on a commit that another process may not have synced yet.
    if (this.#settings.sync === 'full') await this.#logSync.now();
    return outcome;
  }

  size(): Promise<number> {
    return Promise.resolve(this.#file.bytes);
  }

  /** Writes the book anew, and leaves no old page in it or in its log. */
  async vacuum(threads: ThreadPool): Promise<void> {
    await this.#checkpointer.pause;
    const worker = new WorkerConnection(this.#file, threads, {});
    try {
      await this.#whenUnlocked(async () => {
        await worker.run(DURABLE_CHECKPOINTS);
        // Until it has the lock, a heartbeat would speak for whoever does. But a refusal comes long before the first.
        await this.#signals.withHeartbeat(() => worker.run(VACUUM));
      });
    } catch (error) {
      await this.#makeRoomAfter(error);
      throw error;
    } finally {
      await worker.close();
    }
    const isEmptied = await this.#checkpointer.empty(this.#settings.busyTimeoutMs);
    // Otherwise a power cut could bring the old log back.
    await this.#logSync.now();
    if (!isEmptied) throw stillRead(this.#bookName, this.#settings.busyTimeoutMs);
  }

  /** To be called once the last write has ended, and before the connection closes. */
  async close(): Promise<void> {
    await this.#checkpointer.close();
    await this.#logSync.close();
  }

  #whenUnlocked<T>(attempt: () => Promise<T>, waitedMs?: number): Promise<T> {
    const wait = { bookName: this.#bookName, timeoutMs: this.#settings.busyTimeoutMs, waitedMs, onBusy: this.#onBusy };
    return retryWhileBusy(attempt, wait);
  }

  readonly #onBusy = (): boolean => {
    this.#signals.askForTurn();
    return this.#settings.waitsForLiveWork && this.#signals.isHolderWorking();
  };

  async #transact<T>(work: Work<T>, { exclusive = false, rollBack }: WriteOptions): Promise<T> {
    const session = this.#session;
    try {
      session.begin(rollBack);
      this.#signals.noteLocked();
      this.isInBulk = exclusive;
      const outcome = await (exclusive ? this.#signals.withHeartbeat(() => work(session)) : work(session));
      if (rollBack) session.rollBack();
      else this.#commit();
      return outcome;
    } catch (error) {
      session.rollBack();
      // A book that has been replaced fails in ways that would blame the disk.
      this.#file.checkInPlace();
      throw error;
    } finally {
      this.isInBulk = false;
    }
  }

  #commit(): void {
    this.#file.checkInPlace();
    this.#session.commit();
    const nowMs = elapsedMs();
    this.#signals.noteUnlocked(nowMs);
    this.#checkpointer.noteCommit(nowMs);
    if (this.#settings.sync === 'normal') this.#logSync.soon();
  }

  /** It is often the log that has filled a disk. */
  async #makeRoomAfter(error: unknown): Promise<boolean> {
    return error instanceof StatbookError && isOutOfSpace(error.cause) && (await this.#checkpointer.empty());
  }
}
