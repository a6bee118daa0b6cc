import { linkSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { open } from '@statbook/store';
import { exportTable, importTable, load, save } from '@statbook/store/files';
import { withDryRun } from '@statbook/store/internal';
import { openForTest } from '../../backends.js';
import { codeOf, expectSound } from '../../helpers.js';
import { userOf } from '../../processes/start-user.js';
import { beside, closedBook, filesBeside, schema } from './books.js';

/** Every way to name the files of a book. */
function namesOf(path: string) {
  return ['', '-wal', '-shm'].flatMap((suffix) => {
    const [soft, hard] = [beside(path, `soft${suffix}.json`), beside(path, `hard${suffix}.json`)];
    symlinkSync(path + suffix, soft);
    linkSync(path + suffix, hard);
    return [path + suffix, soft, hard];
  });
}

test('the files of an open book are refused as source and destination, and it keeps its locks', async () => {
  const path = await closedBook();
  const [book, other] = [await openForTest(path), await openForTest(':memory:', { schema })];
  await book.records('player').add('p0', 'stats.xp', 1);
  const folder = beside(path, 'tables');
  mkdirSync(folder);
  symlinkSync(path, `${folder}/players.csv`);

  expect(await codeOf(importTable(book, 'player', folder))).toBe('USAGE');
  expect(await codeOf(importTable(path, 'player', path))).toBe('USAGE');
  expect(await codeOf(save(book, `${path}-journal`, { format: 'json' }))).toBe('USAGE');
  for (const name of namesOf(path)) {
    for (const user of [book, other]) {
      expect(await codeOf(importTable(user, 'player', name)), name).toBe('USAGE');
      expect(await codeOf(load(user, name, { replace: true })), name).toBe('USAGE');
      expect(await codeOf(save(user, name, { format: 'json' })), name).toBe('USAGE');
      expect(await codeOf(exportTable(user, 'player', name, { format: 'csv' })), name).toBe('USAGE');
      expect(await codeOf(user.backup(name)), name).toBe('USAGE');
    }
  }

  // Had the locks been dropped, this would take itself for the last to close, and remove the log.
  const visitor = await userOf(path);
  await visitor.call('book', 'close');
  await book.records('player').add('p0', 'stats.xp', 1);
  await visitor.call('open', path);
  expect(await visitor.call('players', 'get', 'p0', 'stats.xp')).toBe(7);
});

test('reading a backup leaves it as it is, and its first write makes it a book that others can share', async () => {
  const path = await closedBook();
  const backup = beside(path, 'backup.db');
  const source = await open(path);
  await source.backup(backup).finally(() => source.close());
  const before = filesBeside(path);
  for (const options of [{}, { schema }]) {
    const copy = await open(backup, options);
    await expectSound(copy);
    await copy.records('player').top('stats.xp');
    await withDryRun(copy).records('player').delete('p0');
    await withDryRun(copy)
      .records('player')
      .updateAll({ add: { 'stats.xp': 1 } });
    // It has no log by which to know that it is in use.
    expect(await codeOf(save(copy, backup, { format: 'json' }))).toBe('USAGE');
    await copy.close();
  }
  expect(filesBeside(path)).toEqual(before);

  const [reader, writer] = [await open(backup), await userOf(backup)];
  expect(await reader.records('player').get('p0', 'stats.xp')).toBe(5);
  await writer.call('players', 'add', 'p0', 'stats.xp', 1);
  expect(await reader.records('player').add('p0', 'stats.xp', 1)).toBe(7);
  await reader.close();
  expect(readFileSync(backup)[18]).toBe(2);
});
