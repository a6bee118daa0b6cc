import { type Entry, MANY_CELLS, maxSequenceAt } from '@statbook/core/internal/model';
import type { StoredCell, StoredState } from '../database.js';
import { SubjectMap } from '../subject-map.js';
import type { SubjectKey } from '../tables.js';
import type { BookState, FoundKey } from './fetch.js';
import { type Fetched, PendingReads } from './pending-reads.js';

/** What has been fetched of one subject. */
class FetchedSubject {
  readonly key: SubjectKey;
  /** Until it has been read, a subject is taken to exist, so that the rules go on to ask for its cells. */
  exists = true;
  /** Undefined until it has been asked for. */
  label: string | null | undefined;
  hasAllCells = false;
  hasAllKeys = false;
  /** By field, then by period and member. */
  readonly cells = new Map<number, Map<string, StoredCell>>();
  keys: Map<string, FoundKey> | undefined;
  readonly #asked = new Set<string>();

  constructor(key: SubjectKey) {
    this.key = key;
  }

  cellsOf(field: number, period: string | undefined): StoredCell[] {
    const cells = [...(this.cells.get(field)?.values() ?? [])];
    return period === undefined ? cells : cells.filter((cell) => cell.period === period);
  }

  hasAsked(question: string): boolean {
    return this.#asked.has(question);
  }

  /** True the first time that something is asked for. */
  isNew(question: string): boolean {
    return this.#asked.size < this.#asked.add(question).size;
  }
}

/** Answers from what has been fetched so far. Anything else reads as unwritten, and is noted in `pending`. */
export class PostgresStoredState implements StoredState {
  state: BookState;
  pending = new PendingReads();
  readonly #known = new SubjectMap<FetchedSubject>();
  #hasAskedForTrim = false;

  /** @param state A guess, until the real one has been read. */
  constructor(subjects: readonly SubjectKey[], state: BookState) {
    this.state = state;
    for (const key of subjects) if (this.#known.get(key) === undefined) this.#known.set(key, new FetchedSubject(key));
  }

  /** Each of them once. */
  get subjects(): SubjectKey[] {
    return this.#known.values().map(({ key }) => key);
  }

  get revision(): number {
    return this.state.revision;
  }

  get sweepAtMs(): number {
    return this.state.sweepAtMs;
  }

  nextSequence(nowMs: number): number {
    if (this.state.sequence <= maxSequenceAt(nowMs)) return Math.max(this.state.sequence + 1, nowMs * 1000);
    // Once is enough: what a wrong clock adds meanwhile is about other subjects.
    if (!this.#hasAskedForTrim) this.pending.maxSequence = maxSequenceAt(nowMs);
    this.#hasAskedForTrim = true;
    return nowMs * 1000;
  }

  exists(key: SubjectKey): boolean {
    return this.#of(key).exists;
  }

  label(key: SubjectKey): string | null {
    const known = this.#of(key);
    if (known.label === undefined) this.pending.subjects.push(known.key);
    return (known.label ??= null);
  }

  cell(key: SubjectKey, field: number, member: string, period: string): Entry | undefined {
    const known = this.#of(key);
    const name = `${period} ${member}`;
    const found = known.cells.get(field)?.get(name);
    if (found !== undefined) return { units: found.value, reached: found.reached };
    if (!known.hasAllCells && known.isNew(`cell ${field} ${name}`))
      this.pending.cells.push({ type: key.type, subject: key.subject, period, field, member });
    return undefined;
  }

  cells(key: SubjectKey, field?: number, period?: string): StoredCell[] {
    const known = this.#of(key);
    if (field === undefined) {
      this.#requestAllCells(known);
      return [...known.cells.values()].flatMap((cells) => [...cells.values()]);
    }
    const cells = known.cellsOf(field, period);
    const isWholeSample = known.hasAsked(`sample ${field} ${period}`) && cells.length <= MANY_CELLS;
    if (!known.hasAllCells && !isWholeSample && known.isNew(`cells ${field} ${period}`)) {
      if (period === undefined) this.pending.fields.push({ ...key, field });
      else this.pending.periods.push({ ...key, field, period });
    }
    return cells;
  }

  cellsBetween(key: SubjectKey, field: number, first: string, last: string, of?: string): StoredCell[] {
    const known = this.#of(key);

    if (!known.hasAllCells && known.isNew(`range ${field} ${first} ${last} ${JSON.stringify(of ?? null)}`))
      this.pending.ranges.push({ ...key, field, first, last, member: of ?? null });
    const isInRange = ({ period }: StoredCell): boolean =>
      period.length === first.length && period >= first && period <= last;
    return known.cellsOf(field, undefined).filter((cell) => isInRange(cell) && cell.member === (of ?? cell.member));
  }

  hasManyCells(key: SubjectKey, field: number, period: string): boolean {
    const known = this.#of(key);
    if (!known.hasAllCells && known.isNew(`sample ${field} ${period}`))
      this.pending.samples.push({ ...key, field, period });
    return known.cellsOf(field, period).length > MANY_CELLS;
  }

  usedKey(key: SubjectKey, name: string): FoundKey | undefined {
    const known = this.#of(key);
    if (!known.hasAllKeys && known.isNew(`key ${name}`)) this.pending.keys.push({ ...key, key: name });
    return known.keys?.get(name);
  }

  /** Asks for every cell of the subjects that still lack some. */
  requestWholeSubjects(): void {
    const { cells, periods, ranges, samples, fields } = this.pending;
    for (const list of [cells, periods, ranges, samples, fields])
      for (const key of list.splice(0)) this.#requestAllCells(this.#of(key));
  }

  /** Asks for all that there is to know, after which nothing can be missed. */
  requestEverything(): void {
    this.requestWholeSubjects();
    for (const known of this.#known.values()) {
      this.label(known.key);
      this.#requestAllCells(known);
      known.hasAllKeys = true;
      this.pending.allKeys.push(known.key);
    }
  }

  /** A subject that does not exist has no cells to look for. */
  markAbsent(key: SubjectKey): void {
    Object.assign(this.#of(key), { exists: false, label: null, hasAllCells: true });
  }

  addFetched({ state, subjects, cells, keys }: Fetched): void {
    this.state = state;
    this.pending = new PendingReads();
    for (const row of subjects) this.#of(row).label = row.label;
    for (const row of keys) (this.#of(row).keys ??= new Map()).set(row.key, row);
    for (const row of cells) {
      const fields = this.#of(row).cells;
      const field = fields.get(row.field) ?? new Map<string, StoredCell>();
      fields.set(row.field, field.set(`${row.period} ${row.member}`, row));
    }
  }

  #requestAllCells(known: FetchedSubject): void {
    if (!known.hasAllCells) this.pending.allCells.push(known.key);
    known.hasAllCells = true;
  }

  #of(key: SubjectKey): FetchedSubject {
    const known = this.#known.get(key);
    if (known === undefined) throw new Error(`A write read the subject "${key.subject}", which it had not locked.`);
    return known;
  }
}
