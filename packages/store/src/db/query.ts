import {
  type Compilable,
  type CompiledQuery,
  type Expression,
  type Kysely,
  type RawBuilder,
  sql,
  type SqlBool,
} from 'kysely';
import type { Tables } from './tables.js';

/** How one database spells SQL. Kysely only compiles here; each database runs the statements itself. */
export interface Dialect {
  readonly db: Kysely<Tables>;
  /** `column in (…)` with one bound value, however long the list. */
  readonly isAmong: (
    column: string | Expression<unknown>,
    list: readonly string[] | readonly number[],
  ) => Expression<SqlBool>;
  /** Aggregates texts or whole numbers into the text of a JSON array. Those of one select are all in the same order. */
  readonly jsonArray: (column: string | Expression<unknown>) => RawBuilder<string>;
  /** Ends a subquery so that it is looked up for each row, and never read whole for the sake of one page. */
  readonly forEachRow: Expression<unknown>;
  /** Ends a select so that it takes its rows for this transaction, and passes over those that another has taken. */
  readonly unlessTaken: Expression<unknown>;
  /** The most values that one statement can bind. */
  readonly maxParameters: number;
}

export type Statement<Row> = Pick<CompiledQuery<Row>, 'sql' | 'parameters'> & { readonly row?: Row };
/** A Kysely query, which is compiled each time it runs, or a statement that already is. */
export type Query<Row> = (dialect: Dialect) => Compilable<Row> | Statement<Row>;

export function compile<Row>(query: Query<Row>, dialect: Dialect): Statement<Row> {
  const built = query(dialect);
  return 'sql' in built ? built : built.compile();
}

export const toExpression = (column: string | Expression<unknown>): Expression<unknown> =>
  typeof column === 'string' ? sql.ref(column) : column;

// Well inside what either database takes in bound values.
const ROWS_PER_QUERY = 1000;

export function* slicesOf<T>(rows: readonly T[]): Generator<T[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_QUERY) yield rows.slice(start, start + ROWS_PER_QUERY);
}

class Placeholder {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

const placeholders = new Proxy({}, { get: (_target, name: string) => new Placeholder(name) });

/**
 * A query that is compiled once, since building one costs more than running it.
 * `build` sees placeholders in place of the given values, so it may bind them but not look at them.
 */
export function prepared<Given extends object, Row>(
  build: (dialect: Dialect, given: Given) => Compilable<Row>,
): (given: Given) => Query<Row> {
  const compiled = new Map<Dialect, CompiledQuery<Row>>();
  return (given) => (dialect) => {
    let template = compiled.get(dialect);
    if (template === undefined) compiled.set(dialect, (template = build(dialect, placeholders as Given).compile()));
    const parameters = template.parameters.map((value) =>
      value instanceof Placeholder ? given[value.name as keyof Given] : value,
    );
    return { sql: template.sql, parameters };
  };
}
