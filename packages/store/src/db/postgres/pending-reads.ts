import type { StoredCell } from '../database.js';
import type { CellKey, SubjectKey, SubjectRow } from '../tables.js';
import { trimmingBeyond } from './feed.js';
import {
  type BookState,
  type CellRange,
  type Found,
  type FoundKey,
  readAllCells,
  readAllKeys,
  readFields,
  readKeys,
  readPeriods,
  readRanges,
  readSamples,
  readStateAndCells,
  readSubjects,
} from './fetch.js';
import type { SetStatement } from './set-statement.js';
import type { Transaction } from './transaction.js';

export interface Fetched {
  readonly state: BookState;
  readonly subjects: readonly SubjectRow[];
  readonly cells: readonly Found<StoredCell>[];
  readonly keys: readonly Found<FoundKey>[];
}

/** What one run of the rules asked for and did not get. */
export class PendingReads {
  readonly subjects: SubjectKey[] = [];
  readonly cells: CellKey[] = [];
  readonly periods: Omit<CellKey, 'member'>[] = [];
  readonly ranges: CellRange[] = [];
  readonly samples: Omit<CellKey, 'member'>[] = [];
  readonly fields: Omit<CellKey, 'member' | 'period'>[] = [];
  readonly allCells: SubjectKey[] = [];
  readonly keys: (SubjectKey & { key: string })[] = [];
  readonly allKeys: SubjectKey[] = [];
  /** Asks to drop the feed's rows above this sequence number, which came from a wrong clock. */
  maxSequence: number | undefined;

  get isEmpty(): boolean {
    const { subjects, cells, periods, ranges, samples, fields, allCells, keys, allKeys } = this;
    const lists = [subjects, cells, periods, ranges, samples, fields, allCells, keys, allKeys];
    return this.maxSequence === undefined && lists.every((list) => list.length === 0);
  }

  /** Fetches all of it in one round trip. */
  async fetch(transaction: Transaction): Promise<Fetched> {
    const read = <Key, Row>(statement: SetStatement<Key, Row>, keys: readonly Key[]): Promise<Row[]> =>
      keys.length === 0 ? Promise.resolve([]) : transaction.run(statement(keys));
    if (this.maxSequence !== undefined) transaction.post(trimmingBeyond(this.maxSequence));
    const [rows, subjects, periods, ranges, samples, fields, allCells, keys, allKeys] = await Promise.all([
      transaction.run(readStateAndCells(this.cells)),
      read(readSubjects, this.subjects),
      read(readPeriods, this.periods),
      read(readRanges, this.ranges),
      read(readSamples, this.samples),
      read(readFields, this.fields),
      read(readAllCells, this.allCells),
      read(readKeys, this.keys),
      read(readAllKeys, this.allKeys),
    ]);
    const cells: Found<StoredCell>[] = [];
    for (const row of rows) {
      if (row.place === null) continue;
      const { type, subject, period, field, member } = this.cells[row.place - 1] as CellKey;
      cells.push({ type, subject, period, field, member, value: row.value, reached: row.reached });
    }
    const state = rows[0] as BookState;
    return {
      state,
      subjects,
      cells: cells.concat(periods, ranges, samples, fields, allCells),
      keys: keys.concat(allKeys),
    };
  }
}
