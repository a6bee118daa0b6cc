import { StatbookError } from '@statbook/core';
import {
  compileSchema,
  type Field,
  findType,
  type MemberRename,
  MemoryValues,
  type Model,
  type WrittenCell,
} from '@statbook/core/internal/model';
import { repairDerived } from '@statbook/core/internal/update';
import { keyOfField, needsFormat2, type Retired, withRetired } from '../catalog/retired.js';
import { StoredType } from '../catalog/stored-type.js';
import { CALL_KEY_TYPE, type FieldRow, type TypeRow } from '../db/tables.js';
import type { BulkTransaction } from '../write/transaction/bulk-transaction.js';
import { migrate } from './migrate.js';
import { eraseSubjects } from './prune.js';
import { saveCatalog } from './save-catalog.js';

export interface RestoredSubject {
  readonly type: string;
  readonly id: string;
  readonly label: string | null;
  /** Derived ones may be among them, for their place among ties. Any that is missing or wrong is worked out. */
  readonly cells: readonly WrittenCell[];
}

/** Stores values as they are, under no rule and with no unlock. Each subject may be given only once. */
export type Restore = (subjects: readonly RestoredSubject[]) => Promise<void>;

export interface RestoreOptions {
  readonly model: Model;
  readonly retired: readonly Retired[];
  readonly renamed: readonly MemberRename[];
  /** Without it, a book that has any subject is refused. */
  readonly replace?: boolean | undefined;
  /** What that refusal calls the option. */
  readonly replaceName: string;
}

async function empty({ session, catalog }: BulkTransaction, { replace, replaceName }: RestoreOptions): Promise<void> {
  const [held] = await session.run(({ db }) => db.selectFrom('_subjects').select('subject').limit(1));
  if (held !== undefined && replace !== true)
    throw new StatbookError(
      'CONDITION_FAILED',
      `The book already holds subjects, which loading would erase. To do that, use ${replaceName}.`,
    );
  for (const type of [CALL_KEY_TYPE, ...catalog.typeRows.map(({ id }) => id)]) await eraseSubjects(session, type);
  await session.run(({ db }) => db.deleteFrom('_imports'));
}

/** The fields of a save are not the catalog's own objects, and may have left the schema, so they are found by name. */
class RestoredType extends StoredType {
  readonly #idsByName: ReadonlyMap<string, number>;
  /** The fields that have roll-ups, or are derived. */
  readonly #deriving: readonly Field[];

  constructor({ id, name }: TypeRow, { types }: Model, rows: readonly FieldRow[]) {
    super(id, types.get(name) ?? findType(compileSchema({ records: { [name]: {} } }), name), rows);
    this.#idsByName = new Map(rows.map((row) => [keyOfField(row.type, row.group_name, row.name), row.id]));
    this.#deriving = this.model.fields.filter(({ kind, isDerived }) => kind !== 'counter' || isDerived);
  }

  override idOf(field: Field): number {
    return this.has(field)
      ? super.idOf(field)
      : (this.#idsByName.get(keyOfField(this.id, field.group, field.name)) as number);
  }

  withDerived(written: readonly WrittenCell[], nowMs: number): readonly WrittenCell[] {
    if (this.#deriving.length === 0) return written;
    const repairs = repairDerived(this.#deriving, new MemoryValues(written), this.model.calendar.clockAt(nowMs));
    const repaired = new Set(repairs.map(({ cell }) => cell.path));
    const worked = repairs.flatMap(({ cell, after }): WrittenCell[] => (after ? [[cell, after]] : []));
    return [...written.filter(([{ path }]) => !repaired.has(path)), ...worked];
  }
}

/** Erases all that a book holds and replaces its schema. Gives the function that fills it again. */
export async function startRestore(transaction: BulkTransaction, options: RestoreOptions): Promise<Restore> {
  const { model, retired, renamed } = options;
  await empty(transaction, options);
  transaction.reportGap();
  await migrate(transaction, compileSchema(model.schema, renamed), true);
  if (retired.length > 0) {
    if (retired.some(needsFormat2)) await transaction.session.raiseFormat();
    await saveCatalog(transaction.session, withRetired(transaction.catalog, retired));
    await transaction.schemaChanged();
  }
  const { typeRows, fieldRows } = transaction.catalog;
  const types = new Map(typeRows.map((row) => [row.name, new RestoredType(row, model, fieldRows)]));
  // The book is empty, so there is no subject to lock or to read.
  return (subjects) =>
    transaction.write([], (batch) => {
      for (const { type: name, id, label, cells } of subjects) {
        const type = types.get(name) as RestoredType;
        batch.restore(type, id, label, type.withDerived(cells, transaction.nowMs));
      }
    });
}
