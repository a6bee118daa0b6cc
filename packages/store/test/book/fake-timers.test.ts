import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { BookEvent } from '@statbook/store';
import { exportTable, importTable } from '@statbook/store/files';
import { describeEachStore, freshFolder, openForTest } from '../backends.js';
import { leaveOpen } from '../db/postgres/databases.js';
import { codeOf, statsWith } from '../helpers.js';

const schema = statsWith({ xp: { periods: ['day'] } });

function fakeTimers() {
  vi.useFakeTimers({ now: Date.parse('2026-03-01T12:00Z') });
  onTestFinished(() => void vi.useRealTimers());
}

async function holdBook(target: string) {
  if (target.startsWith('postgres')) return void (await leaveOpen(target, 'lock table _book in exclusive mode'));
  const rival = new Sqlite(target).exec('begin immediate');
  onTestFinished(() => void rival.close());
}

describeEachStore("a user's test with fake timers", (store) => {
  test('can write, watch, check and close, by the faked date', async () => {
    const target = await store.freshTarget();
    fakeTimers();
    const book = await openForTest(target, { schema });
    const players = book.records('player');
    const heard = new Promise<BookEvent>((resolve) => book.watch(resolve));
    await players.add('p1', 'stats.xp', 3);
    await players.updateAll({ add: { 'stats.xp': 1 } });
    expect(await players.get('p1', 'stats.xp@2026-03-01')).toBe(4);
    expect([await heard, await book.check()]).toMatchObject([{ id: 'p1' }, { ok: true }]);
    await book.close();
  });

  test.each(['csv', 'json', 'xlsx'])('can export and import %s', async (format) => {
    const [from, to] = [await store.freshBook(schema), await store.freshBook(schema)];
    const file = join(freshFolder(), `players.${format}`);
    fakeTimers();
    await from.records('player').add('p1', 'stats.xp', 3);
    await exportTable(from, 'player', file);
    await importTable(to, 'player', file);
    expect(await to.records('player').get('p1', 'stats.xp')).toBe(3);
  });

  test('is told when a lock is held for too long', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema, busyTimeoutMs: 30 });
    await holdBook(target);
    fakeTimers();
    expect(await codeOf(book.records('player').add('p1', 'stats.xp', 1))).toBe('BUSY');
  });
});
