import { StatbookError } from '@statbook/core';
import { findType, type Model, type RecordType, viewOf } from '@statbook/core/internal/model';
import type { ReadSession } from '../db/database.js';
import { prepared } from '../db/query.js';
import type { FieldRow, TypeRow } from '../db/tables.js';
import { readStoredSchema } from './stored-schema.js';
import { StoredType } from './stored-type.js';

const readBook = prepared(({ db }) => db.selectFrom('_book').select(['revision', 'schema', 'last_id']))({});
const readTypes = prepared(({ db }) => db.selectFrom('_types').selectAll().orderBy('id'))({});
const readFields = prepared(({ db }) => db.selectFrom('_fields').selectAll().orderBy('id'))({});

export const readRevision = prepared(({ db }) => db.selectFrom('_book').select('revision'))({});

/** One record type, both as this program declared it and as it is stored. */
export interface TypeInBook {
  readonly view: RecordType;
  readonly stored: StoredType;
}

/** One revision of a book's schema, with the ids of its names. */
export interface Catalog {
  readonly revision: number;
  readonly lastId: number;
  /** The whole stored schema. */
  readonly model: Model;
  /** The schema that this program opened the book with, if any. */
  readonly declared: Model | undefined;
  /** The part of the stored schema that this program declared. */
  readonly view: Model;
  /** Those that have left the schema too. */
  readonly typeRows: readonly TypeRow[];
  readonly fieldRows: readonly FieldRow[];
  /** The types in the stored schema, by name. */
  readonly types: ReadonlyMap<string, StoredType>;
}

/** What is stored of a catalog. */
export type CatalogRows = Pick<Catalog, 'model' | 'lastId' | 'typeRows' | 'fieldRows'>;

function damaged(fault: string, cause?: unknown): StatbookError {
  const message = `The schema in the book cannot be read: it is damaged, or a newer release wrote it. ${fault}`;
  return new StatbookError('STORAGE', message, { cause });
}

function compileStored(text: string): Model {
  try {
    return readStoredSchema(text);
  } catch (error) {
    throw damaged((error as Error).message, error);
  }
}

function checkIds(model: Model, types: Catalog['types']): void {
  for (const [name, { storedFields }] of model.types) {
    const type = types.get(name);
    if (type === undefined) throw damaged(`The record type "${name}" has no id.`);
    const lost = storedFields.find((field) => !type.has(field));
    if (lost !== undefined) throw damaged(`The field "${name}.${lost.group}.${lost.name}" has no id.`);
  }
}

export async function loadCatalog(session: ReadSession, declared: Model | undefined): Promise<Catalog> {
  const [[book], typeRows, fieldRows] = await Promise.all([
    session.run(readBook),
    session.run(readTypes),
    session.run(readFields),
  ]);
  if (book === undefined) throw damaged('It is missing.');
  const model = compileStored(book.schema);
  const types = new Map<string, StoredType>();
  for (const { id, name } of typeRows) {
    const type = model.types.get(name);
    if (type !== undefined) types.set(name, new StoredType(id, type, fieldRows));
  }
  checkIds(model, types);
  const view = declared === undefined ? model : viewOf(model, declared);
  return { revision: book.revision, lastId: book.last_id, model, declared, view, typeRows, fieldRows, types };
}

/** A type that this program knows, or `UNKNOWN_NAME`. */
export function typeIn(catalog: Catalog, name: string): TypeInBook {
  // Loading the catalog made sure that every type of the schema is stored.
  return { view: findType(catalog.view, name), stored: catalog.types.get(name) as StoredType };
}
