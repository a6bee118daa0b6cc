// What data files, the command line and the dashboard do with a book, beyond its public methods.

import type { Schema } from '@statbook/core';
import { compileSchema, type Model } from '@statbook/core/internal/model';
import type { Book } from '../api/book.js';
import type { Source } from '../api/queries.js';
import { replaceSchema } from '../migrations/change-schema.js';
import type { SchemaChange } from '../migrations/describe-changes.js';
import type { Dump } from '../read/dump.js';
import type { QueryScope } from '../read/sql/scope.js';
import type { Caller } from '../write/queue/writer.js';
import type { BulkWork } from '../write/transaction/bulk-transaction.js';
import { OpenBook, partsOf } from './book.js';
import type { BookInfo } from './parts.js';

function withCaller(book: Book, change: Partial<Caller>): Book {
  const parts = partsOf(book);
  return new OpenBook({ ...parts, caller: { ...parts.caller, ...change } });
}

/** The same book, with its writes marked as coming from `source`. Audited ones all go into history. */
export const withSource = (book: Book, source: Source, { audited = false } = {}): Book =>
  withCaller(book, { source, isAudited: audited });

/** The same book, but each write is evaluated, answered and then undone. */
export const withDryRun = (book: Book): Book => withCaller(book, { isDryRun: true });

export const infoOf: (book: Book) => BookInfo = partsOf;

/** The book's present schema, compiled, as the program that opened it sees it. */
export const modelOf = async (book: Book): Promise<Model> => (await partsOf(book).reader.catalog()).view;

/** The schema that the book was opened with, if any. */
export const declaredSchemaOf = (book: Book): Schema | undefined => partsOf(book).catalogs.current.declared?.schema;

/** Runs one of the queries in `read/reports`. */
export function report<Args extends unknown[], T>(
  book: Book,
  type: string,
  query: (scope: QueryScope, ...args: Args) => Promise<T>,
  ...args: Args
): Promise<T> {
  return partsOf(book).reader.query(type, (scope) => query(scope, ...args));
}

export const dump = <T>(book: Book, work: (dump: Dump) => Promise<T>): Promise<T> => partsOf(book).reader.dump(work);

/** Takes the whole book for one transaction. If `work` throws, nothing is written. */
export async function inBulk<T>(book: Book, dryRun: boolean | undefined, work: BulkWork<T>): Promise<T> {
  const { writer, caller } = partsOf(book);
  return writer.bulk({ isDryRun: dryRun === true || caller.isDryRun }, work);
}

/** Makes a schema the book's own. With `prune`, it erases the values of every name that the schema lacks. */
export async function applySchema(
  book: Book,
  schema: Schema,
  { dryRun, prune = false }: { readonly dryRun?: boolean | undefined; readonly prune?: boolean | undefined } = {},
): Promise<{ changes: SchemaChange[] }> {
  const model = compileSchema(schema);
  return { changes: await inBulk(book, dryRun, (transaction) => replaceSchema(transaction, model, prune)) };
}
