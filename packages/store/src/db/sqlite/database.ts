import { elapsedMs } from '../../system/timers.js';
import type { Database, ReadSession, Settings, WriteOptions, WriteSession } from '../database.js';
import { Pool } from '../pool.js';
import type { Query } from '../query.js';
import { IN_MEMORY } from '../target.js';
import { writeBackup } from './backup.js';
import { BookFile } from './book-file.js';
import { Connection, type Link } from './connection.js';
import { sqliteDialect } from './dialect.js';
import { openHandle } from './driver.js';
import { whenFree } from './errors.js';
import { LogLimit } from './log-limit.js';
import { openConnection } from './open-connection.js';
import { SqliteReadSession } from './read-session.js';
import { WorkerLink } from './worker-connection.js';
import { SqliteWriteSession } from './write-session.js';

const MOST_READERS = 4;
// A smaller book is scanned in less time than a worker takes to start.
const BYTES_WORTH_A_WORKER = 16 * 1024 * 1024;
const MS_BETWEEN_READ_CHECKS = 100;

const BEGIN = { sql: 'begin', parameters: [] };
const EMPTY_LOG = { sql: 'pragma wal_checkpoint(truncate)', parameters: [] };
// SQLite's own check does not look inside a long text, and a row of the feed can fill whole pages.
const FIND_DAMAGE = {
  sql: `select 'SQLite reports: ' || integrity_check as fault from pragma_integrity_check where integrity_check <> 'ok'
    union all select distinct 'The feed of recent changes is damaged.' from _feed where not json_valid(entries)`,
  parameters: [],
};
const TAKE_SNAPSHOT = { sql: 'select 1 from _book', parameters: [] };

type Readers = Pick<Pool<Link>, 'use' | 'drain'>;

class SqliteDatabase implements Database {
  readonly wasBlank: boolean;
  readonly #place: string;
  readonly #settings: Settings;
  /** Undefined for a book in memory, which has only the one connection. */
  readonly #file: BookFile | undefined;
  readonly #logLimit: LogLimit | undefined;
  readonly #main: Pool<Connection>;
  readonly #writer: SqliteWriteSession;
  readonly #beside: Pool<Connection>;
  readonly #workers: Readers;
  #longWrites = 0;
  #checkedAtMs = 0;

  constructor(
    connection: Connection,
    wasBlank: boolean,
    file: BookFile | undefined,
    place: string,
    settings: Settings,
  ) {
    this.wasBlank = wasBlank;
    this.#place = place;
    this.#settings = settings;
    this.#file = file;
    this.#logLimit = file && new LogLimit(file, settings.busyTimeoutMs);
    this.#main = new Pool(1, () => connection);
    this.#writer = new SqliteWriteSession(connection, place);
    this.#beside = file
      ? new Pool(MOST_READERS, () => new Connection(openHandle(file.path, { readonly: true })))
      : this.#main;
    this.#workers = file ? new Pool<Link>(MOST_READERS, () => new WorkerLink(file.path)) : this.#main;
  }

  glance<Row>(query: Query<Row>): Promise<Row[]> {
    const statement = query(sqliteDialect);
    return this.#whenFree(() => {
      const readers = this.#quickReaders();
      return readers.peek()?.run(statement) ?? readers.use((connection) => connection.run(statement));
    });
  }

  read<T>(work: (session: ReadSession) => Promise<T>): Promise<T> {
    return this.#whenFree(() =>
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
    return this.#slowly(async (link) => {
      await link.run(BEGIN);
      // Only taking the snapshot can be busy, so `work` is never started twice.
      await link.run(TAKE_SNAPSHOT);
      return work(new SqliteReadSession(link));
    });
  }

  write<T>(work: (session: WriteSession) => Promise<T>, { exclusive, rollBack }: WriteOptions = {}): Promise<T> {
    const session = this.#writer;
    const transact = async (): Promise<T> => {
      this.#file?.checkSynced();
      if (exclusive) this.#longWrites++;
      try {
        session.begin();
        const outcome = await work(session);
        if (rollBack) session.rollBack();
        else this.#commit();
        return outcome;
      } catch (error) {
        session.rollBack();
        // A book that has been replaced fails in ways that would blame the disk.
        this.#file?.checkInPlace();
        throw error;
      } finally {
        if (exclusive) this.#longWrites--;
      }
    };
    const start = (): Promise<T> => this.#whenFree(() => this.#main.use(transact));
    if (this.#logLimit?.isPassed() !== true) return start();
    return this.#logLimit.enforce(() => this.#main.use((connection) => connection.run(EMPTY_LOG))).then(start);
  }

  backup(path: string): Promise<void> {
    return writeBackup(path, this.#file?.path, (copy) =>
      this.#slowly(async (link) => link.run({ sql: 'vacuum into ?', parameters: [copy] })),
    );
  }

  async findDamage(): Promise<string[]> {
    const rows = await this.#slowly(async (link) => link.run<{ fault: string }>(FIND_DAMAGE));
    return rows.map(({ fault }) => fault);
  }

  async close(): Promise<void> {
    // The writer goes last, since only it can fold the log back into the book.
    for (const pool of new Set<Readers>([this.#workers, this.#beside, this.#main])) {
      for (const link of await pool.drain()) await link.close();
    }
    this.#file?.syncNow();
  }

  #commit(): void {
    this.#file?.checkInPlace();
    this.#writer.commit();
    if (this.#settings.sync === 'normal') this.#file?.syncSoon();
  }

  /** The writer's own connection has the warmest cache, but a long write keeps it. */
  #quickReaders(): Pool<Connection> {
    const nowMs = elapsedMs();
    if (nowMs - this.#checkedAtMs > MS_BETWEEN_READ_CHECKS) {
      this.#file?.checkInPlace();
      this.#checkedAtMs = nowMs;
    }
    return this.#longWrites > 0 ? this.#beside : this.#main;
  }

  #slowly<T>(work: (link: Link) => Promise<T>): Promise<T> {
    return this.#whenFree(() => {
      this.#file?.checkInPlace();
      const readers: Readers = (this.#file?.bytes ?? 0) > BYTES_WORTH_A_WORKER ? this.#workers : this.#beside;
      return readers.use((link) => work(link).finally(() => link.rollBack()));
    });
  }

  #whenFree<T>(attempt: () => T | Promise<T>): Promise<T> {
    return whenFree(attempt, this.#place, this.#settings.busyTimeoutMs);
  }
}

export async function openSqlite(target: string, settings: Settings): Promise<Database> {
  const place = JSON.stringify(target);
  const { connection, wasBlank } = await openConnection(target, place, settings);
  const file = target === IN_MEMORY ? undefined : new BookFile(connection.handle.name, place);
  return new SqliteDatabase(connection, wasBlank, file, place, settings);
}
