import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, type Model } from '@statbook/core/internal/model';
import type { Book } from '../api/records.js';
import { accessOf } from '../book/parts.js';
import { writeStoredSchema } from '../catalog/stored-schema.js';
import { type BulkTransaction, writeLong } from '../write/transaction/bulk-transaction.js';
import type { SchemaChange } from './describe-changes.js';
import { mergeSchemas } from './merge.js';
import { migrate } from './migrate.js';
import { renamesFor } from './open-renames.js';

/** The book's schema with a program's added to it, or undefined if that would change nothing. */
export function extendedModel(stored: Model, declared: Model): Model | undefined {
  const merged = mergeSchemas(stored.schema, declared.schema);
  if (merged === stored.schema) return undefined;
  const renames = renamesFor(merged, stored, declared);
  const storedText = writeStoredSchema(stored);
  if (writeStoredSchema({ schema: merged, renames }) === storedText) return undefined;
  try {
    const model = compileSchema(merged, renames);
    return writeStoredSchema(model) === storedText ? undefined : model;
  } catch (cause) {
    if (!(cause instanceof StatbookError) || cause.code !== 'BAD_SCHEMA') throw cause;
    const message = `This schema does not fit with the names that the book already has. Use "statbook schema apply" to replace them. ${cause.message}`;
    throw new StatbookError('SCHEMA_CONFLICT', message, { cause });
  }
}

/** Adds names and takes changed options, but removes nothing. */
export async function extendSchema(write: BulkTransaction, declared: Model): Promise<void> {
  const model = extendedModel(write.catalog.model, declared);
  if (model !== undefined) await migrate(write, model);
}

export interface ApplySchemaOptions {
  readonly dryRun?: boolean | undefined;
  /** Erases the values of every name that is not in the new schema. */
  readonly prune?: boolean | undefined;
}

/** Makes a schema the book's own, removing the names that it lacks. */
export async function applySchema(
  book: Book,
  schema: Schema,
  { dryRun, prune }: ApplySchemaOptions = {},
): Promise<{ changes: SchemaChange[] }> {
  const model = compileSchema(schema);
  const changes = await writeLong(accessOf(book), { rollBack: dryRun }, async (write) => {
    const [version, stored] = [model.schema.version ?? 0, write.catalog.model.schema.version ?? 0];
    if (version < stored) {
      const message = `This schema has version ${version}, but the book is at ${stored}. To go back to it, give it "version": ${stored} or higher.`;
      throw new StatbookError('SCHEMA_CONFLICT', message, { limit: stored, actual: version });
    }
    const renames = renamesFor(model.schema, write.catalog.model);
    return migrate(write, renames.length === 0 ? model : compileSchema(model.schema, renames), prune);
  });
  return { changes };
}
