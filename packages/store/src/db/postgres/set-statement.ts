import type { Statement } from '../query.js';

export const SUBJECT = { type: 'integer', subject: 'text' } as const;
export const CELL = { ...SUBJECT, period: 'text', field: 'integer', member: 'text' } as const;

export type SetStatement<Given, Row = never> = (rows: readonly Given[]) => Statement<Row>;

/**
 * A statement about any number of rows, which it finds in the table `given`.
 * They are bound as one list a column, so its text is always the same and it is prepared once.
 * Numbered rows have a column `place`, from 1.
 */
export function setStatement<Given, Row = never>(
  types: { readonly [Column in keyof Given]: string },
  write: (given: string) => string,
  { isNumbered = false } = {},
): SetStatement<Given, Row> {
  const columns = Object.keys(types) as (keyof Given & string)[];
  const lists = columns.map((column, index) => `$${index + 1}::${types[column]}[]`);
  const [ordinality, names] = isNumbered ? ['with ordinality', [...columns, 'place']] : ['', columns];
  const sql = write(`unnest(${lists.join(', ')}) ${ordinality} as given (${names.join(', ')})`);
  return (rows) => ({ sql, parameters: columns.map((column) => rows.map((row) => row[column])) });
}

/** The test that a row has the same values as the given one, in some columns. */
export function matching(table: string, columns: object): string {
  return Object.keys(columns)
    .map((column) => `${table}.${column} = given.${column}`)
    .join(' and ');
}

/** Joins changes that touch different rows, since a small write costs by the number of its statements. */
export function combineStatements(changes: readonly Statement<never>[]): Statement<never> {
  const parameters: unknown[] = [];
  const parts = changes.map((change, index) => {
    const before = parameters.length;
    parameters.push(...change.parameters);
    return `change${index} as (${change.sql.replace(/\$(\d+)/g, (_, place: string) => `$${before + Number(place)}`)})`;
  });
  return { sql: `with ${parts.join(', ')} select`, parameters };
}
