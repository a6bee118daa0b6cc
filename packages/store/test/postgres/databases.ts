import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { onTestFinished } from 'vitest';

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
export async function freshDatabase(options = '') {
  const server = process.env.STATBOOK_TEST_POSTGRES_URL;
  if (!server) throw new Error("No PostgreSQL is running. Use the store's vitest.config.ts, which starts one.");
  const name = `statbook_test_${randomUUID().replaceAll('-', '')}`;
  await runSql(server, `create database ${name} ${options}`);
  onTestFinished(async () => void (await runSql(server, `drop database ${name} with (force)`)));
  return Object.assign(new URL(server), { pathname: name }).href;
}
