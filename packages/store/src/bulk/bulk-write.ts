import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, type Plan, type RecordType } from '@statbook/core/internal';
import { accessOf } from '../access.js';
import type { Book } from '../api.js';
import { type TypeInBook, typeIn } from '../catalog/catalog.js';
import type { WriteSession } from '../database/database.js';
import { query } from '../database/query.js';
import { extendSchema } from '../schema/change-schema.js';
import { type LongWrite, writeLong } from '../write/long-write.js';
import type { Author } from '../write/request.js';

const AN_IMPORT: Author = { source: 'import', isAudited: false };

/** A plan with no steps still makes its subject. */
export interface BulkRow {
  readonly id: string;
  readonly plan: Plan;
}

export interface BulkWriter {
  /** The type as it is inside the transaction. Plans must be made with this one. */
  readonly type: RecordType;
  /** Applies up to a few thousand rows in order. A refused one changes nothing, and is given back. */
  write<Row extends BulkRow>(rows: readonly Row[]): Promise<{ row: Row; error: StatbookError }[]>;
}

export interface BulkOptions {
  /** Added to the book's schema first, as `open` would. */
  readonly schema?: Schema | undefined;
  /** Remembered, so that the same content is `ALREADY_IMPORTED` the next time, unless `again` is set. */
  readonly fingerprint?: string | undefined;
  readonly again?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
}

async function remember(session: WriteSession, fingerprint: string, at: number, again: boolean): Promise<void> {
  const [earlier] = await session.run(
    query(({ db }) => db.selectFrom('_imports').select('at').where('fingerprint', '=', fingerprint)),
  );
  if (earlier === undefined)
    await session.run(query(({ db }) => db.insertInto('_imports').values({ fingerprint, at })));
  else if (!again) {
    const message = `The same content was imported into these fields at ${new Date(earlier.at).toISOString()}, and would count twice. To import it anyway, use --again.`;
    throw new StatbookError('ALREADY_IMPORTED', message);
  }
}

function writerOf(write: LongWrite, type: TypeInBook): BulkWriter {
  return {
    type: type.view,
    write: (rows) =>
      write.batch(
        type.stored,
        rows.map(({ id }) => id),
        (batch) =>
          rows.flatMap((row) => {
            try {
              batch.create(batch.update({ type, id: row.id, plan: row.plan }, AN_IMPORT), AN_IMPORT);
              return [];
            } catch (error) {
              if (!(error instanceof StatbookError)) throw error;
              return [{ row, error }];
            }
          }),
      ),
  };
}

/** Writes any number of rows as one moment. If `work` throws, none is written. It holds the write lock throughout. */
export function bulkWrite<T>(
  book: Book,
  type: string,
  options: BulkOptions,
  work: (writer: BulkWriter) => Promise<T>,
): Promise<T> {
  const { schema, fingerprint, again = false, dryRun } = options;
  return writeLong(accessOf(book), { rollBack: dryRun }, async (write) => {
    if (schema !== undefined) await extendSchema(write, compileSchema(schema));
    if (fingerprint !== undefined) await remember(write.session, fingerprint, write.nowMs, again);
    const { catalog } = write;
    return work(writerOf(write, typeIn(schema ? { ...catalog, view: catalog.model } : catalog, type)));
  });
}
