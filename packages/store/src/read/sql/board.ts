import { type AliasedExpression, type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import type { Cell } from '@statbook/core/internal/model';
import { type Dialect, prepared, type Query } from '../../db/query.js';
import type { Tables } from '../../db/tables.js';
import type { Column } from './column.js';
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

/** A row of the first page. Under the index of each further cell, it has that cell's units, or null. */
export interface FirstRow extends PositionRow {
  readonly revision: number;
  readonly [index: number]: number | null;
}

export interface Ahead {
  readonly subjects: number;
  /** How many different values they hold. */
  readonly values: number;
}

type Page = BoardPosition & { readonly limit: number };
type Rows<Row> = SelectQueryBuilder<Tables & { r: BoardPosition }, 'r', Row>;

const POSITION = ['r.key', 'r.reached', 'r.subject'] as const;
const countAll = sql<number>`count(*)`;

/** A column in the order of a ranking, with the queries on it. Each is compiled on first use. */
export class Board {
  readonly column: Column;
  /** Whether the lowest key is first. */
  readonly isAscending: boolean;

  /** Each row carries the schema's revision, so that the top of a board needs no transaction. */
  readonly first = prepared((dialect, { limit }: { limit: number }) => this.#firstPage(dialect, limit));
  readonly after = prepared((dialect, page: Page) => this.#page(dialect, true, this.#beyond(true, page), page.limit));
  /** Passes over `offset` rows of those whose key is this one or comes after it. */
  readonly skipping = prepared((dialect, { key, offset, limit }: { key: number; offset: number; limit: number }) => {
    const rows = dialect.db
      .selectFrom(this.column.rows(dialect))
      .select(POSITION)
      .where('r.key', this.isAscending ? '>=' : '<=', key);
    // PostgreSQL would look up the label of each row that it passes over.
    const page = this.#inOrder(rows, true, limit).offset(sql<number>`cast(${offset} as bigint)`);
    return this.#inOrder(dialect.db.selectFrom(page.as('r')).select([...POSITION, this.#label(dialect)]), true, limit);
  });
  /** Nearest first. */
  readonly before = prepared((dialect, page: Page) =>
    this.#page(dialect, false, this.#beyond(false, page), page.limit),
  );

  readonly positionOf = prepared((dialect, { subject }: { subject: string }) =>
    dialect.db.selectFrom(this.column.rows(dialect, subject)).select([...POSITION, this.#label(dialect)]),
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

  /** By the number of cells. */
  readonly #firstWith = new Map<number, (given: Record<string, unknown>) => Query<FirstRow>>();

  constructor(column: Column, isAscending: boolean) {
    this.column = column;
    this.isAscending = isAscending;
  }

  /** As `first`, and each row has the units of some more cells. */
  firstWith(cells: readonly Cell[], limit: number): Query<FirstRow> {
    const given: Record<string, unknown> = { limit };
    cells.forEach(({ field, member, period }, index) => {
      given[`field${index}`] = this.column.type.idOf(field);
      given[`member${index}`] = member;
      given[`period${index}`] = period;
    });
    const query = this.#firstWith.get(cells.length) ?? this.#prepareFirstWith(cells.length);
    this.#firstWith.set(cells.length, query);
    return query(given);
  }

  #prepareFirstWith(count: number): (given: Record<string, unknown>) => Query<FirstRow> {
    return prepared((dialect, given: Record<string, unknown>) => {
      const unitsAt = (index: number): AliasedExpression<unknown, `${number}`> =>
        dialect.db
          .selectFrom('_cells as v')
          .select('v.value')
          .where('v.type', '=', this.column.type.id)
          .where('v.subject', '=', sql.ref<string>('r.subject'))
          .where('v.period', '=', given[`period${index}`] as string)
          .where('v.field', '=', given[`field${index}`] as number)
          .where('v.member', '=', given[`member${index}`] as string)
          .as(`${index}`);
      const units = Array.from({ length: count }, (_, index) => unitsAt(index));
      return this.#firstPage(dialect, given.limit as number)
        .select(units)
        .$castTo<FirstRow>();
    });
  }

  #firstPage(dialect: Dialect, limit: number): Rows<FirstRow> {
    const revision = dialect.db.selectFrom('_book').select('revision').as('revision');
    return this.#page(dialect, true, ALWAYS, limit).select(revision).$castTo<FirstRow>();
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

  #page(dialect: Dialect, isForward: boolean, test: Expression<SqlBool>, limit: number): Rows<PositionRow> {
    const rows = dialect.db.selectFrom(this.column.rows(dialect)).select([...POSITION, this.#label(dialect)]);
    return this.#inOrder(rows.where(test), isForward, limit);
  }

  #inOrder<Row>(rows: Rows<Row>, isForward: boolean, limit: number): Rows<Row> {
    const amongTies = isForward ? 'asc' : 'desc';
    return (
      rows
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
