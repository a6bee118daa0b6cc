import type { WriteOptions, WriteSession } from '../database.js';
import type { Pool } from '../pool.js';
import type { Connection } from './connection.js';
import { toStatbookError } from './errors.js';
import { SqliteWriteSession } from './write-session.js';

const SIZE = { sql: 'select page_count * page_size as bytes from pragma_page_count, pragma_page_size', parameters: [] };

/** The write transactions of a book in memory, which has no rival and no disk. */
export class MemoryWriter {
  /** Reads have no other connection to go to. */
  readonly isInBulk = false;
  readonly #main: Pool<Connection>;
  readonly #bookName: string;
  readonly #session: SqliteWriteSession;

  constructor(connection: Connection, main: Pool<Connection>, bookName: string) {
    this.#main = main;
    this.#bookName = bookName;
    this.#session = new SqliteWriteSession(connection, bookName);
  }

  write<T>(work: (session: WriteSession) => Promise<T>, { rollBack }: WriteOptions): Promise<T> {
    const session = this.#session;
    return this.#main.use(async () => {
      try {
        session.begin();
        const outcome = await work(session);
        if (!rollBack) session.commit();
        return outcome;
      } catch (error) {
        throw toStatbookError(error, this.#bookName);
      } finally {
        session.rollBack();
      }
    });
  }

  size(): Promise<number> {
    return this.#main.use((connection) => connection.run<{ bytes: number }>(SIZE)[0]?.bytes ?? 0);
  }

  vacuum(): Promise<void> {
    return this.#main.use((connection) => void connection.handle.exec('vacuum'));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
