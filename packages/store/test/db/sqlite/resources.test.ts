import { chmodSync, copyFileSync, readdirSync, renameSync, rmSync, truncateSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open } from '@statbook/store';
import { openForTest } from '../../backends.js';
import { codeOf, eventsOf, eventually, expectSound, range, refusalOf } from '../../helpers.js';
import { startUser, userOf } from '../../processes/start-user.js';
import { beside, closedBook, schema } from './books.js';

const hasPosixFiles = process.platform !== 'win32';
const xpOf = async (path: string) => (await openForTest(path)).records('player').get('p0', 'stats.xp');

describe.runIf(hasPosixFiles)('a disk that is full', () => {
  test('refuses a write whole, leaves nothing cached of it, and loses nothing', async () => {
    const path = await closedBook();
    const user = await userOf(path, {}, { fileLimitKb: 512 });
    const players = (...call: unknown[]) => user.call('players', ...call);
    for (let asked = 0; asked < 3; asked++) await players('rank', 'p0', 'stats.xp');
    expect(await players('add', 'p0', 'stats.xp', 1)).toBe(6);

    const updates = range(20_000).map((index) => ({ type: 'player', id: `p${index}`, add: { 'stats.xp': 100 } }));
    const refusal = await refusalOf(user.call('book', 'apply', updates));
    expect(refusal).toMatchObject({ code: 'STORAGE', message: expect.stringMatching(/space/) });
    expect(await players('rank', 'p0', 'stats.xp')).toEqual({ rank: 1, value: 6, of: 1 });

    let acknowledged = 6;
    const addUntilRefused = async () => {
      for (;;) expect(await players('add', 'p0', 'stats.xp', 1)).toBe(++acknowledged);
    };
    expect(await codeOf(addUntilRefused())).toBe('STORAGE');
    expect([acknowledged > 7, await players('get', 'p0', 'stats.xp')]).toEqual([true, acknowledged]);
    await user.kill();
    expect(await xpOf(path)).toBe(acknowledged);
    await expectSound(await openForTest(path));
  });

  test('is made room on, where it is the log that has filled it', async () => {
    const path = await closedBook();
    const user = await userOf(path, {}, { fileLimitKb: 1024 });
    expect((await user.call<number[]>('addInTurn', 2000, 'p0', 'stats.xp')).at(-1)).toBe(2005);
  });

  test('leaves no part of a backup, and keeps the one before', async () => {
    const path = await closedBook(5000);
    const backup = beside(path, 'backup.db');
    copyFileSync(await closedBook(), backup);
    const user = await userOf(path, {}, { fileLimitKb: 128 });
    expect((await refusalOf(user.call('book', 'backup', backup))).message).toMatch(/^No backup was written.*no room/);
    expect(readdirSync(dirname(path)).filter((name) => name.startsWith('backup'))).toEqual(['backup.db']);
    expect(await (await openForTest(backup)).records('player').count()).toBe(1);
  });
});

describe.runIf(hasPosixFiles)('permissions', () => {
  async function bookWith(fileMode: number, folderMode: number) {
    const path = await closedBook();
    const book = await open(path);
    await book.backup(beside(path, 'backup.db'));
    await book.close();
    for (const name of ['book.db', 'backup.db']) chmodSync(beside(path, name), fileMode);
    chmodSync(dirname(path), folderMode);
    onTestFinished(() => chmodSync(dirname(path), 0o700));
    const user = await startUser();
    await user.call('giveUpRoot');
    return { path, user };
  }

  test('a read-only file can be read, and a write says why it cannot be made', async () => {
    const { path, user } = await bookWith(0o444, 0o777);
    await user.call('open', path, { schema });
    expect(await user.call('players', 'get', 'p0', 'stats.xp')).toBe(5);
    const refusal = await refusalOf(user.call('players', 'add', 'p0', 'stats.xp', 1));
    expect(refusal).toMatchObject({ code: 'READ_ONLY', message: expect.stringMatching(/permissions/) });
  });

  test('in a read-only folder a backup can be read, but a book can neither be opened nor made', async () => {
    const { path, user } = await bookWith(0o666, 0o555);
    for (const [name, options] of [
      ['book.db', {}],
      ['book.db', { readOnly: true }],
      ['new.db', { schema }],
    ] as const)
      expect((await refusalOf(user.call('open', beside(path, name), options))).message).toMatch(
        /permissions of .* folder/,
      );
    await user.call('open', beside(path, 'backup.db'));
    expect(await user.call('players', 'count')).toBe(1);
    expect((await refusalOf(user.call('book', 'backup', beside(path, 'copy.db')))).message).toMatch(
      /^No backup was written/,
    );
  });

  // Only root can make a file that is not the reader's own, and SQLite would mend the mode of one that is.
  test.runIf(process.getuid?.() === 0).each(['-wal', '-shm'])(
    'a %s file that another user has left is named, with the remedy',
    async (suffix) => {
      const { path, user } = await bookWith(0o666, 0o777);
      const reader = await open(path, { readOnly: true });
      await reader.close();
      for (const name of ['-wal', '-shm']) chmodSync(path + name, name === suffix ? 0o444 : 0o666);
      const adding = user.call('open', path).then(() => user.call('players', 'add', 'p0', 'stats.xp', 1));
      const { code, message } = await refusalOf(adding);
      expect([code, message]).toEqual(['READ_ONLY', expect.stringMatching(`book.db${suffix}".*chown.*delete`)]);
      await user.call('book', 'close');
      rmSync(path + suffix);
      await user.call('open', path);
      expect(await user.call('players', 'add', 'p0', 'stats.xp', 1)).toBe(6);
    },
  );

  test('a file that may not be read is not taken for a missing one', async () => {
    const { path, user } = await bookWith(0o000, 0o777);
    expect(await codeOf(user.call('open', path, { schema }))).toBe('STORAGE');
  });
});

describe.runIf(hasPosixFiles)('a book that changes under a running program', () => {
  async function running() {
    const path = await closedBook();
    const book = await openForTest(path);
    await book.records('player').add('p0', 'stats.xp', 1);
    return { path, book, players: book.records('player') };
  }

  test('once it is deleted, no write is acknowledged, and readers and watchers are told', async () => {
    const { path, book, players } = await running();
    const events = await eventsOf(book);
    rmSync(path);
    expect((await refusalOf(players.add('p0', 'stats.xp', 1))).message).toMatch(
      /was deleted or moved while it was open/,
    );
    await eventually(async () => expect(await codeOf(players.get('p0'))).toBe('STORAGE'));
    await eventually(() => expect(events).toMatchObject([{ kind: 'error' }]));
  });

  test('once it is moved back, all goes on, and the refused write has left no trace', async () => {
    const { path, book, players } = await running();
    renameSync(path, beside(path, 'moved.db'));
    for (const call of [players.add('p0', 'stats.xp', 100), book.backup(beside(path, 'backup.db'))].map(refusalOf))
      expect(await call).toMatchObject({ code: 'STORAGE', message: expect.stringMatching(/move it back/) });
    renameSync(beside(path, 'moved.db'), path);
    expect(await players.add('p0', 'stats.xp', 1)).toBe(7);
  });

  test('a new book of the same name is not harmed by the old program', async () => {
    const { path, book, players } = await running();
    for (const index of range(300)) await players.add(`p${index}`, 'stats.xp', 1);
    rmSync(path);
    const user = await userOf(path, { schema });
    await user.call('players', 'add', 'p0', 'stats.xp', 70);
    expect((await refusalOf(players.add('p0', 'stats.xp', 1))).message).toMatch(/was replaced/);
    await book.close();
    await user.call('players', 'add', 'p0', 'stats.xp', 7);
    await user.kill();
    expect(await xpOf(path)).toBe(77);
  });

  test('a backup that is moved over it is not harmed', async () => {
    const { path, book, players } = await running();
    await book.backup(beside(path, 'backup.db'));
    await players.add('p0', 'stats.xp', 100);
    renameSync(beside(path, 'backup.db'), path);
    // As after a writer that was busy, or a copy of the folder, the log is the newer file.
    utimesSync(`${path}-wal`, new Date(), new Date(Date.now() + 1000));
    expect(await codeOf(players.add('p0', 'stats.xp', 1))).toBe('STORAGE');
    await book.close();
    expect((await refusalOf(open(path))).message).toMatch(/move its "-wal" and "-shm" files aside/);
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix);
    expect(await xpOf(path)).toBe(6);
  });

  test('once it is cut short, check says so', async () => {
    const path = await closedBook(2000);
    const user = await userOf(path);
    truncateSync(path, 8192);
    expect(await codeOf(user.call('players', 'summary', 'stats.xp'))).toBe('STORAGE');
    expect(await user.call('book', 'check')).toMatchObject({ ok: false });
  });
});
