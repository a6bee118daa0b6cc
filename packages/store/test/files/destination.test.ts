import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { Writable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { exportTable, load, save } from '../../src/files/index.js';
import { open } from '../../src/index.js';
import { contents, folder, memoryBook, refusal } from './setup.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, rename: vi.fn(real.rename) };
});

const failure = (code: string) => Object.assign(new Error(code), { code, syscall: 'rename' });

async function bookOf(id: string) {
  const book = await memoryBook();
  await book.records('player').add(id, 'stats.xp', 1);
  return book;
}

test('a rename that a virus scanner holds up is tried again', async () => {
  const file = folder();
  vi.mocked(rename).mockRejectedValueOnce(failure('EPERM')).mockRejectedValueOnce(failure('EPERM'));
  await save(await bookOf('a'), file('save.json', 'old'));
  expect(readdirSync(file())).toEqual(['save.json']);
  expect(readFileSync(file('save.json'), 'utf8')).toContain('"id": "a"');
});

test('a save that fails or is stopped leaves the old file, and no other', async () => {
  const [file, book, stop] = [folder(), await bookOf('a'), new AbortController()];
  vi.mocked(rename).mockRejectedValueOnce(failure('ENOSPC'));
  expect(await refusal(save(book, file('save.json', 'old')), 'STORAGE')).toContain('the disk is full');
  await expect(
    save(book, file('save.json'), { signal: stop.signal, onProgress: () => stop.abort('enough') }),
  ).rejects.toBe('enough');
  expect([readdirSync(file()), readFileSync(file('save.json'), 'utf8')]).toEqual([['save.json'], 'old']);
});

test('two saves to one name leave one of them whole', async () => {
  const [file, copy, books] = [folder(), await memoryBook(), [await bookOf('a'), await bookOf('b')]];
  await Promise.all(books.map((book) => save(book, file('save.xml'))));
  await load(copy, file('save.xml'));
  expect([await contents(copy), readdirSync(file())]).toEqual([
    [{ id: expect.stringMatching(/^[ab]$/), 'stats.xp': 1 }],
    ['save.xml'],
  ]);
});

test('a file keeps its mode, and a link its target', async () => {
  const file = folder();
  chmodSync(file('private.json', 'old'), 0o600);
  symlinkSync(file('private.json'), file('link.json'));
  await save(await bookOf('a'), file('link.json'));
  expect(statSync(file('private.json')).mode & 0o777).toBe(0o600);
  expect(readFileSync(file('private.json'), 'utf8')).toContain('"id": "a"');
});

test('a reader that stalls holds nothing of the book', async () => {
  const book = await bookOf('a');
  let stalled!: Writable;
  const reached = new Promise((resolve) => (stalled = new Writable({ write: resolve })));
  const exporting = exportTable(book, 'player', stalled);
  await reached;
  // Closing waits for every snapshot.
  await book.close();
  stalled.destroy(new Error('gone'));
  await refusal(exporting, 'STORAGE');
});

test('a place that cannot be written or read is named', async () => {
  const [file, book] = [folder(), await bookOf('a')];
  expect(await refusal(save(book, file('missing/save.json')), 'NOT_FOUND')).toContain('folder does not exist');
  expect(await refusal(save(book, file('save.txt')), 'USAGE')).toContain('.json, .xml');
  expect(await refusal(save(book, file(), { format: 'json' }), 'STORAGE')).toContain('it is a folder');
  expect(await refusal(load(book, file('save.json')), 'NOT_FOUND')).toContain('no such file');
  await refusal(save(book, undefined as never), 'BAD_VALUE');
});

test('an open book is never written over, nor is its log', async () => {
  const file = folder();
  await using book = await open(file('book.db'), { schema: { records: { player: { stats: { counters: ['xp'] } } } } });
  await book.records('player').add('a', 'stats.xp', 5);
  for (const path of [file('book.db'), file('book.db-wal')]) {
    expect(await refusal(save(book, path, { format: 'json' }), 'USAGE')).toContain('database in use');
    await refusal(exportTable(book, 'player', path, { format: 'csv' }), 'USAGE');
  }
  expect(await book.check()).toMatchObject({ ok: true, values: 1 });
});
