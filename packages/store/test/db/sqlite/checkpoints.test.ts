import { statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BookFile } from '../../../src/db/sqlite/book-file.js';
import { Connection } from '../../../src/db/sqlite/connection.js';
import { openForTest } from '../../backends.js';
import { eventually, expectSound, range } from '../../helpers.js';
import { userOf } from '../../processes/start-user.js';
import { closedBook } from './books.js';

const MB = 1024 * 1024;
const logMb = (path: string) => statSync(`${path}-wal`).size / MB;

/** Puts so many megabytes in the log, and gives the longest that its file was. */
async function fillLog(book, path: string, megabytes: number) {
  let longest = 0;
  for (const index of range(megabytes * 2)) {
    await book.records('player').update('p0', { label: `${index % 10}`.repeat(MB / 2) });
    longest = Math.max(longest, logMb(path));
  }
  return longest;
}

// First, while this process has no thread yet.
test('many books share one thread for checkpoints, and four for slow reads', async () => {
  let threads = 0;
  const count = () => threads++;
  process.on('worker', count);
  onTestFinished(() => void process.off('worker', count));
  const paths = await Promise.all(range(8).map(() => closedBook()));
  const books = await Promise.all(paths.map((path) => openForTest(path)));
  await Promise.all(books.map((book, index) => fillLog(book, paths[index], 40)));
  const counts = await Promise.all(books.flatMap((book) => range(3).map(() => book.records('player').find())));
  expect(new Set(counts.flat())).toEqual(new Set(['p0']));
  expect(threads).toBe(5);
});

test('the log starts again as writes go on, and this thread makes no checkpoint', async () => {
  const path = await closedBook();
  const book = await openForTest(path);
  const run = vi.spyOn(Connection.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  expect(await fillLog(book, path, 250)).toBeLessThan(80);
  const checkpoints = run.mock.calls.map(([{ sql }]) => sql).filter((sql) => sql.includes('wal_checkpoint'));
  expect(new Set(checkpoints)).toEqual(new Set(['pragma wal_checkpoint(noop)']));
  await expectSound(book);
});

test('writes go on beside a long read, and the log shrinks once it has ended', async () => {
  const path = await closedBook();
  const book = await openForTest(path, { busyTimeoutMs: 50 });
  const shell = new Sqlite(path);
  onTestFinished(() => void shell.close());
  shell.exec('begin; select count(*) from statbook_subjects');
  expect(await fillLog(book, path, 80)).toBeGreaterThan(75);
  shell.exec('commit');
  await eventually(async () => {
    await fillLog(book, path, 1);
    expect(logMb(path)).toBeLessThanOrEqual(48);
  });
});

test('on a small disk, the log leaves most of it to the book', async () => {
  const path = await closedBook();
  const book = await openForTest(path);
  const free = vi.spyOn(BookFile.prototype, 'freeBytes', 'get').mockImplementation(() => (20 - logMb(path)) * MB);
  onTestFinished(() => free.mockRestore());
  expect(await fillLog(book, path, 60)).toBeLessThan(16);
});

test('a few writes start no thread, and a book that has used one keeps no process alive', async () => {
  const path = await closedBook();
  const user = await userOf(path);
  await user.call('addInTurn', 100, 'p0', 'stats.xp');
  await user.call('book', 'close');
  expect(await user.call('threadsStarted')).toBe(0);
  await user.call('open', path);
  await user.call('relabel', 100, MB / 2);
  await eventually(async () => expect(await user.call('threadsStarted')).toBe(1));
  await user.call('leave');
  expect(await user.ended).toBe(0);
});

test('where no thread may be started, the log is still kept short', async () => {
  const path = await closedBook();
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const nodeFlags = ['--no-warnings', permission, '--allow-addons', '--allow-fs-read=*', '--allow-fs-write=*'];
  const user = await userOf(path, {}, { nodeFlags });
  await user.call('relabel', 300, MB / 2);
  expect([await user.call('threadsStarted'), logMb(path) < 80]).toEqual([0, true]);
});

test("syncs reach the platter on macOS, by SQLite's own account", async () => {
  const prepare = vi.spyOn(Connection.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  await (await openForTest(await closedBook())).records('player').add('p0', 'stats.xp', 1);
  const { handle } = prepare.mock.contexts.at(-1) as Connection;
  expect(['fullfsync', 'checkpoint_fullfsync'].map((name) => handle.pragma(name, { simple: true }))).toEqual([1, 1]);
});
