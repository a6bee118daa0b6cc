import { sql, type SqlBool } from 'kysely';
import {
  ALL_TIME,
  baselineOf,
  type MemoryValues,
  type PathValue,
  periodToRead,
  readPath,
  readRecord,
  type RecordValue,
  type Selection,
} from '@statbook/core/internal/model';
import { checkId } from '@statbook/core/internal/validation';
import type { StoredCell } from '../../db/database.js';
import { prepared, type Query } from '../../db/query.js';
import type { CellKey } from '../../db/tables.js';
import { checkRevision, type QueryScope } from '../sql/scope.js';
import type { CellsAmong } from '../sql/subjects.js';

/** With nothing written, the one row has only its revision. */
type Row = { revision: number } & (StoredCell | Record<keyof StoredCell, null>);

/** Joining the cells to the book's row checks the schema in the same statement, so a read needs no transaction. */
function cellsBy<Column extends keyof CellKey>(
  columns: readonly Column[],
  among: CellsAmong = {},
): (given: Pick<CellKey, Column>) => Query<Row> {
  return prepared(({ db, isAmong }, given: Pick<CellKey, Column>) => {
    const tests = [
      ...columns.map((column) => sql<SqlBool>`${sql.ref(`c.${column}`)} = ${given[column]}`),
      ...Object.entries(among).map(([column, list]) => isAmong(`c.${column}`, list)),
    ];
    return db
      .selectFrom('_book as b')
      .leftJoin('_cells as c', (join) => join.on((eb) => eb.and(tests)))
      .select(['b.revision', 'c.field', 'c.member', 'c.period', 'c.value', 'c.reached'])
      .$castTo<Row>();
  });
}

const IN_PERIOD = ['type', 'subject', 'period'] as const;
const ofSubject = cellsBy(['type', 'subject']);
const inPeriod = cellsBy(IN_PERIOD);
// A selection lives as long as its revision of the schema, and takes its query with it.
const bySelection = new WeakMap<Selection, typeof inPeriod>();

// The most common read of all asks for no column that it can do without.
const oneCell = prepared(({ db }, { type, subject, period, field, member }: CellKey) => {
  const cell = db
    .selectFrom('_cells')
    .select('value')
    .where((eb) => eb.and({ type, subject, period, field, member }));
  return db.selectFrom('_book').select(['revision', cell.as('units')]);
});

async function load(scope: QueryScope, cells: Query<Row>): Promise<MemoryValues> {
  const rows = await scope.database.queryOnce(cells);
  checkRevision(scope, rows[0]?.revision);
  return scope.stored.valuesOf(rows.filter((row) => row.field !== null));
}

/** The cells of some fields and members, with those that their ratios are made of. */
function cellsUnder({ stored }: QueryScope, subject: string, selection: Selection, period: string): Query<Row> {
  let query = bySelection.get(selection);
  if (query === undefined) {
    const { kind, fields, cell } = selection;
    const field = stored.idsOf([...new Set(fields.flatMap((one) => [one, ...(one.ratio ?? [])]))]);
    const member = cell ? [cell.member] : kind === 'group' ? undefined : selection.members;
    bySelection.set(selection, (query = cellsBy(IN_PERIOD, member ? { field, member } : { field })));
  }
  return query({ type: stored.id, subject, period });
}

/** Every written value of a subject, in every period. */
export async function loadValues(scope: QueryScope, id: string): Promise<MemoryValues> {
  checkId(id);
  return load(scope, ofSubject({ type: scope.stored.id, subject: id }));
}

export async function get(scope: QueryScope, id: string, path: string | undefined): Promise<RecordValue | PathValue> {
  checkId(id);
  const { view, stored, clock } = scope;
  if (path === undefined)
    return readRecord(view, await load(scope, inPeriod({ type: stored.id, subject: id, period: ALL_TIME })), clock);
  const selection = view.select(path);
  const period = periodToRead(selection, clock);
  const { cell } = selection;
  // Such a ratio reads as its baseline only while its parts are unwritten, so they are needed too.
  if (cell === undefined || (cell.field.ratio !== undefined && baselineOf(cell.inPeriod(period)) !== undefined))
    return readPath(selection, await load(scope, cellsUnder(scope, id, selection, period)), clock);

  const { field, member } = cell;
  const [row] = await scope.database.queryOnce(
    oneCell({ type: stored.id, subject: id, period, field: stored.idOf(field), member }),
  );
  checkRevision(scope, row?.revision);
  const entry = typeof row?.units === 'number' ? { units: row.units, reached: 0 } : undefined;
  return readPath(selection, { get: () => entry, written: () => [], hasMany: () => false }, clock);
}
