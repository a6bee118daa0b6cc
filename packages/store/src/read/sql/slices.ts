// A subject may hold one value or a hundred thousand, so what is read at once is measured in cells.
import { type Expression, sql, type SqlBool } from 'kysely';
import type { ReadSession } from '../../db/database.js';
import type { Dialect } from '../../db/query.js';
import { ALWAYS } from './literals.js';
import type { SubjectCell } from './subjects.js';

const CELLS_PER_SLICE = 10_000;

export interface Slice {
  readonly ids: string[];
  /** How many they hold between them. */
  cells: number;
}

type Columns = { [Name in keyof SubjectCell]: SubjectCell[Name][] };

/** True of a cell that text carries exactly. How a float is printed depends on the release of the database. */
const IS_WHOLE = sql<SqlBool>`(abs(value) <= ${sql.lit(Number.MAX_SAFE_INTEGER)} and value = round(value)
  and (score is null or abs(score) = abs(value)))`;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Kysely's builder is known only by inference.
const cellsOf = ({ db, isAmong }: Dialect, type: number, ids: readonly string[]) =>
  db.selectFrom('_cells').where('type', '=', type).where(isAmong('subject', ids));

/** Cuts a list of subjects, in its order, into slices with a bounded number of cells, or else with one subject. */
export async function sliceByCells(session: ReadSession, type: number, ids: readonly string[]): Promise<Slice[]> {
  const rows = await session.run((dialect) =>
    cellsOf(dialect, type, ids)
      .select(['subject', sql<number>`count(*)`.as('count')])
      .groupBy('subject'),
  );
  const counts = new Map(rows.map(({ subject, count }) => [subject, count]));
  const slices: Slice[] = [];
  for (const id of ids) {
    const [slice, cells] = [slices.at(-1), counts.get(id) ?? 0];
    if (slice === undefined || slice.cells + cells > CELLS_PER_SLICE) slices.push({ ids: [id], cells });
    else {
      slice.ids.push(id);
      slice.cells += cells;
    }
  }
  return slices;
}

/** A driver takes far longer to make a row than `JSON.parse` does, so these come as one text for each column. */
async function readWholeCells(session: ReadSession, type: number, ids: readonly string[]): Promise<SubjectCell[]> {
  const [texts = {}] = await session.run((dialect) =>
    cellsOf(dialect, type, ids)
      .where(IS_WHOLE)
      .select([
        ...['subject', 'period', 'field', 'member', 'reached'].map((name) => dialect.jsonArray(name).as(name)),
        ...['value', 'score'].map((name) => dialect.jsonArray(sql`cast(${sql.ref(name)} as bigint)`).as(name)),
      ]),
  );
  const lists = Object.entries<string>(texts).map(([name, text]): [string, unknown] => [name, JSON.parse(text)]);
  const { subject, period, field, member, value, reached, score } = Object.fromEntries(lists) as Columns;
  return subject.map(
    (id, index) =>
      ({
        subject: id,
        period: period[index],
        field: field[index],
        member: member[index],
        value: value[index],
        reached: reached[index],
        score: score[index],
      }) as SubjectCell,
  );
}

function readRows(
  session: ReadSession,
  type: number,
  ids: readonly string[],
  test: Expression<SqlBool>,
): Promise<SubjectCell[]> {
  return session.run((dialect) =>
    cellsOf(dialect, type, ids)
      .where(test)
      .select(['subject', 'period', 'field', 'member', 'value', 'reached', 'score']),
  );
}

/** Gives the function that reads all the cells of a slice, which must have been cut in the same snapshot. */
export function sliceReader(session: ReadSession, type: number): (slice: Slice) => Promise<SubjectCell[]> {
  // Where the last slice was mostly fractions, picking out the whole numbers would cost more than it saves.
  let expectsWhole = true;
  return async ({ ids, cells }) => {
    let rows = expectsWhole ? await readWholeCells(session, type, ids) : [];
    if (rows.length < cells)
      rows = rows.concat(await readRows(session, type, ids, expectsWhole ? sql`${IS_WHOLE} is not true` : ALWAYS));
    expectsWhole = 2 * rows.filter(({ value }) => Number.isInteger(value)).length >= rows.length;
    return rows;
  };
}
