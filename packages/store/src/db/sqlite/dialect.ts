import { DummyDriver, Kysely, sql, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { type Dialect, toExpression } from '../query.js';
import type { Tables } from '../tables.js';

export const sqliteDialect: Dialect = {
  db: new Kysely<Tables>({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (db) => new SqliteIntrospector(db),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
  }),
  isAmong: (column, list) => sql`${toExpression(column)} in (select value from json_each(${JSON.stringify(list)}))`,
  jsonArray: (column) => sql`json_group_array(${toExpression(column)})`,
  forEachRow: sql``,
  unlessTaken: sql``,
  maxParameters: 32_766,
};
