import { sql } from 'kysely';
import type { ReadSession } from '../../db/database.js';
import type { SubjectEntry } from '../../feed/entries.js';
import type { Column } from '../sql/column.js';
import type { Cache } from './cache-set.js';
import { ValueCounts } from './value-counts.js';

/** Over all boards. At 16 bytes a value, about 50 MB. */
export const MAX_VALUES_COUNTED = 3_000_000;
const VALUES_PER_PAGE = 10_000;

/** How many subjects hold each value of one ranked column. */
export class RankCache implements Cache {
  readonly counts = new ValueCounts();
  readonly #column: Column;
  readonly #field: number;

  private constructor(column: Column) {
    this.#column = column;
    this.#field = column.type.idOf(column.cell.field);
  }

  static async build(session: ReadSession, column: Column): Promise<RankCache | undefined> {
    const board = new RankCache(column);
    for (let last: number | undefined; board.size <= MAX_VALUES_COUNTED;) {
      const page = await session.run((dialect) =>
        dialect.db
          .selectFrom(column.rows(dialect))
          .select(['r.key', sql<number>`count(*)`.as('subjects')])
          .$if(last !== undefined, (rows) => rows.where('r.key', '>', last ?? 0))
          .groupBy('r.key')
          .orderBy('r.key')
          .limit(VALUES_PER_PAGE),
      );
      for (const { key, subjects } of page) board.counts.add(key, subjects);
      if (page.length < VALUES_PER_PAGE) return board;
      last = page.at(-1)?.key;
    }
    return undefined;
  }

  get size(): number {
    return this.counts.values;
  }

  apply([, , , , writes]: SubjectEntry): void {
    const { cell, sign } = this.#column;
    for (const [field, member, period, before, after] of writes) {
      if (field !== this.#field || member !== cell.member || period !== cell.period) continue;
      if (before !== null) this.counts.add(before * sign, -1);
      if (after !== null) this.counts.add(after * sign, 1);
    }
  }

  refresh(): boolean {
    return this.size <= MAX_VALUES_COUNTED;
  }
}
