import type { Delta } from '../database.js';
import { SubjectMap } from '../subject-map.js';
import type { SubjectKey } from '../tables.js';
import { matching, setStatement, SUBJECT } from './set-statement.js';
import type { Transaction } from './transaction.js';

// The update changes nothing, but locks the row. Only rows that were inserted are returned.
const lock = setStatement<SubjectKey, SubjectKey>(
  SUBJECT,
  (given) => `insert into statbook._subjects (type, subject) select * from ${given} order by type, subject collate "C"
    on conflict (type, subject) do update set label = excluded.label where false returning type, subject`,
);

/** Takes, until the statement ends, the rows that are free, and gives the others. It cannot see placeholders. */
export const findLocked = setStatement<SubjectKey, SubjectKey>(SUBJECT, (given) => {
  const row = `select from statbook._subjects t where ${matching('t', SUBJECT)}`;
  return `select * from ${given} where exists (${row} offset 0) and not exists (${row} for share skip locked)`;
});

/**
 * A subject is locked by its row, in one order everywhere, so that writers cannot deadlock. One that does not exist
 * gets a placeholder row, which is removed again unless the transaction makes the subject.
 */
export class SubjectLocks {
  readonly #placeholders = new SubjectMap<SubjectKey>();

  get placeholders(): SubjectKey[] {
    return this.#placeholders.values();
  }

  /** @param subjects None may be named twice. */
  async take(transaction: Transaction, subjects: readonly SubjectKey[]): Promise<void> {
    for (const key of await transaction.run(lock(subjects))) this.#placeholders.set(key, key);
  }

  /** Lets placeholders become the subjects that a delta makes, and gives what is left of it to write. */
  adopt(delta: Delta): Delta {
    if (this.#placeholders.isEmpty) return delta;
    for (const key of delta.erased) this.#placeholders.delete(key);
    const subjects = delta.subjects.filter((row) => !this.#placeholders.delete(row) || row.label !== null);
    return { ...delta, subjects };
  }
}
