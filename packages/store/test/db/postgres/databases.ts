import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import type { Book } from '@statbook/store';
import { partsOf } from '../../../src/book/book.js';

const types = new pg.TypeOverrides();
for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);

/** A connection as a user's shell would have, with the book's tables and views on its path. */
export async function connectTo(url: string) {
  const client = new pg.Client({ connectionString: url, options: '-c search_path=statbook,public', types });
  client.on('error', () => undefined);
  await client.connect();
  return client;
}

/** Gives the rows of the last statement. */
export async function runSql(url: string, text: string): Promise<Record<string, unknown>[]> {
  const client = await connectTo(url);
  try {
    return [await client.query(text)].flat().at(-1)?.rows ?? [];
  } finally {
    await client.end();
  }
}

/** The URL of a new, empty database, which is dropped when the test ends. */
export async function freshDatabase({ server = process.env.STATBOOK_TEST_POSTGRES_URL, options = '' } = {}) {
  if (!server) throw new Error("No PostgreSQL is running. Use the store's vitest.config.ts, which starts one.");
  const name = `statbook_test_${randomUUID().replaceAll('-', '')}`;
  await runSql(server, `create database ${name} strategy file_copy ${options}`);
  onTestFinished(async () => void (await runSql(server, `drop database ${name} with (force)`)));
  return Object.assign(new URL(server), { pathname: name }).href;
}

/** Runs statements in a transaction that stays open, with its locks, until the function given back is called. */
export async function leaveOpen(url: string, text: string) {
  const client = await connectTo(url);
  onTestFinished(() => client.end());
  await client.query(`begin; ${text}`);
  return (ending = 'commit') => client.query(ending);
}

export const lockSubject = (url: string, id: string) =>
  leaveOpen(url, `select from _subjects where subject = '${id}' for update`);

export async function countWaiting(url: string) {
  const waiting = "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
  return (await runSql(url, waiting)).length;
}

/** A book's first write starts a sweep, which nothing else waits for. */
export const afterSweep = (book: Book) => partsOf(book).writer.drain();
