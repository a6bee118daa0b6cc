import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, onTestFinished } from 'vitest';
import type { Schema } from '@statbook/core';
import { type Book, open, type OpenOptions } from '@statbook/store';
import { freshDatabase, runSql } from './db/postgres/databases.js';

/** A database that the store's behaviour is tested on. What it hands out is removed when the test ends. */
export interface Backend {
  readonly name: string;
  /** A place where there is no book yet. */
  freshTarget(): Promise<string>;
  /** Runs plain SQL on a connection of its own, as a user's shell would. */
  sql(target: string, text: string): Promise<Record<string, unknown>[]>;
}

export function freshFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'statbook-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const sqlite: Backend = {
  name: 'SQLite',
  freshTarget: async () => join(freshFolder(), 'book.db'),
  async sql(target, text) {
    const handle = new Sqlite(target);
    try {
      const statement = handle.prepare(text);
      return statement.reader ? (statement.all() as Record<string, unknown>[]) : (statement.run(), []);
    } finally {
      handle.close();
    }
  },
};

export const postgres: Backend = { name: 'PostgreSQL', freshTarget: () => freshDatabase(), sql: runSql };

export const backends: readonly Backend[] = [sqlite, postgres];

/** Opens a book, with plain string names, that is closed when the test ends. */
export async function openForTest(target: string, options?: OpenOptions): Promise<Book> {
  const book = await open(target, options);
  onTestFinished(() => book.close());
  return book;
}

export interface Store extends Backend {
  freshBook(schema: Schema, options?: OpenOptions): Promise<Book>;
}

/** Declares one suite for every database. */
export function describeEachStore(title: string, suite: (store: Store) => void) {
  for (const backend of backends) {
    const freshBook: Store['freshBook'] = async (schema, options) =>
      openForTest(await backend.freshTarget(), { ...options, schema });
    describe(`${title} on ${backend.name}`, () => suite({ ...backend, freshBook }));
  }
}
