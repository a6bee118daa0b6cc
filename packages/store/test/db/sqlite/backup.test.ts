import { chmodSync, copyFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { open } from '@statbook/store';
import { openForTest } from '../../backends.js';
import { codeOf, expectSound, range, refusalOf } from '../../helpers.js';
import { userOf } from '../../processes/start-user.js';
import { beside, closedBook, schema } from './books.js';

describe('backup', () => {
  test('is one sound file of one moment, while another process keeps writing', async () => {
    const path = await closedBook();
    const book = await openForTest(path);
    await book.records('player').set('p0', 'stats.xp', 100);
    const move = [
      { type: 'player', id: 'p0', add: { 'stats.xp': -1 } },
      { type: 'player', id: 'p1', add: { 'stats.xp': 1 } },
    ];
    const user = await userOf(path);
    const moving = expect(user.call('applyInTurn', Infinity, move)).rejects.toThrow('SIGKILL');
    const seen = new Set<unknown>();
    while (seen.size < 4) {
      await book.backup(beside(path, 'backup.db'));
      const copy = await open(beside(path, 'backup.db'), { readOnly: true });
      const { sum, min } = await copy.records('player').summary('stats.xp');
      expect(sum).toBe(100);
      seen.add(min);
      await expectSound(copy);
      await copy.close();
    }
    await Promise.all([user.kill(), moving]);
    expect(readdirSync(dirname(path)).filter((name) => name.startsWith('backup'))).toEqual(['backup.db']);
  });

  test('keeps history and keys, also of a book in memory', async () => {
    const path = await closedBook();
    const book = await openForTest(':memory:', { schema });
    const gift = { add: { 'stats.xp': 1 }, key: 'gift', reason: 'gift' };
    await book.records('player').update('p1', gift);
    await book.backup(path);
    const players = (await openForTest(path)).records('player');
    expect(await players.history('p1')).toMatchObject([{ reason: 'gift' }]);
    expect([await players.find(), await players.update('p1', gift)]).toMatchObject([['p1'], { replayed: true }]);
  });

  test.runIf(process.platform !== 'win32')('is no more open to others than the book is', async () => {
    const path = await closedBook();
    chmodSync(path, 0o600);
    await (await openForTest(path)).backup(beside(path, 'backup.db'));
    expect(statSync(beside(path, 'backup.db')).mode & 0o777).toBe(0o600);
  });

  test('never goes over the book itself, a folder or a book in use', async () => {
    const [path, other] = [await closedBook(), await closedBook()];
    const book = await openForTest(path);
    await (await openForTest(other)).records('player').add('p0', 'stats.xp', 1);
    for (const destination of [path, `${path}-wal`, dirname(path), other, '', undefined as never])
      expect(await codeOf(book.backup(destination)), destination).toBe('USAGE');
    expect(await codeOf(book.backup(beside(path, 'missing/backup.db')))).toBe('NOT_FOUND');
  });

  test("is restored after a crash as it was, and never mixed with the crashed book's log", async () => {
    const path = await closedBook();
    const backup = beside(path, 'backup.db');
    const user = await userOf(path);
    await user.call('book', 'backup', backup);
    await user.call('addInTurn', 4, 'p0', 'stats.xp');
    await user.kill();

    copyFileSync(backup, path);
    expect((await refusalOf(open(path))).message).toMatch(/log of the book that it replaced/);
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix);
    const book = await openForTest(path);
    expect(await book.records('player').add('p0', 'stats.xp', 0)).toBe(5);
    await expectSound(book);
  });

  test('of a large book, and its other slow reads, leave timers running', async () => {
    const path = await closedBook();
    const book = await openForTest(path);
    const label = 'x'.repeat(500_000);
    await book.apply(
      range(40).map((index) => ({ type: 'player', id: `p${index}`, label, set: { 'stats.coins': index } })),
    );
    const players = book.records('player');
    for (const slow of [() => book.backup(beside(path, 'backup.db')), () => players.summary('stats.coins')]) {
      let hasTurned = false;
      setImmediate(() => (hasTurned = true));
      await slow();
      expect(hasTurned).toBe(true);
    }
    await players.add('p0', 'stats.coins', 1000);
    expect(await players.summary('stats.coins')).toMatchObject({ count: 40, max: 1000 });
    await expectSound(await openForTest(beside(path, 'backup.db')));
  });
});
