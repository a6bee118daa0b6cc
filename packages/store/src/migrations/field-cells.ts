import { type Expression, expressionBuilder, sql, type SqlBool } from 'kysely';
import type { PeriodUnit } from '@statbook/core';
import { ALL_TIME, PERIOD_NAME_LENGTH, ROLL_UP } from '@statbook/core/internal/model';
import type { WriteSession } from '../db/database.js';
import type { Dialect } from '../db/query.js';
import type { FieldRow, Tables } from '../db/tables.js';

/** Some of a field's rows. With nothing given, all of them. */
export interface Part {
  readonly members?: readonly string[] | undefined;
  readonly unit?: PeriodUnit;
  /** With `unit`, only the periods before this one. */
  readonly before?: string;
}

const TABLES_BY_FIELD = ['_cells', '_history'] as const;

/** All that a schema change asks of, and does to, the stored values of one field. Each call reads a whole record type. */
export class FieldCells {
  readonly #session: WriteSession;
  readonly #row: Pick<FieldRow, 'id' | 'type'>;

  constructor(session: WriteSession, row: Pick<FieldRow, 'id' | 'type'>) {
    this.#session = session;
    this.#row = row;
  }

  /** A subject that has a value here, if any has. */
  async findOne(
    part: Part = {},
    test: Expression<SqlBool> = sql`1 = 1`,
  ): Promise<{ subject: string; value: number } | undefined> {
    const [found] = await this.#session.run((dialect) =>
      dialect.db
        .selectFrom('_cells')
        .select(['subject', 'value'])
        .where(this.#within(dialect, part))
        .where(test)
        .limit(1),
    );
    return found;
  }

  findOutside(part: Part, min: number, max: number): ReturnType<FieldCells['findOne']> {
    const finite = (bound: number): number => Math.max(-Number.MAX_VALUE, Math.min(bound, Number.MAX_VALUE));
    return this.findOne(
      part,
      sql`period = ${ALL_TIME} and member <> ${ROLL_UP} and (value < ${finite(min)} or value > ${finite(max)})`,
    );
  }

  /** A subject that has two or more of these flags set. */
  async findWithSeveral(members: readonly string[]): Promise<string | undefined> {
    const [found] = await this.#session.run((dialect) =>
      dialect.db
        .selectFrom('_cells')
        .select('subject')
        .where(this.#within(dialect, { members }))
        .where('value', '<>', 0)
        .groupBy('subject')
        .having(sql`count(*)`, '>', 1)
        .limit(1),
    );
    return found?.subject;
  }

  async writtenMembers(): Promise<string[]> {
    const rows = await this.#session.run((dialect) =>
      dialect.db
        .selectFrom('_cells')
        .select('member')
        .distinct()
        .where(this.#within(dialect))
        .where('member', '<>', ROLL_UP)
        .orderBy('member'),
    );
    return rows.map(({ member }) => member);
  }

  /** A value stays where it is if its subject has one under the new name too. */
  async renameMember(from: string, to: string): Promise<void> {
    const isFree = ({ db }: Dialect): Expression<SqlBool> => {
      const taken = db.selectFrom('_cells as t').select('t.member').where('t.member', '=', to);
      const columns = ['type', 'subject', 'period', 'field'] as const;
      return sql`not exists ${taken.where((eb) => eb.and(columns.map((column) => eb(`t.${column}`, '=', sql.ref<never>(`_cells.${column}`)))))}`;
    };
    for (const table of TABLES_BY_FIELD) {
      await this.#session.run((dialect) =>
        dialect.db
          .updateTable(table)
          .set({ member: to })
          .where(this.#within(dialect, { members: [from] }))
          .$if(table === '_cells', (rows) => rows.where(isFree(dialect))),
      );
    }
  }

  /** Multiplies the values, and scores them anew: by the sign given, or not at all. */
  async rewrite(factor: number, sign: number | undefined): Promise<void> {
    const value = sql<number>`value * ${sql.lit(factor)}`;
    const score = sign === undefined ? null : sql<number>`${value} * ${sql.lit(sign)} + 0`;
    await this.#session.run((dialect) =>
      dialect.db.updateTable('_cells').set({ value, score }).where(this.#within(dialect)),
    );
  }

  async erase(part: Part = {}, { keepsHistory = false } = {}): Promise<void> {
    for (const table of keepsHistory ? (['_cells'] as const) : TABLES_BY_FIELD)
      await this.#session.run((dialect) => dialect.db.deleteFrom(table).where(this.#within(dialect, part)));
  }

  #within(dialect: Dialect, { members, unit, before }: Part = {}): Expression<SqlBool> {
    const eb = expressionBuilder<Tables, '_cells'>();
    return eb.and([
      eb('type', '=', this.#row.type),
      eb('field', '=', this.#row.id),
      ...(members === undefined ? [] : [dialect.isAmong('member', members)]),
      ...(unit === undefined ? [] : [eb(sql`length(period)`, '=', PERIOD_NAME_LENGTH[unit])]),
      ...(before === undefined ? [] : [eb('period', '<', before)]),
    ]);
  }
}
