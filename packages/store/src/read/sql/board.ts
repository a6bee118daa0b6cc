import { type AliasedExpression, type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import type { Cell } from '@statbook/core/internal/model';
import { type Dialect, prepared } from '../../db/query.js';
import type { Tables } from '../../db/tables.js';
import type { Column, ColumnRow } from './column.js';
import { ALWAYS } from './literals.js';

/** Where a subject stands. Rows are ordered by these three. */
export interface BoardPosition {
  readonly key: number;
  readonly reached: number;
  readonly subject: string;
}

export interface PositionRow extends BoardPosition {
  readonly label: string | null;
}

export interface Ahead {
  readonly subjects: number;
  /** How many different values they hold. */
  readonly values: number;
}

type Page = BoardPosition & { readonly limit: number };
const countAll = sql<number>`count(*)`;

/** A column in the order of a ranking, with the queries on it. Each is compiled on first use. */
export class Board {
  readonly column: Column;
  /** Whether the lowest key is first. */
  readonly isAscending: boolean;

  /** Each row carries the schema's revision, so that the top of a board needs no transaction. */
  readonly first = prepared((dialect, { limit }: { limit: number }) =>
    this.#page(dialect, true, ALWAYS, limit).select(dialect.db.selectFrom('_book').select('revision').as('revision')),
  );
  readonly after = prepared((dialect, page: Page) => this.#page(dialect, true, this.#beyond(true, page), page.limit));
  /** Nearest first. */
  readonly before = prepared((dialect, page: Page) =>
    this.#page(dialect, false, this.#beyond(false, page), page.limit),
  );

  readonly positionOf = prepared((dialect, { subject }: { subject: string }) =>
    dialect.db
      .selectFrom(this.column.rows(dialect, subject))
      .select(['r.key', 'r.reached', 'r.subject', this.#label(dialect)]),
  );

  readonly size = prepared((dialect) => dialect.db.selectFrom(this.column.rows(dialect)).select(countAll.as('count')));

  readonly ahead = prepared((dialect, { key }: Pick<BoardPosition, 'key'>) =>
    dialect.db
      .selectFrom(this.column.rows(dialect))
      .select([countAll.as('subjects'), sql<number>`count(distinct r.key)`.as('values')])
      .where('r.key', this.isAscending ? '<' : '>', key),
  );

  /** Those with the same value who reached it first. */
  readonly tiedAhead = prepared((dialect, { key, reached, subject }: BoardPosition) =>
    dialect.db
      .selectFrom(this.column.rows(dialect))
      .select(countAll.as('count'))
      .where('r.key', '=', key)
      .where(sql<SqlBool>`(r.reached, r.subject) < (${reached}, ${subject})`),
  );

  constructor(column: Column, isAscending: boolean) {
    this.column = column;
    this.isAscending = isAscending;
  }

  #label({ db }: Dialect): AliasedExpression<string | null, 'label'> {
    const label = db
      .selectFrom('_subjects as l')
      .select('l.label')
      .where('l.type', '=', this.column.type.id)
      .where('l.subject', '=', sql.ref<string>('r.subject'));
    return sql<string | null>`${label}`.as('label');
  }

  #beyond(isForward: boolean, { key, reached, subject }: BoardPosition): Expression<SqlBool> {
    const [onward, backward] = isForward ? [sql`>`, sql`<`] : [sql`<`, sql`>`];
    if (this.isAscending) return sql`(r.key, r.reached, r.subject) ${onward} (${key}, ${reached}, ${subject})`;
    return sql`r.key ${backward}= ${key} and (r.key ${backward} ${key} or (r.reached, r.subject) ${onward} (${reached}, ${subject}))`;
  }

  #page(
    dialect: Dialect,
    isForward: boolean,
    test: Expression<SqlBool>,
    limit: number,
  ): SelectQueryBuilder<Tables & { r: ColumnRow }, 'r', PositionRow> {
    const amongTies = isForward ? 'asc' : 'desc';
    return (
      dialect.db
        .selectFrom(this.column.rows(dialect))
        .select(['r.key', 'r.reached', 'r.subject', this.#label(dialect)])
        .where(test)
        .orderBy('r.key', isForward === this.isAscending ? 'asc' : 'desc')
        .orderBy('r.reached', amongTies)
        .orderBy('r.subject', amongTies)
        // SQLite would prepare the statement again for each value bound to a bare limit.
        .limit(sql<number>`${limit} + 0`)
    );
  }
}

// A cell lives as long as its revision of the schema, and takes its boards with it.
const wholeBoards = new WeakMap<Cell, { asc?: Board; desc?: Board }>();

export function boardOf(
  column: Column,
  order: 'asc' | 'desc' = column.cell.field.rule === 'min' ? 'asc' : 'desc',
): Board {
  const isAscending = (order === 'asc') === (column.sign === 1);
  if (!column.isWhole) return new Board(column, isAscending);
  const { identity } = column;
  const boards = wholeBoards.get(identity) ?? {};
  wholeBoards.set(identity, boards);
  return (boards[order] ??= new Board(column, isAscending));
}
