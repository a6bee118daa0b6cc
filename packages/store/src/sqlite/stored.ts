import type { Entry } from '@statbook/core/internal';
import type { Stored, StoredCell } from '../database/database.js';
import type { KeyRow, SubjectKey, SubjectRow } from '../database/tables.js';
import type { Connection } from './connection.js';

const HEAD = `select revision, sweep_at as sweepAtMs, (select moment from _feed order by seq desc limit 1) as moment
  from _book`;
const SUBJECT = 'select label from _subjects where type = ? and subject = ?';
const CELL = `select value as units, reached from _cells
  where type = ? and subject = ? and period = ? and field = ? and member = ?`;
const CELLS = 'select field, member, period, value, reached from _cells where type = ? and subject = ?';
const CELLS_OF_FIELD = `${CELLS} and field = ?`;
const CELLS_IN_PERIOD = `${CELLS_OF_FIELD} and period = ?`;
const KEY = 'select request, changes, expires from _keys where type = ? and subject = ? and key = ?';

/** Reads each row as it is asked for, which in-process costs less than guessing ahead. */
export class SqliteStored implements Stored {
  readonly revision: number;
  readonly sweepAtMs: number;
  readonly #lastMoment: number;
  readonly #connection: Connection;

  constructor(connection: Connection) {
    const head = connection.prepare(HEAD).get() as { revision: number; sweepAtMs: number; moment: number };
    this.revision = head.revision;
    this.sweepAtMs = head.sweepAtMs;
    this.#lastMoment = head.moment;
    this.#connection = connection;
  }

  firstMoment(nowMs: number): number {
    return Math.max(this.#lastMoment + 1, nowMs * 1000);
  }

  subject({ type, subject }: SubjectKey): SubjectRow | undefined {
    return this.#connection.prepare(SUBJECT).get(type, subject) as SubjectRow | undefined;
  }

  cell({ type, subject }: SubjectKey, field: number, member: string, period: string): Entry | undefined {
    return this.#connection.prepare(CELL).get(type, subject, period, field, member) as Entry | undefined;
  }

  cells({ type, subject }: SubjectKey, field?: number, period?: string): StoredCell[] {
    const sql = field === undefined ? CELLS : period === undefined ? CELLS_OF_FIELD : CELLS_IN_PERIOD;
    const parameters = [type, subject, field, period].filter((value) => value !== undefined);
    return this.#connection.run<StoredCell>({ sql, parameters });
  }

  usedKey({ type, subject }: SubjectKey, name: string): KeyRow | undefined {
    return this.#connection.prepare(KEY).get(type, subject, name) as KeyRow | undefined;
  }
}
