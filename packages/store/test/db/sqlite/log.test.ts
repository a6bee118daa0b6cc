import { statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LogLimit } from '../../../src/db/sqlite/log-limit.js';
import { openForTest } from '../../backends.js';
import { eventually, range } from '../../helpers.js';
import { closedBook } from './books.js';

const MB = 1024 * 1024;

test('a writer empties a log that has grown too long, once a reader that needed it has gone', async () => {
  const path = await closedBook();
  const [first, second] = [await openForTest(path, { busyTimeoutMs: 50 }), await openForTest(path)];
  const logMb = () => statSync(`${path}-wal`).size / MB;
  const shell = new Sqlite(path);
  onTestFinished(() => void shell.close());
  shell.exec('begin; select count(*) from statbook_subjects');

  const enforce = vi.spyOn(LogLimit.prototype, 'enforce');
  onTestFinished(() => enforce.mockRestore());

  await first.apply(range(70).map((index) => ({ type: 'player', id: `p${index}`, label: 'x'.repeat(MB) })));
  // A writer looks at the log only now and then.
  await eventually(async () => {
    await first.records('player').add('p0', 'stats.xp', 0);
    expect(enforce).toHaveBeenCalled();
  });
  expect(await first.records('player').add('p0', 'stats.xp', 1)).toBe(6);
  expect(logMb()).toBeGreaterThan(64);

  shell.exec('commit');
  expect(await second.records('player').add('p0', 'stats.xp', 1)).toBe(7);
  expect(logMb()).toBeLessThan(1);
});
