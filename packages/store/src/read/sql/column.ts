import { type AliasedExpression, type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import { compileFilter } from '@statbook/core/internal/filter';
import { type Cell, isExpired, namePeriod, selectCell } from '@statbook/core/internal/model';
import { badPath } from '@statbook/core/internal/validation';
import { scoreSign, type StoredType } from '../../catalog/stored-type.js';
import type { Dialect } from '../../db/query.js';
import type { CellRow, Tables } from '../../db/tables.js';
import type { QueryScope } from './scope.js';
import { conditionToSql, NEVER, type SqlPredicate } from './where.js';

const MAX_IDS_READ_AT_ONCE = 1000;

export interface ColumnRow {
  readonly subject: string;
  readonly period: string;
  /** Times the column's `sign`, the value in units. */
  readonly key: number;
  readonly reached: number;
}

export interface ColumnFilter {
  readonly where?: SqlPredicate | undefined;
  readonly among?: readonly string[] | undefined;
  /** In place of the cell's own period. */
  readonly periods?: ((period: Expression<string>) => Expression<SqlBool>) | undefined;
}

/** One cell of every subject that has written it: what rankings, summaries and series are made of. */
export class Column {
  readonly type: StoredType;
  readonly cell: Cell;
  /** Whether the rows come from the index of boards, which holds them in order of `key`. */
  readonly isIndexed: boolean;
  readonly sign: 1 | -1;
  readonly filter: ColumnFilter;

  constructor(type: StoredType, cell: Cell, filter: ColumnFilter = {}) {
    this.type = type;
    this.cell = cell;
    this.filter = filter;
    this.isIndexed = cell.field.options.ranked === true && filter.among === undefined;
    this.sign = this.isIndexed ? scoreSign(cell.field.rule) : 1;
  }

  /** Whether it holds every writer of the cell. */
  get isWhole(): boolean {
    const { where, among, periods } = this.filter;
    return (where ?? among ?? periods) === undefined;
  }

  get isShort(): boolean {
    return (this.filter.among?.length ?? Infinity) <= MAX_IDS_READ_AT_ONCE;
  }

  valueAt(key: number): number {
    return (key * this.sign) / this.cell.field.scale + 0;
  }

  /** The rows as the table `r`. Both databases fold this subquery into the query around it. */
  rows(dialect: Dialect): AliasedExpression<ColumnRow, 'r'> {
    const { where, periods } = this.filter;
    const { field, member, period } = this.cell;
    return this.#from(dialect)
      .where('c.field', '=', this.type.idOf(field))
      .where('c.member', '=', member)
      .where(periods?.(sql.ref('c.period')) ?? sql<SqlBool>`c.period = ${period}`)
      .$call((rows) => (where === undefined ? rows : rows.where(where(dialect, sql.ref('c.subject')))))
      .select(['c.subject', 'c.period', sql.ref<number>(this.isIndexed ? 'c.score' : 'c.value').as('key'), 'c.reached'])
      .as('r');
  }

  #from(dialect: Dialect): SelectQueryBuilder<Tables & { c: CellRow }, 'c', object> {
    const { db } = dialect;
    const { among } = this.filter;
    if (this.isIndexed) return db.selectFrom('_cells as c').where('c.score', 'is not', null);
    if (among !== undefined)
      return db.selectFrom('_cells as c').where('c.type', '=', this.type.id).where(dialect.isAmong('c.subject', among));
    // One lookup for each subject reads far less than all of their cells. SQLite keeps the order of a cross join.
    return db
      .selectFrom('_subjects as s')
      .crossJoin('_cells as c')
      .where('s.type', '=', this.type.id)
      .whereRef('c.type', '=', 's.type')
      .whereRef('c.subject', '=', 's.subject');
  }
}

export function predicateOf({ view, stored, clock }: QueryScope, filter: unknown): SqlPredicate | undefined {
  return filter === undefined ? undefined : conditionToSql(compileFilter(view, filter), stored, clock);
}

/** The column of a number that a user's path names. */
export function numberColumn(scope: QueryScope, path: string, where?: unknown, among?: readonly string[]): Column {
  const selection = selectCell(scope.view, path);
  const cell = selection.cell.inPeriod(namePeriod(selection.period, scope.clock));
  if (cell.isFlag) throw badPath(path, 'is a flag, not a number. To list who has it, use "find".');
  const test = predicateOf(scope, where);
  return new Column(scope.stored, cell, {
    among,
    where: isExpired(cell.field, cell.period, scope.clock) ? () => NEVER : test,
  });
}
