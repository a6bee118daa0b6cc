import type { Entry } from '@statbook/core/internal';
import type { CellKey } from '../database/tables.js';

// About 20 MB.
const MOST_CELLS = 200_000;

const nameOf = (field: number, member: string, period: string): number | string =>
  member === '' && period === '' ? field : `${field} ${period} ${member}`;

/** The cells that one connection has lately read in order to write them. A field's id stands for its type too. */
export class RecentCells {
  readonly #bySubject = new Map<number | string, Map<string, Entry>>();
  #size = 0;

  get(subject: string, field: number, member: string, period: string): Entry | undefined {
    return this.#bySubject.get(nameOf(field, member, period))?.get(subject);
  }

  add(subject: string, field: number, member: string, period: string, entry: Entry): void {
    if (this.#size >= MOST_CELLS) this.clear();
    const name = nameOf(field, member, period);
    let entries = this.#bySubject.get(name);
    if (entries === undefined) {
      this.#bySubject.set(name, (entries = new Map<string, Entry>()));
      // A Map takes the room of a few entries.
      this.#size += 3;
    }
    entries.set(subject, entry);
    this.#size++;
  }

  /** Keeps a cell true, if it is held. With no entry, it is unwritten. */
  change({ subject, field, member, period }: CellKey, entry: Entry | undefined): void {
    const entries = this.#bySubject.get(nameOf(field, member, period));
    if (entry === undefined) entries?.delete(subject);
    else if (entries?.has(subject)) entries.set(subject, entry);
  }

  clear(): void {
    if (this.#size > 0) this.#bySubject.clear();
    this.#size = 0;
  }
}
