import type { Entry } from '@statbook/core/internal';
import type { Stored, StoredCell } from '../database/database.js';
import type { KeyRow, SubjectKey, SubjectRow } from '../database/tables.js';
import type { Connection } from './connection.js';
import { RecentCells } from './recent-cells.js';

const HEAD = `select revision, sweep_at as sweepAtMs, (select moment from _feed order by seq desc limit 1) as moment
  from _book`;
const SUBJECT = 'select label from _subjects where type = ? and subject = ?';
const CELL = `select value, reached from _cells
  where type = ? and subject = ? and period = ? and field = ? and member = ?`;
const CELLS = 'select field, member, period, value, reached from _cells where type = ? and subject = ?';
const CELLS_OF_FIELD = `${CELLS} and field = ?`;
const CELLS_IN_PERIOD = `${CELLS_OF_FIELD} and period = ?`;
const KEY = 'select request, changes, expires from _keys where type = ? and subject = ? and key = ?';

interface Head {
  readonly revision: number;
  readonly sweepAtMs: number;
  moment: number;
}

/**
 * Reads each row as it is asked for, which in-process costs less than guessing ahead.
 * What it has read stays true from one transaction to the next, until another connection commits.
 */
export class SqliteStored implements Stored {
  readonly recent = new RecentCells();
  readonly #connection: Connection;
  #knownHead: Head | undefined;
  #dataVersion: unknown;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get revision(): number {
    return this.#head.revision;
  }

  get sweepAtMs(): number {
    return this.#head.sweepAtMs;
  }

  /** To be called while the write lock is held. */
  forgetIfChanged(): void {
    const dataVersion = this.#connection.prepare('pragma data_version').pluck().get();
    if (dataVersion !== this.#dataVersion) this.forget();
    this.#dataVersion = dataVersion;
  }

  forget(): void {
    this.#knownHead = undefined;
    this.recent.clear();
  }

  announced(moment: number): void {
    if (this.#knownHead !== undefined) this.#knownHead.moment = moment;
  }

  firstMoment(nowMs: number): number {
    return Math.max(this.#head.moment + 1, nowMs * 1000);
  }

  exists({ type, subject }: SubjectKey): boolean {
    return this.#connection.prepare(SUBJECT).get(type, subject) !== undefined;
  }

  label({ type, subject }: SubjectKey): string | null {
    return (this.#connection.prepare(SUBJECT).get(type, subject) as SubjectRow | undefined)?.label ?? null;
  }

  cell({ type, subject }: SubjectKey, field: number, member: string, period: string): Entry | undefined {
    const known = this.recent.get(subject, field, member, period);
    if (known !== undefined) return known;
    const row = this.#connection.prepare(CELL).raw().get(type, subject, period, field, member);
    if (row === undefined) return undefined;
    const [units, reached] = row as [number, number];
    const entry = { units, reached };
    this.recent.add(subject, field, member, period, entry);
    return entry;
  }

  cells({ type, subject }: SubjectKey, field?: number, period?: string): StoredCell[] {
    const sql = field === undefined ? CELLS : period === undefined ? CELLS_OF_FIELD : CELLS_IN_PERIOD;
    const parameters = [type, subject, field, period].filter((value) => value !== undefined);
    return this.#connection.run<StoredCell>({ sql, parameters });
  }

  usedKey({ type, subject }: SubjectKey, name: string): KeyRow | undefined {
    return this.#connection.prepare(KEY).get(type, subject, name) as KeyRow | undefined;
  }

  get #head(): Head {
    return (this.#knownHead ??= this.#connection.prepare(HEAD).get() as Head);
  }
}
