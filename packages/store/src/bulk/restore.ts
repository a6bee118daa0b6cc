import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, MemoryValues, repairDerived, type WrittenCell } from '@statbook/core/internal';
import { accessOf } from '../access.js';
import type { Book } from '../api.js';
import type { Catalog } from '../catalog/catalog.js';
import type { StoredType } from '../catalog/stored-type.js';
import { emptyDelta } from '../database/database.js';
import { query } from '../database/query.js';
import { migrate } from '../schema/migrate.js';
import { eraseSubjects } from '../schema/prune.js';
import { type LongWrite, writeLong } from '../write/long-write.js';

export interface RestoredSubject {
  readonly id: string;
  readonly label: string | null;
  /** Roll-ups and ratios may be among them, for their place among ties. Any that is missing or wrong is worked out. */
  readonly cells: readonly WrittenCell[];
}

export interface Restorer {
  /** `types` holds the models that cells must be made with. */
  readonly catalog: Catalog;
  /** Stores values as they are, under no rule and with no unlock. Each subject may be given only once. */
  write(type: StoredType, subjects: readonly RestoredSubject[]): Promise<void>;
}

export interface RestoreOptions {
  readonly schema: Schema;
  /**
   * For a file that holds the values of names that have left its schema: that schema with those names put back.
   * The values are written under it, and `schema` then removes the names again.
   */
  readonly withRetired?: Schema | undefined;
  /** Without it, a book that has any subject is refused. */
  readonly replace?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
}

async function empty({ session, catalog }: LongWrite, replace: boolean): Promise<void> {
  const [held] = await session.run(query(({ db }) => db.selectFrom('_subjects').select('subject').limit(1)));
  if (held !== undefined && !replace)
    throw new StatbookError(
      'USAGE',
      'The book already holds subjects, which loading would erase. To do that, use --replace.',
    );
  for (const { id } of catalog.typeRows) await eraseSubjects(session, id);
  await session.run(query(({ db }) => db.deleteFrom('_imports')));
}

async function writeSubjects(write: LongWrite, type: StoredType, subjects: readonly RestoredSubject[]): Promise<void> {
  const delta = emptyDelta();
  const { fields } = type.model;
  let latest = 0;
  for (const { id, label, cells } of subjects) {
    const row = { type: type.id, subject: id, label };
    const values = new MemoryValues(cells);
    for (const { cell, after } of repairDerived(fields, values)) values.put(cell, after);
    delta.subjects.push(row);
    for (const [cell, entry] of values) {
      delta.cells.push(type.rowOf(row, cell, entry));
      latest = Math.max(latest, entry.reached);
    }
  }
  await write.session.persist(delta);
  write.changedUnlisted(latest);
  await nextTurn();
}

/** Replaces all that a book holds, its schema too. If `work` throws, nothing changes. */
export async function restore<T>(
  book: Book,
  options: RestoreOptions,
  work: (restorer: Restorer) => Promise<T>,
): Promise<T> {
  const { schema, withRetired, replace = false, dryRun } = options;
  return writeLong(accessOf(book), { rollBack: dryRun }, async (write) => {
    await empty(write, replace);
    write.changedUnlisted();
    await migrate(write, compileSchema(withRetired ?? schema), true);
    const outcome = await work({
      catalog: write.catalog,
      write: (type, subjects) => writeSubjects(write, type, subjects),
    });
    if (withRetired !== undefined) await migrate(write, compileSchema(schema));
    return outcome;
  });
}
