import * as z from 'zod/mini';
import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, type Model } from '@statbook/core/internal/model';
import { accept, readOptions, show } from '@statbook/core/internal/validation';
import type { Book, OpenOptions } from '../api/book.js';
import { type Catalog, loadCatalog } from '../catalog/catalog.js';
import { type Database, LATEST_MS } from '../db/database.js';
import { openSqlite } from '../db/sqlite/database.js';
import { checkTarget, describeTarget, isPostgres } from '../db/target.js';
import { extendedModel, extendSchema } from '../migrations/change-schema.js';
import { BulkTransaction } from '../write/transaction/bulk-transaction.js';
import { OpenBook } from './book.js';
import { assemble } from './parts.js';

const DEFAULT_BUSY_TIMEOUT_MS = 5000;

const optionsSchema = {
  schema: z.unknown(),
  readOnly: accept.boolean,
  sync: accept.oneOf(['normal', 'full']),
  busyTimeoutMs: accept.integer(0, 2 ** 31 - 1),
  now: z.custom<() => unknown>((now) => typeof now === 'function', 'a function'),
};

function clockOf(now: () => unknown): () => number {
  return () => {
    const time = now();
    const timeMs = time instanceof Date ? time.getTime() : time;
    if (typeof timeMs === 'number' && timeMs >= 0 && timeMs < LATEST_MS) return Math.floor(timeMs);
    throw new StatbookError(
      'BAD_VALUE',
      `"now" must give a Date or milliseconds, between 1970 and 2250, got ${show(time)}.`,
    );
  };
}

/** Makes the book or adds to its schema, where that is needed. Most opens find that it is not, and take no lock. */
async function ensureSchema(
  database: Database,
  declared: Model | undefined,
  readOnly: boolean,
  nowMs: number,
): Promise<Catalog> {
  const catalog = database.wasBlank ? undefined : await database.read((session) => loadCatalog(session, declared));
  if (catalog && (readOnly || !declared || !extendedModel(catalog.model, declared))) return catalog;
  return database.write(
    async (session) => {
      if (database.wasBlank) await session.install();
      const seen = catalog ?? (await loadCatalog(session, declared));
      const [, extended] = await BulkTransaction.run(session, seen, nowMs, async (transaction) => {
        if (declared !== undefined) await extendSchema(transaction, declared);
      });
      return extended;
    },
    { exclusive: true },
  );
}

/**
 * Opens the book at a file path, `':memory:'` or a `postgres://` URL.
 * With a schema, it makes the book if there is none, and adds what is new to one that exists.
 *
 * @example
 * const book = await open('game.db', { schema });
 * await book.records('player').add('p1', 'stats.xp', 25);
 */
export function open<const S extends Schema = Schema>(target: string, options?: OpenOptions<S>): Promise<Book<S>>;
export async function open(target: string, options: OpenOptions = {}): Promise<Book> {
  checkTarget(target);
  const given = readOptions(optionsSchema, options, 'options');
  const { schema, readOnly = false, sync = 'normal', busyTimeoutMs = DEFAULT_BUSY_TIMEOUT_MS, now } = given;
  const declared = schema === undefined ? undefined : compileSchema(schema);
  const nowMs = now === undefined ? () => Date.now() : clockOf(now);
  const openedMs = nowMs();

  // Loaded only now, so that a program on SQLite never pays for the driver.
  const connect = isPostgres(target) ? (await import('../db/postgres/database.js')).openPostgres : openSqlite;
  const database = await connect(target, {
    create: declared !== undefined && !readOnly,
    readOnly,
    sync,
    busyTimeoutMs,
    waitsForLiveWork: given.busyTimeoutMs === undefined,
  });
  try {
    const catalog = await ensureSchema(database, declared, readOnly, openedMs);
    return new OpenBook(assemble({ name: describeTarget(target), readOnly, nowMs }, database, catalog, busyTimeoutMs));
  } catch (error) {
    await database.close();
    throw error;
  }
}
