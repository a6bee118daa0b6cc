import type { Delta } from '../database/database.js';
import type { SubjectKey } from '../database/tables.js';
import { setStatement, SUBJECT } from './set-statement.js';
import type { Transaction } from './transaction.js';

// The update changes nothing, but locks the row. Only rows that were inserted are returned.
const lock = setStatement<SubjectKey, SubjectKey>(
  SUBJECT,
  (given) => `insert into statbook._subjects (type, subject) select * from ${given} order by type, subject collate "C"
    on conflict (type, subject) do update set label = excluded.label where false returning type, subject`,
);

/** No id holds a NUL, so this tells all subjects apart. */
export const nameOf = ({ type, subject }: SubjectKey): string => `${type}\0${subject}`;

/**
 * A subject is locked by its row, in one order everywhere, so that writers cannot deadlock. One that does not exist
 * gets a row to stand in for it, which is removed again unless the transaction makes the subject.
 */
export class SubjectLocks {
  readonly #standIns = new Map<string, SubjectKey>();

  get standIns(): SubjectKey[] {
    return [...this.#standIns.values()];
  }

  isStandIn(name: string): boolean {
    return this.#standIns.has(name);
  }

  /** @param subjects None may be named twice. */
  async take(transaction: Transaction, subjects: readonly SubjectKey[]): Promise<void> {
    for (const key of await transaction.run(lock(subjects))) this.#standIns.set(nameOf(key), key);
  }

  /** Lets stand-ins become the subjects that a delta makes, and gives what is left of it to write. */
  adopt(delta: Delta): Delta {
    if (this.#standIns.size === 0) return delta;
    for (const key of delta.erased) this.#standIns.delete(nameOf(key));
    const subjects = delta.subjects.filter((row) => !this.#standIns.delete(nameOf(row)) || row.label !== null);
    return { ...delta, subjects };
  }
}
