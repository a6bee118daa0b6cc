import { StatbookError } from '@statbook/core';
import { compileSchema, type Model } from '@statbook/core/internal/model';
import { writeStoredSchema } from '../catalog/stored-schema.js';
import type { BulkTransaction } from '../write/transaction/bulk-transaction.js';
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
export async function extendSchema(transaction: BulkTransaction, declared: Model): Promise<void> {
  const model = extendedModel(transaction.catalog.model, declared);
  if (model !== undefined) await migrate(transaction, model);
}

/** Makes a schema the book's own, removing the names that it lacks. With `prune`, their values are erased too. */
export async function replaceSchema(
  transaction: BulkTransaction,
  model: Model,
  prune: boolean,
): Promise<SchemaChange[]> {
  const [version, stored] = [model.schema.version ?? 0, transaction.catalog.model.schema.version ?? 0];
  if (version < stored) {
    const message = `This schema has version ${version}, but the book is at ${stored}. To go back to it, give it "version": ${stored} or higher.`;
    throw new StatbookError('SCHEMA_CONFLICT', message, { limit: stored, actual: version });
  }
  const renames = renamesFor(model.schema, transaction.catalog.model);
  return migrate(transaction, renames.length === 0 ? model : compileSchema(model.schema, renames), prune);
}
