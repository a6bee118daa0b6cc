import type { FeedCursor, FeedPage, ReadSession } from '../database.js';
import { compile, type Query } from '../query.js';
import { postgresDialect } from './dialect.js';
import { feedEnd, feedSince } from './feed.js';
import type { Transaction } from './transaction.js';

export class PostgresReadSession implements ReadSession {
  readonly #transaction: Transaction;
  readonly #sending: 'run' | 'once';

  /** @param sending `run` prepares each query. `once` is for those that are slow, or seldom the same. */
  constructor(transaction: Transaction, sending: 'run' | 'once') {
    this.#transaction = transaction;
    this.#sending = sending;
  }

  async run<Row>(query: Query<Row>): Promise<Row[]> {
    return this.#transaction[this.#sending](compile(query, postgresDialect));
  }

  feedEnd(): Promise<FeedCursor> {
    return feedEnd(this.#transaction);
  }

  feedSince(cursor: FeedCursor): Promise<FeedPage> {
    return feedSince(this.#transaction, cursor);
  }
}
