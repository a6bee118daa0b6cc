import type { FeedCursor, FeedPage, ReadSession } from '../database.js';
import { compile, type Query } from '../query.js';
import type { StatementRunner } from './connection.js';
import { sqliteDialect } from './dialect.js';

const UPDATES_PER_PAGE = 10_000;

// A row's `seq` counts the updates up to its last one, so `seq - weight` is the row before it.
const FEED_END = 'select max(seq) as seq from _feed';
const FEED_SINCE = `select seq, weight, entries, (select max(seq) from _feed) as last from _feed
  where seq > ? and seq <= (select min(seq) from _feed where seq > ?) + ${UPDATES_PER_PAGE} order by seq`;

interface FeedRow {
  readonly seq: number;
  readonly weight: number;
  readonly entries: string;
  readonly last: number;
}

export class SqliteReadSession implements ReadSession {
  readonly #runner: StatementRunner;

  constructor(runner: StatementRunner) {
    this.#runner = runner;
  }

  async run<Row>(query: Query<Row>): Promise<Row[]> {
    return this.#runner.run(compile(query, sqliteDialect));
  }

  async feedEnd(): Promise<FeedCursor> {
    const [end] = await this.#runner.run<{ seq: number }>({ sql: FEED_END, parameters: [] });
    return end?.seq ?? 0;
  }

  async feedSince(cursor: FeedCursor): Promise<FeedPage> {
    const rows = await this.#runner.run<FeedRow>({ sql: FEED_SINCE, parameters: [cursor, cursor] });
    const [first, last] = [rows[0], rows.at(-1)];
    return {
      commits: rows.map(({ entries }) => entries),
      cursor: last?.seq ?? cursor,
      hasMissed: first !== undefined && first.seq - first.weight !== cursor,
      hasMore: last !== undefined && last.seq < last.last,
    };
  }
}
