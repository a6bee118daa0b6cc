import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler, sql } from 'kysely';
import { type Dialect, toExpression } from '../query.js';
import type { Tables } from '../tables.js';

export const postgresDialect: Dialect = {
  db: new Kysely<Tables>({
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (db) => new PostgresIntrospector(db),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
  }).withSchema('statbook'),
  isAmong: (column, list) => sql`${toExpression(column)} = any(${list})`,
  jsonArray: (column) => sql`coalesce(json_agg(${toExpression(column)})::text, '[]')`,
  forEachRow: sql`offset 0`,
  unlessTaken: sql`for update skip locked`,
  maxParameters: 65_535,
};
