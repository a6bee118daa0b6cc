import type { Entry } from '@statbook/core/internal';
import type { Stored, StoredCell } from '../database/database.js';
import type { SubjectKey, SubjectRow } from '../database/tables.js';
import type { Found, FoundKey, Head } from './fetch.js';
import { nameOf } from './subject-locks.js';
import { Wants } from './wants.js';

/** What has been fetched of one subject. */
class Known {
  readonly key: SubjectKey;
  /** Until it has been read, a subject is taken to exist, so that the rules go on to ask for its cells. */
  row: Pick<SubjectRow, 'label'> | undefined = { label: null };
  hasAllCells = false;
  hasAllKeys = false;
  /** By field, then by period and member. */
  readonly cells = new Map<number, Map<string, StoredCell>>();
  keys: Map<string, FoundKey> | undefined;
  readonly #asked = new Set<string>();

  constructor(key: SubjectKey) {
    this.key = key;
  }

  /** True the first time that something is asked for. */
  isNew(question: string): boolean {
    return this.#asked.size < this.#asked.add(question).size;
  }
}

/** Answers from what has been fetched so far. Anything else reads as unwritten, and is noted in `wants`. */
export class PostgresStored implements Stored {
  head: Head;
  wants = new Wants();
  readonly #known = new Map<string, Known>();

  /** @param head A guess, until the real one has been read. */
  constructor(subjects: readonly SubjectKey[], head: Head) {
    this.head = head;
    for (const key of subjects) this.#known.set(nameOf(key), new Known(key));
  }

  /** Each of them once. */
  get subjects(): SubjectKey[] {
    return Array.from(this.#known.values(), ({ key }) => key);
  }

  get revision(): number {
    return this.head.revision;
  }

  get sweepAtMs(): number {
    return this.head.sweepAtMs;
  }

  firstMoment(nowMs: number): number {
    return Math.max(this.head.moment + 1, nowMs * 1000);
  }

  subject(key: SubjectKey): Pick<SubjectRow, 'label'> | undefined {
    return this.#of(key).row;
  }

  cell(key: SubjectKey, field: number, member: string, period: string): Entry | undefined {
    const known = this.#of(key);
    const name = `${period} ${member}`;
    const found = known.cells.get(field)?.get(name);
    if (found !== undefined) return { units: found.value, reached: found.reached };
    if (!known.hasAllCells && known.isNew(`cell ${field} ${name}`))
      this.wants.cells.push({ type: key.type, subject: key.subject, period, field, member });
    return undefined;
  }

  cells(key: SubjectKey, field?: number, period?: string): StoredCell[] {
    const known = this.#of(key);
    if (field === undefined) {
      this.#wantAllCells(known);
      return [...known.cells.values()].flatMap((cells) => [...cells.values()]);
    }
    if (!known.hasAllCells && known.isNew(`cells ${field} ${period}`)) {
      if (period === undefined) this.wants.fields.push({ ...key, field });
      else this.wants.periods.push({ ...key, field, period });
    }
    const cells = [...(known.cells.get(field)?.values() ?? [])];
    return period === undefined ? cells : cells.filter((cell) => cell.period === period);
  }

  usedKey(key: SubjectKey, name: string): FoundKey | undefined {
    const known = this.#of(key);
    if (!known.hasAllKeys && known.isNew(`key ${name}`)) this.wants.keys.push({ ...key, key: name });
    return known.keys?.get(name);
  }

  /** Asks for every cell of the subjects that still lack some. */
  widen(): void {
    const { cells, periods, fields } = this.wants;
    for (const list of [cells, periods, fields]) for (const key of list.splice(0)) this.#wantAllCells(this.#of(key));
  }

  /** Asks for all that there is to know, after which nothing can be missed. */
  wantEverything(): void {
    this.widen();
    for (const known of this.#known.values()) {
      this.#wantAllCells(known);
      known.hasAllKeys = true;
      this.wants.allKeys.push(known.key);
    }
  }

  /** Takes the rows of the subjects that exist. The others have no cells to look for. */
  learnSubjects(rows: readonly SubjectRow[]): void {
    for (const known of this.#known.values()) known.row = undefined;
    for (const row of rows) this.#of(row).row = row;
    for (const known of this.#known.values()) known.hasAllCells ||= known.row === undefined;
  }

  learnCells(rows: readonly Found<StoredCell>[]): void {
    for (const row of rows) {
      const { cells } = this.#of(row);
      cells.set(
        row.field,
        (cells.get(row.field) ?? new Map<string, StoredCell>()).set(`${row.period} ${row.member}`, row),
      );
    }
  }

  learnKeys(rows: readonly Found<FoundKey>[]): void {
    for (const row of rows) (this.#of(row).keys ??= new Map()).set(row.key, row);
  }

  #wantAllCells(known: Known): void {
    if (!known.hasAllCells) this.wants.allCells.push(known.key);
    known.hasAllCells = true;
  }

  #of(key: SubjectKey): Known {
    const known = this.#known.get(nameOf(key));
    if (known === undefined) throw new Error(`A write read the subject "${key.subject}", which it had not locked.`);
    return known;
  }
}
