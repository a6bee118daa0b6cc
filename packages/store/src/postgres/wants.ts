import type { StoredCell } from '../database/database.js';
import type { CellKey, SubjectKey } from '../database/tables.js';
import {
  type Found,
  type FoundKey,
  readAllCells,
  readAllKeys,
  readCells,
  readFields,
  readKeys,
  readPeriods,
} from './fetch.js';
import type { SetStatement } from './set-statement.js';
import type { Transaction } from './transaction.js';

/** What one run of the rules asked for and did not get. */
export class Wants {
  readonly cells: CellKey[] = [];
  readonly periods: Omit<CellKey, 'member'>[] = [];
  readonly fields: Omit<CellKey, 'member' | 'period'>[] = [];
  readonly allCells: SubjectKey[] = [];
  readonly keys: (SubjectKey & { key: string })[] = [];
  readonly allKeys: SubjectKey[] = [];

  get isEmpty(): boolean {
    return [this.cells, this.periods, this.fields, this.allCells, this.keys, this.allKeys].every(
      (list) => list.length === 0,
    );
  }

  /** Fetches all of it in one round trip. */
  async fetch(transaction: Transaction): Promise<{ cells: Found<StoredCell>[]; keys: Found<FoundKey>[] }> {
    const read = <Key, Row>(statement: SetStatement<Key, Row>, keys: readonly Key[]): Promise<Row[]> =>
      keys.length === 0 ? Promise.resolve([]) : transaction.run(statement(keys));
    const [cells, periods, fields, allCells, keys, allKeys] = await Promise.all([
      read(readCells, this.cells),
      read(readPeriods, this.periods),
      read(readFields, this.fields),
      read(readAllCells, this.allCells),
      read(readKeys, this.keys),
      read(readAllKeys, this.allKeys),
    ]);
    return { cells: cells.concat(periods, fields, allCells), keys: keys.concat(allKeys) };
  }
}
