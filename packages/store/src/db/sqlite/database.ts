import { elapsedMs } from '../../system/timers.js';
import type { ConnectOptions, Database, ReadSession, WriteOptions, WriteSession } from '../database.js';
import { Pool } from '../pool.js';
import { compile, type Query } from '../query.js';
import { IN_MEMORY } from '../target.js';
import { writeBackup } from './backup.js';
import { BookFile } from './book-file.js';
import { Connection, type StatementRunner } from './connection.js';
import { sqliteDialect } from './dialect.js';
import { openHandle } from './driver.js';
import { type LockWait, retryWhileBusy } from './errors.js';
import { FileWriter } from './file-writer.js';
import { MemoryWriter } from './memory-writer.js';
import { openConnection } from './open-connection.js';
import { SqliteReadSession } from './read-session.js';
import { ThreadPool } from './threads.js';
import { WorkerConnection } from './worker-connection.js';

const MAX_READERS = 4;
// A smaller book is scanned in less time than a worker takes to start.
const BYTES_WORTH_A_WORKER = 16 * 1024 * 1024;
const MS_BETWEEN_READ_CHECKS = 100;

const BEGIN = { sql: 'begin', parameters: [] };
// SQLite's own check does not look inside a long text, and a row of the feed can fill whole pages.
const FIND_DAMAGE = {
  sql: `select 'SQLite reports: ' || integrity_check as fault from pragma_integrity_check where integrity_check <> 'ok'
    union all select distinct 'The feed of recent changes is damaged.' from _feed where not json_valid(entries)`,
  parameters: [],
};
const TAKE_SNAPSHOT = { sql: 'select 1 from _book', parameters: [] };

const threads = new ThreadPool(MAX_READERS);

type Readers = Pick<Pool<StatementRunner>, 'use' | 'drain'>;

class SqliteDatabase implements Database {
  readonly wasBlank: boolean;
  readonly #lockWait: LockWait;
  /** Undefined for a book in memory, which has only the one connection. */
  readonly #file: BookFile | undefined;
  readonly #main: Pool<Connection>;
  readonly #writer: FileWriter | MemoryWriter;
  readonly #readers: Pool<Connection>;
  readonly #workers: Readers;
  #checkedAtMs = 0;

  constructor(
    connection: Connection,
    wasBlank: boolean,
    file: BookFile | undefined,
    bookName: string,
    settings: ConnectOptions,
  ) {
    this.wasBlank = wasBlank;
    this.#lockWait = { bookName, timeoutMs: settings.busyTimeoutMs };
    this.#file = file;
    this.#main = this.#readers = this.#workers = new Pool(1, () => connection);
    if (file === undefined) {
      this.#writer = new MemoryWriter(connection, this.#main, bookName);
      return;
    }
    this.#writer = new FileWriter(file, connection, this.#main, bookName, settings);
    this.#readers = new Pool(MAX_READERS, () => new Connection(openHandle(file.path, { readonly: true })));
    this.#workers = new Pool(MAX_READERS, () => new WorkerConnection(file, threads, { readonly: true }));
  }

  queryOnce<Row>(query: Query<Row>): Promise<Row[]> {
    const statement = compile(query, sqliteDialect);
    return this.#retryWhileBusy(() => {
      const readers = this.#quickReaders();
      return readers.peek()?.run(statement) ?? readers.use((connection) => connection.run(statement));
    });
  }

  read<T>(work: (session: ReadSession) => Promise<T>): Promise<T> {
    return this.#retryWhileBusy(() =>
      this.#quickReaders().use(async (connection) => {
        connection.run(BEGIN);
        try {
          return await work(new SqliteReadSession(connection));
        } finally {
          connection.rollBack();
        }
      }),
    );
  }

  scan<T>(work: (session: ReadSession) => Promise<T>): Promise<T> {
    return this.#inWorker(async (runner) => {
      await runner.run(BEGIN);
      // Only taking the snapshot can be busy, so `work` is never started twice.
      await runner.run(TAKE_SNAPSHOT);
      return work(new SqliteReadSession(runner));
    });
  }

  write<T>(work: (session: WriteSession) => Promise<T>, options: WriteOptions = {}): Promise<T> {
    return this.#writer.write(work, options);
  }

  size(): Promise<number> {
    return this.#writer.size();
  }

  vacuum(): Promise<void> {
    return this.#writer.vacuum(threads);
  }

  async backup(path: string): Promise<void> {
    this.#file?.checkInPlace();
    return writeBackup(path, this.#file?.path, {
      vacuumInto: (copy) => this.#inWorker(async (runner) => runner.run({ sql: 'vacuum into ?', parameters: [copy] })),
      withCopy: (copy, work) => withFile(copy, this.#isWorthAWorker, work),
    });
  }

  async findDamage(): Promise<string[]> {
    const rows = await this.#inWorker(async (runner) => runner.run<{ fault: string }>(FIND_DAMAGE));
    return rows.map(({ fault }) => fault);
  }

  async close(): Promise<void> {
    // The writer goes last, since only it can fold the log back into the book.
    for (const pool of new Set<Readers>([this.#workers, this.#readers, this.#main])) {
      const runners = await pool.drain();
      if (pool === this.#main) await this.#writer.close();
      for (const runner of runners) await runner.close();
    }
    this.#file?.close();
  }

  /** The writer's own connection has the warmest cache, but bulk work holds it for long. */
  #quickReaders(): Pool<Connection> {
    const nowMs = elapsedMs();
    if (nowMs - this.#checkedAtMs > MS_BETWEEN_READ_CHECKS) {
      this.#file?.checkInPlace();
      this.#checkedAtMs = nowMs;
    }
    return this.#writer.isInBulk ? this.#readers : this.#main;
  }

  get #isWorthAWorker(): boolean {
    return (this.#file?.bytes ?? 0) > BYTES_WORTH_A_WORKER;
  }

  #inWorker<T>(work: (runner: StatementRunner) => Promise<T>): Promise<T> {
    return this.#retryWhileBusy(() => {
      this.#file?.checkInPlace();
      const readers: Readers = this.#isWorthAWorker ? this.#workers : this.#readers;
      return readers.use((runner) => work(runner).finally(() => runner.rollBack()));
    });
  }

  #retryWhileBusy<T>(attempt: () => T | Promise<T>): Promise<T> {
    return retryWhileBusy(attempt, this.#lockWait);
  }
}

/** Lends a connection that may write to some other file. */
async function withFile(
  path: string,
  inWorker: boolean,
  work: (runner: StatementRunner) => Promise<void>,
): Promise<void> {
  const file = new BookFile(path, 'The copy');
  let runner: StatementRunner | undefined;
  try {
    await work((runner = inWorker ? new WorkerConnection(file, threads, {}) : new Connection(openHandle(path, {}))));
  } finally {
    await runner?.close();
    file.close();
  }
}

export async function openSqlite(target: string, settings: ConnectOptions): Promise<Database> {
  const bookName = JSON.stringify(target);
  const { connection, wasBlank } = await openConnection(target, bookName, settings);
  const file = target === IN_MEMORY ? undefined : new BookFile(connection.handle.name, bookName);
  return new SqliteDatabase(connection, wasBlank, file, bookName, settings);
}
