import { StatbookError } from '@statbook/core';
import { sleep } from '../../system/timers.js';
import type { ConnectOptions, Database, ReadSession, WriteOptions, WriteSession } from '../database.js';
import { closed, noBook, stillRead } from '../errors.js';
import { Pool } from '../pool.js';
import { compile, type Query } from '../query.js';
import type { SubjectKey } from '../tables.js';
import { describeTarget } from '../target.js';
import { Connection } from './connection.js';
import { postgresDialect } from './dialect.js';
import { DisconnectedError, isConflict, isLockTimeout, toStatbookError } from './errors.js';
import { inspectSchema } from './format.js';
import { PostgresReadSession } from './read-session.js';
import { findLocked } from './subject-locks.js';
import { BEGIN_READ, BEGIN_SCAN, beginWrite, SHARE_BOOK, TAKE_BOOK, Transaction } from './transaction.js';
import { findLiveBulkWork, REWRITES, SIZE } from './upkeep.js';
import { PostgresWriteSession, type WriterState } from './write-session.js';

const MAX_WRITERS = 2;
const MAX_READERS = 3;
const MAX_SCANNERS = 2;
const MAX_TRIES = 10;
const PAUSE_PER_TRY_MS = 10;

class PostgresDatabase implements Database {
  readonly wasBlank: boolean;
  readonly #bookName: string;
  readonly #busyTimeoutMs: number;
  readonly #waitsForLiveWork: boolean;
  readonly #writer: WriterState;
  /** Single statements need no transaction, so all that are in flight share one connection. */
  readonly #shared: Connection;
  readonly #readers: Pool<Connection>;
  readonly #scanners: Pool<Connection>;
  readonly #writers: Pool<Connection>;
  #hasTables: boolean;
  #isClosed = false;

  constructor(url: string, shared: Connection, wasBlank: boolean, bookName: string, settings: ConnectOptions) {
    this.wasBlank = wasBlank;
    this.#hasTables = !wasBlank;
    this.#bookName = bookName;
    this.#busyTimeoutMs = settings.busyTimeoutMs;
    this.#waitsForLiveWork = settings.waitsForLiveWork;
    this.#writer = { bookName, state: { revision: 0, sweepAtMs: 0, sequence: 0 }, updatesSinceTrim: 0 };
    this.#shared = shared;
    this.#readers = new Pool(MAX_READERS, () => new Connection(url));
    this.#scanners = new Pool(MAX_SCANNERS, () => new Connection(url));
    this.#writers = new Pool(MAX_WRITERS, () => new Connection(url));
  }

  queryOnce<Row>(query: Query<Row>): Promise<Row[]> {
    return this.#withRetries(() => {
      if (this.#isClosed) throw closed();
      return this.#shared.use((client) => client.run(compile(query, postgresDialect)));
    });
  }

  read<T>(work: (session: ReadSession) => Promise<T>): Promise<T> {
    return this.#withRetries(() =>
      transact(this.#readers, BEGIN_READ, (transaction) => work(new PostgresReadSession(transaction, 'run'))),
    );
  }

  scan<T>(work: (session: ReadSession) => Promise<T>): Promise<T> {
    return this.#once(this.#scanners, BEGIN_SCAN, (transaction) => work(new PostgresReadSession(transaction, 'once')));
  }

  write<T>(work: (session: WriteSession) => Promise<T>, options: WriteOptions = {}): Promise<T> {
    const { exclusive = false, rollBack = false } = options;
    const inSession = async (transaction: Transaction): Promise<T> => {
      const session = new PostgresWriteSession(transaction, this.#writer, exclusive);
      const outcome = await work(session);
      await (rollBack ? transaction.flush() : session.commit());
      this.#hasTables ||= !rollBack;
      return outcome;
    };
    return this.#transactWrite(options, inSession);
  }

  async size(): Promise<number> {
    return (await this.queryOnce(() => SIZE))[0]?.bytes ?? 0;
  }

  /** One table at a time, so that it cannot deadlock with a read of several. */
  async vacuum(): Promise<void> {
    for (const rewrite of REWRITES)
      await this.#transactWrite({ exclusive: true }, async (transaction) => {
        await transaction.script(rewrite).catch((error: unknown) => {
          throw isLockTimeout(error) ? stillRead(this.#bookName, this.#busyTimeoutMs, error) : error;
        });
        await transaction.commit(this.#bookName);
      });
  }

  lockedAmong(subjects: readonly SubjectKey[]): Promise<SubjectKey[]> {
    return this.queryOnce(() => findLocked(subjects));
  }

  backup(): Promise<void> {
    const message = `${this.#bookName} is in PostgreSQL, which has its own tool for backups: run "pg_dump --schema statbook". Or use "save", which keeps all but the history.`;
    return Promise.reject(new StatbookError('USAGE', message));
  }

  /** PostgreSQL checks each page as it is read, and has no check of its own that every role may run. */
  findDamage(): Promise<string[]> {
    return Promise.resolve([]);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const pooled = await Promise.all([this.#writers, this.#scanners, this.#readers].map((pool) => pool.drain()));
    await Promise.all([this.#shared, ...pooled.flat()].map((connection) => connection.close()));
  }

  /** Waits for the locks, and for longer while it is bulk work that holds them. */
  async #transactWrite<T>(options: WriteOptions, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { exclusive, lockTimeoutMs, waitedMs = 0 } = options;
    let mayWaitOn = this.#waitsForLiveWork && lockTimeoutMs === undefined && this.#hasTables;
    const once = (transaction: Transaction): Promise<T> => {
      mayWaitOn = false;
      return work(transaction);
    };
    for (let timeoutMs = Math.min(lockTimeoutMs ?? Infinity, this.#busyTimeoutMs - waitedMs); ;) {
      const begin = beginWrite(Math.ceil(timeoutMs));
      try {
        return await (exclusive
          ? this.#once(this.#writers, begin + (this.#hasTables ? TAKE_BOOK : ''), once)
          : this.#withRetries(() => transact(this.#writers, begin + SHARE_BOOK, work)));
      } catch (error) {
        if (!mayWaitOn || !isLockTimeout((error as Error).cause)) throw error;
      }
      mayWaitOn = await this.#isBulkWorkAlive();
      // Bulk work may have ended just after the time ran out, so there is one last try.
      timeoutMs = mayWaitOn ? this.#busyTimeoutMs : 0;
    }
  }

  async #isBulkWorkAlive(): Promise<boolean> {
    const query = findLiveBulkWork(this.#busyTimeoutMs);
    return (await this.#withRetries(() => this.#shared.use((client) => client.run(query)))).length > 0;
  }

  /** For work that cannot be run again. It starts only once the transaction has begun, which can be tried again. */
  #once<T>(pool: Pool<Connection>, begin: string, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    let hasStarted = false;
    const start = async (transaction: Transaction): Promise<T> => {
      await transaction.flush();
      hasStarted = true;
      return work(transaction);
    };
    return this.#withRetries(
      () => transact(pool, begin, start),
      () => !hasStarted,
    );
  }

  /** Tries again after a clash, and once after a lost connection, which may have died while it was idle. */
  async #withRetries<T>(attempt: () => Promise<T>, mayRepeat = (): boolean => true): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        const maxTries = isConflict(error)
          ? MAX_TRIES
          : error instanceof DisconnectedError && error.wasConnected
            ? 2
            : 1;
        if (tries >= maxTries || !mayRepeat()) throw toStatbookError(error, this.#bookName, this.#busyTimeoutMs);
      }
      // Jitter keeps competing processes from retrying in step.
      await sleep(Math.random() * tries * PAUSE_PER_TRY_MS);
    }
  }
}

function transact<T>(
  pool: Pool<Connection>,
  begin: string,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  return pool.use((connection) =>
    connection.use(async (client) => {
      const transaction = new Transaction(client, begin);
      try {
        return await work(transaction);
      } finally {
        transaction.end();
      }
    }),
  );
}

export async function openPostgres(url: string, settings: ConnectOptions): Promise<Database> {
  const bookName = describeTarget(url);
  const connection = new Connection(url);
  try {
    const wasBlank = (await connection.use((client) => inspectSchema(client, bookName))) !== 'book';
    if (wasBlank && !settings.create) throw noBook(bookName);
    return new PostgresDatabase(url, connection, wasBlank, bookName, settings);
  } catch (error) {
    await connection.close();
    throw toStatbookError(error, bookName, settings.busyTimeoutMs);
  }
}
