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

/** With nothing written, the one row has only its revision. */
type Row = { revision: number } & (StoredCell | Record<keyof StoredCell, null>);

/** Joining the cells to the book's row checks the schema in the same statement, so a read needs no transaction. */
function cellsBy<Column extends keyof CellKey>(...columns: Column[]): (given: Pick<CellKey, Column>) => Query<Row> {
  return prepared(({ db }, given: Pick<CellKey, Column>) => {
    const tests = columns.map((column) => sql<SqlBool>`${sql.ref(`c.${column}`)} = ${given[column]}`);
    return db
      .selectFrom('_book as b')
      .leftJoin('_cells as c', (join) => join.on((eb) => eb.and(tests)))
      .select(['b.revision', 'c.field', 'c.member', 'c.period', 'c.value', 'c.reached'])
      .$castTo<Row>();
  });
}

const ofSubject = cellsBy('type', 'subject');
const inPeriod = cellsBy('type', 'subject', 'period');
const ofField = cellsBy('type', 'subject', 'period', 'field');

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

function cellsUnder({ stored }: QueryScope, subject: string, { fields }: Selection, period: string): Query<Row> {
  const [field, another] = fields;
  const type = stored.id;
  return field && !another
    ? ofField({ type, subject, period, field: stored.idOf(field) })
    : inPeriod({ type, subject, period });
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
  if (selection.cell === undefined)
    return readPath(selection, await load(scope, cellsUnder(scope, id, selection, period)), clock);

  const { field, member } = selection.cell;
  // Such a ratio reads as its baseline only while its parts are unwritten, so they are needed too.
  if (field.ratio !== undefined && baselineOf(selection.cell.inPeriod(period)) !== undefined)
    return readPath(selection, await load(scope, inPeriod({ type: stored.id, subject: id, period })), clock);

  const [row] = await scope.database.queryOnce(
    oneCell({ type: stored.id, subject: id, period, field: stored.idOf(field), member }),
  );
  checkRevision(scope, row?.revision);
  const entry = typeof row?.units === 'number' ? { units: row.units, reached: 0 } : undefined;
  return readPath(selection, { get: () => entry, written: () => [] }, clock);
}
