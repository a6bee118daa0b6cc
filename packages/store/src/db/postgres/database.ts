import { StatbookError } from '@statbook/core';
import { sleep } from '../../system/timers.js';
import type { Database, ReadSession, Settings, WriteOptions, WriteSession } from '../database.js';
import { closed, noBook } from '../errors.js';
import { Pool } from '../pool.js';
import type { Query } from '../query.js';
import type { SubjectKey } from '../tables.js';
import { describeTarget } from '../target.js';
import { Connection } from './connection.js';
import { postgresDialect } from './dialect.js';
import { Disconnected, explain, isClash } from './errors.js';
import { survey } from './format.js';
import { PostgresReadSession } from './read-session.js';
import { findLocked } from './subject-locks.js';
import { BEGIN_READ, BEGIN_SCAN, beginWrite, SHARE_BOOK, TAKE_BOOK, Transaction } from './transaction.js';
import { PostgresWriteSession, type Writer } from './write-session.js';

const MOST_WRITERS = 2;
const MOST_READERS = 3;
const MOST_SCANNERS = 2;
const MOST_TRIES = 10;
const PAUSE_PER_TRY_MS = 10;

class PostgresDatabase implements Database {
  readonly wasBlank: boolean;
  readonly #place: string;
  readonly #busyTimeoutMs: number;
  readonly #writer: Writer;
  /** Single statements need no transaction, so all that are in flight share one connection. */
  readonly #shared: Connection;
  readonly #readers: Pool<Connection>;
  readonly #scanners: Pool<Connection>;
  readonly #writers: Pool<Connection>;
  #hasTables: boolean;
  #isClosed = false;

  constructor(url: string, shared: Connection, wasBlank: boolean, place: string, { busyTimeoutMs }: Settings) {
    this.wasBlank = wasBlank;
    this.#hasTables = !wasBlank;
    this.#place = place;
    this.#busyTimeoutMs = busyTimeoutMs;
    this.#writer = { place, head: { revision: 0, sweepAtMs: 0, moment: 0 }, updatesSinceTrim: 0 };
    this.#shared = shared;
    this.#readers = new Pool(MOST_READERS, () => new Connection(url));
    this.#scanners = new Pool(MOST_SCANNERS, () => new Connection(url));
    this.#writers = new Pool(MOST_WRITERS, () => new Connection(url));
  }

  glance<Row>(query: Query<Row>): Promise<Row[]> {
    return this.#trying(() => {
      if (this.#isClosed) throw closed();
      return this.#shared.use((link) => link.run(query(postgresDialect)));
    });
  }

  read<T>(work: (session: ReadSession) => Promise<T>): Promise<T> {
    return this.#trying(() =>
      transact(this.#readers, BEGIN_READ, (transaction) => work(new PostgresReadSession(transaction, 'run'))),
    );
  }

  scan<T>(work: (session: ReadSession) => Promise<T>): Promise<T> {
    return this.#once(this.#scanners, BEGIN_SCAN, (transaction) => work(new PostgresReadSession(transaction, 'once')));
  }

  write<T>(work: (session: WriteSession) => Promise<T>, options: WriteOptions = {}): Promise<T> {
    const { exclusive = false, rollBack = false, patienceMs = Infinity } = options;
    const inSession = async (transaction: Transaction): Promise<T> => {
      const session = new PostgresWriteSession(transaction, this.#writer, exclusive);
      const outcome = await work(session);
      await (rollBack ? transaction.settle() : session.commit());
      this.#hasTables ||= !rollBack;
      return outcome;
    };
    const begin = beginWrite(Math.min(patienceMs, this.#busyTimeoutMs));
    if (exclusive) return this.#once(this.#writers, begin + (this.#hasTables ? TAKE_BOOK : ''), inSession);
    return this.#trying(() => transact(this.#writers, begin + SHARE_BOOK, inSession));
  }

  lockedAmong(subjects: readonly SubjectKey[]): Promise<SubjectKey[]> {
    return this.glance(() => findLocked(subjects));
  }

  backup(): Promise<void> {
    const message = `${this.#place} is in PostgreSQL, which has its own tool for backups: run "pg_dump --schema statbook". Or use "save", which keeps all but the history.`;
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

  /** For work that cannot be run again. It starts only once the transaction has begun, which can be tried again. */
  #once<T>(pool: Pool<Connection>, begin: string, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    let hasStarted = false;
    const start = async (transaction: Transaction): Promise<T> => {
      await transaction.settle();
      hasStarted = true;
      return work(transaction);
    };
    return this.#trying(
      () => transact(pool, begin, start),
      () => !hasStarted,
    );
  }

  /** Tries again after a clash, and once after a lost connection, which may have died while it was idle. */
  async #trying<T>(attempt: () => Promise<T>, mayRepeat = (): boolean => true): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        const mostTries = isClash(error) ? MOST_TRIES : error instanceof Disconnected && error.wasConnected ? 2 : 1;
        if (tries >= mostTries || !mayRepeat()) throw explain(error, this.#place, this.#busyTimeoutMs);
      }
      // Jitter keeps rival processes from falling into step.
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
    connection.use(async (link) => {
      const transaction = new Transaction(link, begin);
      try {
        return await work(transaction);
      } finally {
        transaction.end();
      }
    }),
  );
}

export async function openPostgres(url: string, settings: Settings): Promise<Database> {
  const place = describeTarget(url);
  const connection = new Connection(url);
  try {
    const wasBlank = (await connection.use((link) => survey(link, place))) !== 'book';
    if (wasBlank && !settings.create) throw noBook(place);
    return new PostgresDatabase(url, connection, wasBlank, place, settings);
  } catch (error) {
    await connection.close();
    throw explain(error, place, settings.busyTimeoutMs);
  }
}
