import { StatbookError } from '@statbook/core';
import {
  type Cell,
  compileSchema,
  type Entry,
  type Field,
  type MemberRename,
  MemoryValues,
  type Model,
} from '@statbook/core/internal/model';
import { repairDerived } from '@statbook/core/internal/update';
import type { Book } from '../api/records.js';
import { accessOf } from '../book/parts.js';
import type { Catalog } from '../catalog/catalog.js';
import { keyOfField, type Retired, withRetired } from '../catalog/retired.js';
import { scoreOf } from '../catalog/stored-type.js';
import { emptyDelta, maxSequenceAt } from '../db/database.js';
import { CALL_KEY_TYPE, type FieldRow } from '../db/tables.js';
import { nextTurn } from '../system/timers.js';
import { type BulkTransaction, writeLong } from '../write/transaction/bulk-transaction.js';
import { migrate } from './migrate.js';
import { eraseSubjects } from './prune.js';
import { saveCatalog } from './save-catalog.js';

export interface RestoredCell extends Entry {
  /** A cell of the model that is being restored, unless it is retired. */
  readonly cell: Cell;
  readonly isRetired: boolean;
}

export interface RestoredSubject {
  readonly type: string;
  readonly id: string;
  readonly label: string | null;
  /** Roll-ups and ratios may be among them, for their place among ties. Any that is missing or wrong is worked out. */
  readonly cells: readonly RestoredCell[];
}

export interface Restorer {
  /** The present, in microseconds. */
  readonly sequence: number;
  /** Stores values as they are, under no rule and with no unlock. Each subject may be given only once. */
  write(subjects: readonly RestoredSubject[]): Promise<void>;
}

export interface RestoreOptions {
  readonly model: Model;
  readonly retired: readonly Retired[];
  readonly renamed: readonly MemberRename[];
  /** Without it, a book that has any subject is refused. */
  readonly replace?: boolean | undefined;
  /** What that refusal calls the option. */
  readonly replaceName: string;
  readonly dryRun?: boolean | undefined;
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

function withDerived(
  cells: readonly RestoredCell[],
  fields: readonly Field[],
): readonly Omit<RestoredCell, 'isRetired'>[] {
  if (fields.length === 0) return cells;
  const values = new MemoryValues();
  for (const entry of cells) if (!entry.isRetired) values.put(entry.cell, entry);
  const repairs = repairDerived(fields, values);
  if (repairs.length === 0) return cells;
  const repaired = new Set(repairs.map(({ cell }) => cell.path));
  return [
    ...cells.filter(({ cell }) => !repaired.has(cell.path)),
    ...repairs.flatMap(({ cell, after }) => (after ? { cell, ...after } : [])),
  ];
}

function fieldRowFinder({ fieldRows }: Catalog): (type: number, field: Field) => FieldRow {
  const byName = new Map(fieldRows.map((row) => [keyOfField(row.type, row.group_name, row.name), row]));
  const found = new WeakMap<Field, FieldRow>();
  return (type, field) => {
    let row = found.get(field);
    if (row === undefined) found.set(field, (row = byName.get(keyOfField(type, field.group, field.name)) as FieldRow));
    return row;
  };
}

function restorerOf(write: BulkTransaction, model: Model): Restorer {
  const rowOf = fieldRowFinder(write.catalog);
  const maxSequence = maxSequenceAt(write.nowMs);
  const types = new Map(
    write.catalog.typeRows.map(({ id, name }) => {
      const deriving = model.types
        .get(name)
        ?.fields.filter(({ kind, ratio }) => kind !== 'counter' || ratio !== undefined);
      return [name, { type: id, deriving: deriving ?? [] }];
    }),
  );
  return {
    sequence: write.nowMs * 1000,
    async write(subjects) {
      const delta = emptyDelta();
      let latest = 0;
      for (const { type: name, id: subject, label, cells } of subjects) {
        const { type, deriving } = types.get(name) as { type: number; deriving: Field[] };
        delta.subjects.push({ type, subject, label });
        for (const { cell, units, reached } of withDerived(cells, deriving)) {
          const { id: field, ranked, rule } = rowOf(type, cell.field);
          const score = scoreOf(ranked === 1, rule, units);
          delta.cells.push({
            type,
            subject,
            period: cell.period,
            field,
            member: cell.member,
            value: units,
            reached,
            score,
          });
          if (reached <= maxSequence) latest = Math.max(latest, reached);
        }
      }
      await write.session.persist(delta);
      write.changedUnlisted(latest);
      await nextTurn();
    },
  };
}

/** Replaces all that a book holds, its schema too. If `work` throws, nothing changes. */
export async function restore<T>(
  book: Book,
  options: RestoreOptions,
  work: (restorer: Restorer) => Promise<T>,
): Promise<T> {
  const { model, retired, renamed, dryRun } = options;
  return writeLong(accessOf(book), { rollBack: dryRun }, async (write) => {
    await empty(write, options);
    write.changedUnlisted();
    await migrate(write, compileSchema(model.schema, renamed), true);
    if (retired.length > 0) {
      await saveCatalog(write.session, withRetired(write.catalog, retired));
      await write.schemaChanged();
    }
    return work(restorerOf(write, model));
  });
}
