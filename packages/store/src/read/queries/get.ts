import { type Expression, sql, type SqlBool } from 'kysely';
import {
  ALL_TIME,
  type Field,
  liveWindow,
  type MemoryValues,
  type PathValue,
  periodToRead,
  readPath,
  readRecord,
  type RecordType,
  type RecordValue,
  type Selection,
  type Streak,
} from '@statbook/core/internal/model';
import { checkId } from '@statbook/core/internal/validation';
import type { StoredCell } from '../../db/database.js';
import { type Dialect, prepared, type Query } from '../../db/query.js';
import type { CellKey } from '../../db/tables.js';
import { isSelfContained, membersToRead, readOwnRow, readsFor, testsOfRead } from '../sql/reads.js';
import { checkRevision, type QueryScope } from '../sql/scope.js';

/** With nothing written, the one row has only its revision. */
type Row = { revision: number } & (StoredCell | Record<keyof StoredCell, null>);

type Given = Pick<CellKey, 'type' | 'subject'>;
type Tests = (dialect: Dialect) => Expression<SqlBool>[];

/** Joining the cells to the book's row checks the schema in the same statement, so a read needs no transaction. */
function cellsBy(parts: readonly Tests[]): (given: Given) => Query<Row> {
  return prepared((dialect, { type, subject }: Given) =>
    parts
      .map((tests) =>
        dialect.db
          .selectFrom('_book as b')
          .leftJoin('_cells as c', (join) =>
            join.on((eb) => eb.and([eb('c.type', '=', type), eb('c.subject', '=', subject), ...tests(dialect)])),
          )
          .select(['b.revision', 'c.field', 'c.member', 'c.period', 'c.value', 'c.reached']),
      )
      .reduce((all, part) => all.unionAll(part))
      .$castTo<Row>(),
  );
}

const isAllTime: Tests = () => [sql`c.period = ${ALL_TIME}`];
const ofSubject = cellsBy([() => []]);

/** The query of a selection, or of a whole record, for as long as its periods have the same names. */
interface KeptQuery {
  readonly periods: string;
  readonly streaks: readonly Streak[];
  readonly query: typeof ofSubject;
}

// Each key lives as long as its revision of the schema, and takes its query with it.
const keptQueries = new WeakMap<Selection | RecordType, KeptQuery>();

// The most common read of all asks for no column that it can do without.
const oneCell = prepared(({ db }, { type, subject, period, field, member }: CellKey) => {
  const cell = db
    .selectFrom('_cells')
    .select('value')
    .where((eb) => eb.and({ type, subject, period, field, member }));
  return db.selectFrom('_book').select(['revision', cell.as('units')]);
});

const oneSubject = prepared(({ db }, { type, subject }: Given) => {
  const found = db
    .selectFrom('_subjects')
    .select('subject')
    .where((eb) => eb.and({ type, subject }));
  return db.selectFrom('_book').select(['revision', found.as('subject')]);
});

async function load(scope: QueryScope, cells: Query<Row>): Promise<MemoryValues> {
  const rows = await scope.database.queryOnce(cells);
  checkRevision(scope, rows[0]?.revision);
  return scope.stored.valuesOf(rows.filter((row) => row.field !== null));
}

/** @param build Gives the parts of the query, where none is kept. */
function loadKept(
  scope: QueryScope,
  subject: string,
  key: Selection | RecordType,
  period: string,
  build: () => Tests[],
): Promise<MemoryValues> {
  let kept = keptQueries.get(key);
  const streaks = kept?.streaks ?? key.fields.flatMap(({ liveStreak }) => liveStreak ?? []);
  const periods = streaks.reduce((names, streak) => names + liveWindow(streak, scope.clock), period);
  if (kept?.periods !== periods) keptQueries.set(key, (kept = { periods, streaks, query: cellsBy(build()) }));
  return load(scope, kept.query({ type: scope.stored.id, subject }));
}

function partsFor(
  { stored, clock }: QueryScope,
  fields: readonly Field[],
  period: string,
  members?: readonly string[],
): Tests[] {
  const reads = readsFor(
    fields.map((field) => ({ field, period })),
    clock,
  );
  return Array.from(reads, (read) => (dialect) => testsOfRead(dialect, stored, read, members));
}

function loadSelection(scope: QueryScope, id: string, selection: Selection, period: string): Promise<MemoryValues> {
  const { fields } = selection;
  // A group may have no fields, but the revision must still be read.
  return loadKept(scope, id, selection, period, () =>
    fields.length === 0 ? [isAllTime] : partsFor(scope, fields, period, membersToRead(selection)),
  );
}

function loadRecord(scope: QueryScope, id: string): Promise<MemoryValues> {
  const live = (): Field[] => scope.view.fields.filter(({ liveStreak }) => liveStreak !== undefined);
  return loadKept(scope, id, scope.view, ALL_TIME, () => [isAllTime, ...partsFor(scope, live(), ALL_TIME)]);
}

/** Every written value of a subject, in every period. */
export async function loadValues(scope: QueryScope, id: string): Promise<MemoryValues> {
  checkId(id);
  return load(scope, ofSubject({ type: scope.stored.id, subject: id }));
}

export async function get(scope: QueryScope, id: string, path: string | undefined): Promise<RecordValue | PathValue> {
  checkId(id);
  const { view, stored, clock } = scope;
  if (path === undefined) return readRecord(view, await loadRecord(scope, id), clock);
  const selection = view.select(path);
  const period = periodToRead(selection, clock);
  const { cell } = selection;
  if (cell === undefined || !isSelfContained(cell.inPeriod(period)))
    return readPath(selection, await loadSelection(scope, id, selection, period), clock);

  const { field, member } = cell;
  const [row] = await scope.database.queryOnce(
    oneCell({ type: stored.id, subject: id, period, field: stored.idOf(field), member }),
  );
  checkRevision(scope, row?.revision);
  return readOwnRow(selection, row?.units, clock);
}

export async function has(scope: QueryScope, id: string): Promise<boolean> {
  checkId(id);
  const [row] = await scope.database.queryOnce(oneSubject({ type: scope.stored.id, subject: id }));
  checkRevision(scope, row?.revision);
  return typeof row?.subject === 'string';
}
