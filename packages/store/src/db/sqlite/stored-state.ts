import { type Entry, MANY_CELLS, maxSequenceAt } from '@statbook/core/internal/model';
import type { StoredCell, StoredState } from '../database.js';
import type { KeyRow, SubjectKey, SubjectRow } from '../tables.js';
import type { Connection } from './connection.js';

const BOOK_STATE = 'select revision, sweep_at, moment, seq from _feed cross join _book order by seq desc limit 1';
const SEQUENCE_UP_TO = 'select moment from _feed where moment <= ? order by seq desc limit 1';
const SUBJECT = 'select label from _subjects where type = ? and subject = ?';
const CELL = `select value, reached from _cells
  where type = ? and subject = ? and period = ? and field = ? and member = ?`;
const CELLS = 'select field, member, period, value, reached from _cells where type = ? and subject = ?';
const CELLS_OF_FIELD = `${CELLS} and field = ?`;
const CELLS_IN_PERIOD = `${CELLS_OF_FIELD} and period = ?`;
const CELLS_BETWEEN = `select member, period, value, reached from _cells
  where type = ? and subject = ? and period between ? and ? and field = ? and length(period) = ?`;
const MEMBER_BETWEEN = `${CELLS_BETWEEN} and member = ?`;
const BEYOND_MANY = `select 1 from _cells
  where type = ? and subject = ? and period = ? and field = ? limit 1 offset ${MANY_CELLS}`;
const KEY = 'select request, changes, expires from _keys where type = ? and subject = ? and key = ?';

/** Reads each row as it is asked for, which in-process costs less than guessing ahead. */
export class SqliteStoredState implements StoredState {
  readonly revision: number;
  readonly sweepAtMs: number;
  /** The place of the feed's last row. */
  readonly feedEnd: number;
  readonly #lastSequence: number;
  readonly #connection: Connection;

  constructor(connection: Connection) {
    const state = connection.prepare(BOOK_STATE, 'raw').get() as [number, number, number, number];
    [this.revision, this.sweepAtMs, this.#lastSequence, this.feedEnd] = state;
    this.#connection = connection;
  }

  nextSequence(nowMs: number): number {
    const maxSequence = maxSequenceAt(nowMs);
    const last =
      this.#lastSequence <= maxSequence
        ? this.#lastSequence
        : (this.#connection.prepare(SEQUENCE_UP_TO).pluck().get(maxSequence) as number | undefined);
    return Math.max((last ?? 0) + 1, nowMs * 1000);
  }

  exists({ type, subject }: SubjectKey): boolean {
    return this.#connection.prepare(SUBJECT).get(type, subject) !== undefined;
  }

  label({ type, subject }: SubjectKey): string | null {
    return (this.#connection.prepare(SUBJECT).get(type, subject) as SubjectRow | undefined)?.label ?? null;
  }

  cell({ type, subject }: SubjectKey, field: number, member: string, period: string): Entry | undefined {
    const row = this.#connection.prepare(CELL, 'raw').get(type, subject, period, field, member) as
      [number, number] | undefined;
    return row && { units: row[0], reached: row[1] };
  }

  cells({ type, subject }: SubjectKey, field?: number, period?: string): StoredCell[] {
    const sql = field === undefined ? CELLS : period === undefined ? CELLS_OF_FIELD : CELLS_IN_PERIOD;
    const parameters = [type, subject, field, period].filter((value) => value !== undefined);
    return this.#connection.run<StoredCell>({ sql, parameters });
  }

  cellsBetween({ type, subject }: SubjectKey, field: number, first: string, last: string, of?: string): StoredCell[] {
    const statement = this.#connection.prepare(of === undefined ? CELLS_BETWEEN : MEMBER_BETWEEN, 'raw');
    const rows = statement.all(type, subject, first, last, field, first.length, ...(of === undefined ? [] : [of]));
    return (rows as [string, string, number, number][]).map(([member, period, value, reached]) => ({
      field,
      member,
      period,
      value,
      reached,
    }));
  }

  hasManyCells({ type, subject }: SubjectKey, field: number, period: string): boolean {
    return this.#connection.prepare(BEYOND_MANY).get(type, subject, period, field) !== undefined;
  }

  usedKey({ type, subject }: SubjectKey, name: string): KeyRow | undefined {
    return this.#connection.prepare(KEY).get(type, subject, name) as KeyRow | undefined;
  }
}
