import { sql } from 'kysely';
import { StatbookError } from '@statbook/core';
import {
  ALL_TIME,
  canonicalZone,
  type Cell,
  type Model,
  PERIOD_NAME_LENGTH,
  type Unlock,
} from '@statbook/core/internal/model';
import { catchUpUnlocks, foldRenamed, repairDerived } from '@statbook/core/internal/update';
import { show } from '@statbook/core/internal/validation';
import type { Catalog } from '../catalog/catalog.js';
import type { StoredType } from '../catalog/stored-type.js';
import type { WriteSession } from '../db/database.js';
import type { FieldRow, TypeRow } from '../db/tables.js';
import { pagesOfIds } from '../read/sql/pages.js';
import { writeSubjects } from '../write/bulk/write-subjects.js';
import type { Batch } from '../write/transaction/batch.js';
import type { BulkTransaction } from '../write/transaction/bulk-transaction.js';
import { describeChanges, type SchemaChange } from './describe-changes.js';
import { conflict } from './field-rows.js';
import { applyRetentionChanges } from './retention-changes.js';
import { TypeMigration } from './migrate-type.js';
import { newUnlocks } from './new-unlocks.js';
import { pruneFields, pruneType } from './prune.js';
import { saveCatalog } from './save-catalog.js';

async function checkZone(session: WriteSession, before: Model, after: Model): Promise<void> {
  const [from, to] = [before.calendar.timeZone, after.calendar.timeZone];
  if (from === to || canonicalZone(from) === canonicalZone(to)) return;
  // Hours and minutes are the same in every zone.
  const [held] = await session.run(({ db }) =>
    db
      .selectFrom('_cells')
      .select('period')
      .where('period', '<>', ALL_TIME)
      .where(sql`length(period)`, '<', PERIOD_NAME_LENGTH.hour)
      .limit(1),
  );
  if (held === undefined) return;
  const fault = `the book holds periods, such as ${held.period}, that began in ${show(from)}, not ${show(to)}`;
  throw conflict('timeZone', fault, 'Keep the zone, or start a new book.');
}

function repair(batch: Batch, type: StoredType, id: string): void {
  const { model } = type;
  let folded: Cell[];
  try {
    const { values } = batch.subject(type, id);
    const writes = foldRenamed(model, values);
    folded = writes.map(({ cell }) => cell);
    // A watcher would read the end of the former name as that of the present one, so it stays out of the feed.
    values.merge(writes.filter(({ after }) => after === undefined));
    batch.amend(type, id, () => writes.filter(({ after }) => after !== undefined));
  } catch (error) {
    if (!(error instanceof StatbookError)) throw error;
    const fault = `${show(id)} also has a value under a former name, and the two together break its bounds`;
    throw conflict(`${model.name}.${error.path}`, fault, 'Take that name out of "was", or change such values first.');
  }
  batch.amend(type, id, (values, context) => repairDerived(model.fields, values, context, { folded }));
}

async function backfill(
  transaction: BulkTransaction,
  type: StoredType,
  needsRepair: boolean,
  unlocks: Unlock[],
): Promise<void> {
  for await (const ids of pagesOfIds(transaction.session, type.id)) {
    await writeSubjects(transaction, type, ids, (batch, id) => {
      if (needsRepair) repair(batch, type, id);
      if (unlocks.length > 0)
        batch.amend(type, id, (values, context) => catchUpUnlocks(type.model, unlocks, values, context));
    });
  }
}

async function moveTypes(
  session: WriteSession,
  catalog: Catalog,
  after: Model,
  prune: boolean,
): Promise<{ pruned: SchemaChange[]; toRepair: Set<number> }> {
  let { lastId } = catalog;
  const nextId = (): number => ++lastId;
  const known = new Set(catalog.typeRows.map(({ name }) => name));
  const added = [...after.types.keys()].filter((name) => !known.has(name)).map((name) => ({ id: nextId(), name }));
  const typeRows: TypeRow[] = [];
  const fieldRows: FieldRow[][] = [];
  const pruned: SchemaChange[] = [];
  const toRepair = new Set<number>();

  for (const type of [...catalog.typeRows, ...added]) {
    if (prune && !after.types.has(type.name)) {
      pruned.push(...(await pruneType(session, type.id, type.name)));
      continue;
    }
    const rows = catalog.fieldRows.filter((row) => row.type === type.id);
    const migration = new TypeMigration(session, type, rows, catalog.model.types.get(type.name), nextId);
    await migration.run(after.types.get(type.name));
    pruned.push(...migration.losses);
    if (prune) pruned.push(...(await pruneFields(session, type.name, migration.rows)));
    if (migration.needsRepair) toRepair.add(type.id);
    typeRows.push(type);
    fieldRows.push([...migration.rows.values()]);
  }
  await saveCatalog(session, { model: after, lastId, typeRows, fieldRows: fieldRows.flat() });
  return { pruned, toRepair };
}

/** Makes `after` the book's schema, keeping every value, or refuses with `SCHEMA_CONFLICT`. */
export async function migrate(transaction: BulkTransaction, after: Model, prune = false): Promise<SchemaChange[]> {
  const { session, catalog } = transaction;
  const before = catalog.model;
  await checkZone(session, before, after);
  const { pruned, toRepair } = await moveTypes(session, catalog, after, prune);
  await transaction.schemaChanged();
  const expired = await applyRetentionChanges(transaction, catalog);
  for (const type of transaction.catalog.types.values()) {
    const unlocks = newUnlocks(before, type.model);
    if (toRepair.has(type.id) || unlocks.length > 0) await backfill(transaction, type, toRepair.has(type.id), unlocks);
  }
  return [...describeChanges(before.schema, after.schema), ...pruned, ...expired];
}
