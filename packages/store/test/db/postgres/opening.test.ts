import { execFile } from 'node:child_process';
import { inspect, promisify } from 'node:util';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { open } from '@statbook/store';
import { openForTest } from '../../backends.js';
import { codeOf, eventually, refusalOf, statsWith } from '../../helpers.js';
import { bundled } from '../../processes/bundle.js';
import { freshDatabase, runSql } from './databases.js';
import { startServer } from './server.js';

const schema = statsWith({ xp: { ranked: true } });
const TABLES = `select schemaname || '.' || tablename as name from pg_tables
  where schemaname not in ('pg_catalog', 'information_schema') order by 1`;

test("a book shares a database with an app's tables, and leaves pg's own parsers alone", async () => {
  const url = await freshDatabase();
  await runSql(url, 'create table public._cells (mine bigint); insert into public._cells values (1)');
  expect(await codeOf(open(url))).toBe('NOT_FOUND');
  expect(await runSql(url, TABLES)).toEqual([{ name: 'public._cells' }]);

  const book = await openForTest(url.replace('postgres:', 'postgresql:'), { schema });
  await book.records('player').add('a', 'stats.xp', 5);
  expect(await runSql(url, 'select type, id, path, value from statbook.statbook_values')).toEqual([
    { type: 'player', id: 'a', path: 'stats.xp', value: 5 },
  ]);
  const outside = (await runSql(url, TABLES)).filter(({ name }) => !String(name).startsWith('statbook.'));
  expect(outside).toEqual([{ name: 'public._cells' }]);
  expect(pg.types.getTypeParser(pg.types.builtins.INT8)('1')).toBe('1');
  expect((await refusalOf(book.backup('copy.db'))).message).toContain('pg_dump');
});

test('a schema "statbook" that is no book, or a newer one, is left untouched', async () => {
  const url = await freshDatabase();
  await runSql(url, 'create schema statbook; create table statbook.mine ()');
  expect(await codeOf(open(url, { schema }))).toBe('NOT_A_BOOK');
  expect(await runSql(url, TABLES)).toEqual([{ name: 'statbook.mine' }]);

  await runSql(url, 'drop table mine');
  await (await open(url, { schema })).close();
  await runSql(url, 'update _format set format = 99');
  const before = await runSql(url, 'select * from _book');
  expect(await refusalOf(open(url, { schema: statsWith({ more: {} }) }))).toMatchObject({
    code: 'NEWER_FORMAT',
    actual: 99,
  });
  expect(await runSql(url, 'select * from _book')).toEqual(before);
});

test('a database that cannot hold every id is refused', async () => {
  const url = await freshDatabase({ options: "encoding 'LATIN1' locale 'C' locale_provider libc template template0" });
  expect((await refusalOf(open(url, { schema }))).message).toContain('LATIN1');
});

test("a database's own defaults change no answer", async () => {
  const url = await freshDatabase();
  const defaults = ['extra_float_digits = 0', "default_transaction_isolation = 'serializable'", "search_path = ''"];
  for (const setting of defaults) await runSql(url, `alter database ${new URL(url).pathname.slice(1)} set ${setting}`);
  const players = (await openForTest(url, { schema })).records('player');
  await players.set('a', 'stats.xp', Number.MAX_SAFE_INTEGER - 1);
  expect(await players.add('a', 'stats.xp', 1)).toBe(Number.MAX_SAFE_INTEGER);
  expect(await players.get('a', 'stats.xp')).toBe(Number.MAX_SAFE_INTEGER);
  expect(await players.summary('stats.xp')).toMatchObject({ max: Number.MAX_SAFE_INTEGER });
});

test('a closed book leaves no session behind, and an idle one keeps no process alive', async () => {
  const url = await freshDatabase();
  const program = await bundled(new URL('./idle.ts', import.meta.url));
  const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
  const { stdout } = await promisify(execFile)(process.execPath, [program, url], { env, timeout: 25_000 });
  expect(stdout).toBe('7 1 0\n');

  const book = await open(url);
  await Promise.all([book.records('player').add('a', 'stats.xp', 1), book.records('player').top('stats.xp')]);
  await book.close();
  const sessions = "select from pg_stat_activity where datname = current_database() and application_name = 'statbook'";
  await eventually(async () => expect(await runSql(url, sessions)).toEqual([]));
});

test('roles get what they were granted, and no error shows a password', async () => {
  const server = await startServer({ fsync: 'off' });
  onTestFinished(() => server.remove());
  const { host } = new URL(server.url);
  const refusalAt = async (url: string) => {
    const error = await refusalOf(openForTest(url, { schema }).then((book) => book.records('player').delete('a')));
    expect(inspect(error, { depth: Infinity, showHidden: true })).not.toContain('sesame');
    return `${error.code} ${error.message}`;
  };
  await runSql(server.url, "create role owner login password 'sesame'; create role reader login password 'sesame'");
  expect(await refusalAt(`postgres://owner:sesame@${host}/postgres`)).toMatch(/^STORAGE .*permission denied/);

  await runSql(server.url, 'create schema statbook authorization owner');
  await (
    await openForTest(`postgres://owner:sesame@${host}/postgres`, { schema })
  )
    .records('player')
    .add('a', 'stats.xp', 1);
  await runSql(
    server.url,
    'grant usage on schema statbook to reader; grant select on all tables in schema statbook to reader',
  );
  const reader = await openForTest(`postgres://reader@${host}/postgres?password=sesame`, { readOnly: true });
  expect(await reader.records('player').top('stats.xp')).toMatchObject([{ id: 'a', value: 1 }]);

  expect(await refusalAt(`postgres://reader:sesame@${host}/postgres`)).toMatch(/^STORAGE .*permission denied/);
  expect(await refusalAt(`postgres://owner:sesame2@${host}/postgres`)).toMatch(/^STORAGE .*password authentication/);
  expect(await refusalAt(`postgres://owner:sesame@${host}/missing`)).toMatch(/^NOT_FOUND .*createdb/);
  expect(await refusalAt(`postgres://owner:sesame/2@${host}/postgres`)).toMatch(/^USAGE .*percent-encoded/);
  expect(await refusalAt(`postgres://owner:sesame@${host}/postgres?sslrootcert=/missing`)).toMatch(/^USAGE .*ENOENT/);
  // Read as it stands, this names the test's server as its host, and has the rest of a password for its database.
  expect(await refusalAt(`postgres://${host}/sesame@${host}/postgres`)).toMatch(/^USAGE .*percent-encoded/);
  await server.crash();
  expect(await refusalAt(`postgres://owner:sesame@${host}/postgres`)).toMatch(/^STORAGE Cannot connect .*ECONNREFUSED/);
});
