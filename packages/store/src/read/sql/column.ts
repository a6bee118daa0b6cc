import { type AliasedExpression, type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import { compileFilter } from '@statbook/core/internal/filter';
import {
  type Cell,
  type Clock,
  type Field,
  isExpired,
  liveWindow,
  periodToRead,
  ROLL_UP,
  selectCell,
} from '@statbook/core/internal/model';
import { badPath } from '@statbook/core/internal/validation';
import { scoreSign, type StoredType } from '../../catalog/stored-type.js';
import type { Dialect } from '../../db/query.js';
import type { CellRow, Tables } from '../../db/tables.js';
import { type CellSource, computedRows, isComputed, type ValueRow } from './computed.js';
import { ALWAYS, NEVER } from './literals.js';
import { isInPeriod } from './periods.js';
import { MAX_IDS_READ_AT_ONCE, type QueryScope } from './scope.js';
import { conditionToSql, type SqlPredicate } from './where.js';

export interface ColumnRow {
  readonly subject: string;
  /** Only of stored cells. */
  readonly period: string;
  /** Times the column's `sign`, the value in units. */
  readonly key: number;
  readonly reached: number;
}

export interface ColumnFilter {
  readonly where?: SqlPredicate | undefined;
  readonly among?: readonly string[] | undefined;
  /** A window whose periods each give a row, in place of the cell's own period. */
  readonly periods?: string | undefined;
}

/** One cell of every subject that has written it: what rankings, summaries and series are made of. */
export class Column {
  readonly type: StoredType;
  readonly cell: Cell;
  /** Whether the rows come from the index of boards, which holds them in order of `key`. */
  readonly isIndexed: boolean;
  readonly sign: 1 | -1;
  readonly filter: ColumnFilter;
  /** Whether each row is worked out from several cells, or by the clock. */
  readonly isComputed: boolean;
  readonly #clock: Clock;

  constructor({ stored, clock }: Pick<QueryScope, 'stored' | 'clock'>, cell: Cell, filter: ColumnFilter = {}) {
    const { field, member, period } = cell;
    this.type = stored;
    this.cell = cell;
    this.filter = filter;
    this.isComputed = isComputed(field, period);
    this.#clock = clock;
    const isInOrder = !this.isComputed || (field.streak !== undefined && member !== ROLL_UP);
    this.isIndexed = isInOrder && this.#usesIndex(field);
    this.sign = this.isIndexed ? scoreSign(field.rule) : 1;
  }

  /** The same for two whole columns only if their rows are. A streak has other rows in each period. */
  get identity(): Cell {
    const streak = this.cell.field.liveStreak;
    return streak === undefined ? this.cell : this.cell.inPeriod(liveWindow(streak, this.#clock));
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

  /**
   * The rows as the table `r`. Both databases fold this subquery into the query around it.
   * @param subject Narrows them to one.
   */
  rows(dialect: Dialect, subject?: string): AliasedExpression<ColumnRow, 'r'> {
    const { type, sign, cell } = this;
    const { where, periods = cell.period } = this.filter;
    const test = where?.(dialect, sql.ref('c.subject'));
    if (!this.isComputed) return this.#cells(dialect, cell.field, periods, subject, test).as('r');
    const cells: CellSource['cells'] = (field, period) => this.#cells(dialect, field, period, subject);
    const rows = computedRows(
      { dialect, type, clock: this.#clock, member: cell.member, sign, cells },
      cell.field,
      cell.period,
    );
    return sql<ColumnRow>`(select c.subject, c.key, c.reached from ${rows} as c where ${test ?? ALWAYS})`.as('r');
  }

  #usesIndex({ options }: Field): boolean {
    return options.ranked === true && this.filter.among === undefined;
  }

  #cells(
    dialect: Dialect,
    field: Field,
    period: string,
    subject: string | undefined,
    test?: Expression<SqlBool>,
  ): SelectQueryBuilder<Tables & { c: CellRow }, 'c', ValueRow & { period: string }> {
    const byIndex = subject === undefined && this.#usesIndex(field);
    const units = byIndex ? sql<number>`c.score * ${sql.lit(scoreSign(field.rule))}` : sql<number>`c.value`;
    // The periods of a series are seldom all there, and may be very many.
    const asRange = this.filter.periods !== undefined || (!byIndex && this.type.readsAsRange(field, period));
    return this.#from(dialect, byIndex, subject)
      .where('c.field', '=', this.type.idOf(field))
      .where('c.member', '=', this.cell.member)
      .where(isInPeriod(dialect, 'c.period', period, asRange))
      .$call((rows) => (test === undefined ? rows : rows.where(test)))
      .select(['c.subject', 'c.member', 'c.period', units.as('units'), 'c.reached'])
      .select((this.isIndexed ? sql<number>`c.score` : units).as('key'));
  }

  #from(
    dialect: Dialect,
    byIndex: boolean,
    subject: string | undefined,
  ): SelectQueryBuilder<Tables & { c: CellRow }, 'c', object> {
    const { db } = dialect;
    const { among } = this.filter;
    if (byIndex) return db.selectFrom('_cells as c').where('c.score', 'is not', null);
    if (subject !== undefined) {
      const own = db.selectFrom('_cells as c').where('c.type', '=', this.type.id).where('c.subject', '=', subject);
      // Joining with no text keeps the list from being the way into the table.
      return among === undefined ? own : own.where(dialect.isAmong(sql`c.subject || ''`, among));
    }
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
  const cell = selection.cell.inPeriod(periodToRead(selection, scope.clock));
  if (cell.isFlag) throw badPath(path, 'is a flag, not a number. To list who has it, use "find".');
  const test = predicateOf(scope, where);
  return new Column(scope, cell, {
    among,
    where: isExpired(cell.field, cell.period, scope.clock) ? () => NEVER : test,
  });
}
