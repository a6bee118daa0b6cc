/* eslint-disable @typescript-eslint/require-await -- SQLite answers at once; the interface is asynchronous for PostgreSQL. */
import { maxSequenceAt } from '@statbook/core/internal/model';
import {
  type CellChange,
  type Delta,
  FEED_RETENTION,
  type FeedCommit,
  type StoredState,
  type WriteSession,
} from '../database.js';
import type { Query } from '../query.js';
import type { HistoryRow, SubjectKey } from '../tables.js';
import { clearFeed } from './clear-feed.js';
import type { Connection } from './connection.js';
import { install, raiseFormat } from './format.js';
import { insertCells } from './insert-cells.js';
import { prepareToWrite } from './open-connection.js';
import { SqliteReadSession } from './read-session.js';
import { SqliteStoredState } from './stored-state.js';

const UPDATES_BETWEEN_TRIMS = 10_000;

const ERASE = ['_subjects', '_cells', '_history', '_keys'].map(
  (table) => `delete from ${table} where type = ? and subject = ?`,
);
const PUT_SUBJECT = 'insert into _subjects values (?, ?, ?) on conflict do update set label = excluded.label';
const ONE_CELL = 'type = ? and subject = ? and period = ? and field = ? and member = ?';
const UPDATE_CELL = `update _cells set value = ?, reached = ? where ${ONE_CELL}`;
const UPDATE_RANKED_CELL = `update _cells set value = ?, reached = ?, score = ? where ${ONE_CELL}`;
const DROP_CELL = `delete from _cells where ${ONE_CELL}`;
const PUT_KEY = 'insert or replace into _keys values (?, ?, ?, ?, ?, ?)';
const ADD_HISTORY = `insert into _history values
  (:type, :subject, :moment, :position, :period, :field, :member, :value_before, :value_after, :at, :source, :reason)`;
const LAST_IN_HISTORY = `select type, subject, moment, position from _history where type = ? and subject = ?
  order by moment desc, position desc limit 1`;
const APPEND_TO_FEED = 'insert into _feed values (?, ?, ?, ?)';
const TRIM_TO_LENGTH = 'delete from _feed where seq < ?';
// The last row always stays: it holds the feed's place and the highest sequence number.
const TRIM_TO_AGE = `delete from _feed where seq < coalesce(
  (select seq from _feed where moment between ? and ? order by seq limit 1), (select max(seq) from _feed))`;

/** The statements of a write are plain SQL with their values in order, since every update passes through them. */
export class SqliteWriteSession extends SqliteReadSession implements WriteSession {
  readonly #connection: Connection;
  readonly #bookName: string;
  readonly #beforeQuery: (() => void) | undefined;
  #isPrepared = false;
  /** As `withStored` found it, which every transaction calls before it appends. */
  #feedEnd = 0;

  constructor(connection: Connection, bookName: string, beforeQuery?: () => void) {
    super(connection);
    this.#connection = connection;
    this.#bookName = bookName;
    this.#beforeQuery = beforeQuery;
  }

  override run<Row>(query: Query<Row>): Promise<Row[]> {
    this.#beforeQuery?.();
    return super.run(query);
  }

  /** A deferred transaction that reads and then writes would fail at once against another writer. */
  begin(isDryRun = false): void {
    if (!this.#isPrepared && !isDryRun) {
      prepareToWrite(this.#connection.handle, this.#bookName);
      this.#isPrepared = true;
    }
    this.#connection.prepare('begin immediate').run();
  }

  commit(): void {
    this.#connection.prepare('commit').run();
  }

  rollBack(): void {
    this.#connection.rollBack();
  }

  async install(): Promise<void> {
    install(this.#connection.handle, this.#bookName);
  }

  async raiseFormat(): Promise<void> {
    raiseFormat(this.#connection.handle);
  }

  /** The transaction already holds the one lock that SQLite has. */
  async withStored<T>(_subjects: readonly SubjectKey[], compute: (stored: StoredState) => T): Promise<T> {
    const stored = new SqliteStoredState(this.#connection);
    this.#feedEnd = stored.feedEnd;
    return compute(stored);
  }

  async persist(delta: Delta): Promise<void> {
    const connection = this.#connection;
    for (const { type, subject } of delta.erased) for (const sql of ERASE) connection.prepare(sql).run(type, subject);
    for (const { type, subject, label } of delta.subjects) connection.prepare(PUT_SUBJECT).run(type, subject, label);
    const fresh: CellChange[] = [];
    for (const row of delta.cells) {
      if (row.exists) this.#updateCell(row);
      else fresh.push(row);
    }
    insertCells(connection, fresh);
    for (const row of delta.dropped) {
      connection.prepare(DROP_CELL).run(row.type, row.subject, row.period, row.field, row.member);
    }
    for (const { type, subject, key, request, changes, expires } of delta.keys)
      connection.prepare(PUT_KEY).run(type, subject, key, request, changes, expires);
    this.#addHistory(delta.history);
  }

  async appendToFeed({ text, weight, sequence }: FeedCommit): Promise<void> {
    const seq = (this.#feedEnd += weight);
    this.#connection.prepare(APPEND_TO_FEED).run(seq, weight, sequence, text);
    if (seq % UPDATES_BETWEEN_TRIMS < weight)
      this.#connection.prepare(TRIM_TO_LENGTH).run(seq - FEED_RETENTION.updates);
  }

  async trimFeed(passedMs: number, nowMs: number): Promise<void> {
    this.#connection.prepare(TRIM_TO_AGE).run((passedMs - FEED_RETENTION.ms) * 1000, maxSequenceAt(nowMs));
  }

  clearFeed(): Promise<void> {
    return clearFeed(this.#connection);
  }

  /** A subject's history stays in the order of writing, even after an entry from a clock that was far ahead. */
  #addHistory(rows: readonly HistoryRow[]): void {
    const connection = this.#connection;
    let last: HistoryRow | undefined;
    for (const row of rows) {
      if (last?.subject !== row.subject || last.type !== row.type)
        last = connection.prepare(LAST_IN_HISTORY).get(row.type, row.subject) as HistoryRow | undefined;
      last = last && last.moment >= row.moment ? { ...row, moment: last.moment, position: last.position + 1 } : row;
      connection.prepare(ADD_HISTORY).run(last);
    }
  }

  #updateCell({ type, subject, period, field, member, value, reached, score }: CellChange): void {
    const connection = this.#connection;
    // Leaving the score alone spares an unranked value all of the index's work.
    if (score === null) connection.prepare(UPDATE_CELL).run(value, reached, type, subject, period, field, member);
    else connection.prepare(UPDATE_RANKED_CELL).run(value, reached, score, type, subject, period, field, member);
  }
}
