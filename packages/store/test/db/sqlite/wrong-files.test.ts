import {
  closeSync,
  existsSync,
  openSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { StatbookError } from '@statbook/core';
import { open } from '@statbook/store';
import { openForTest, sqlite } from '../../backends.js';
import { codeOf, range, refusalOf } from '../../helpers.js';
import { Random } from '../../random.js';
import { beside, closedBook, filesBeside, schema } from './books.js';

function overwrite(path: string, position: number, bytes: Uint8Array) {
  const file = openSync(path, 'r+');
  writeSync(file, bytes, 0, bytes.length, position);
  closeSync(file);
}

const REFUSED: [what: string, spoil: (path: string) => unknown, code: string, words: RegExp][] = [
  ['a text file', (path) => writeFileSync(path, 'id,xp\np1,5\n'.repeat(99)), 'NOT_A_BOOK', /no SQLite database/],
  ['a file of one byte', (path) => writeFileSync(path, '\n'), 'NOT_A_BOOK', /no SQLite database/],
  ['a file of zeros', (path) => writeFileSync(path, Buffer.alloc(8192)), 'NOT_A_BOOK', /no SQLite database/],
  ['a book whose start is overwritten', (path) => overwrite(path, 0, Buffer.from('oops')), 'NOT_A_BOOK', /overwritten/],
  ['a book that is cut short', (path) => truncateSync(path, statSync(path).size / 2), 'STORAGE', /restore a backup/],
  [
    'a book of a newer format',
    (path) => sqlite.sql(path, 'pragma user_version = 3'),
    'NEWER_FORMAT',
    /format 3.*format 2/,
  ],
  [
    "another program's database",
    (path) => (truncateSync(path), sqlite.sql(path, 'create table json (id text, json text)')),
    'NOT_A_BOOK',
    /left untouched/,
  ],
];

describe('a file that is no sound book', () => {
  test.each(REFUSED)('%s is refused untouched', async (_what, spoil, code, words) => {
    const path = await closedBook(500);
    await spoil(path);
    const before = filesBeside(path);
    for (const options of [{}, { schema }]) {
      const refusal = await refusalOf(open(path, options));
      expect([refusal.code, refusal.message]).toEqual([code, expect.stringMatching(words)]);
      expect(refusal.message).toContain(path);
    }
    expect(filesBeside(path)).toEqual(before);
  });

  test('a mistyped path, a missing folder and a folder each have their own error, and leave nothing', async () => {
    const path = await sqlite.freshTarget();
    expect(await codeOf(open(path))).toBe('NOT_FOUND');
    expect((await refusalOf(open(beside(path, 'data/book.db'), { schema }))).message).toMatch(
      /folder .* does not exist/,
    );
    expect(await codeOf(open(dirname(path), { schema }))).toBe('NOT_A_BOOK');
    expect(filesBeside(path)).toEqual({});
  });

  test('an empty file becomes a book only with a schema', async () => {
    const path = await sqlite.freshTarget();
    writeFileSync(path, '');
    expect([await codeOf(open(path)), filesBeside(path)]).toEqual(['NOT_FOUND', { 'book.db': '' }]);
    expect(await (await openForTest(path, { schema })).records('player').add('p1', 'stats.xp', 1)).toBe(1);
  });

  test('a name is taken as it stands, and a link leads to the same book', async () => {
    const folder = dirname(await sqlite.freshTarget());
    const [path, link] = [`${folder}/file:it's é?mode=memory#.db`, `${folder}/link.db`];
    const book = await openForTest(path, { schema });
    symlinkSync(path, link);
    await (await openForTest(link)).records('player').add('p1', 'stats.xp', 1);
    expect([existsSync(path), await book.records('player').count()]).toEqual([true, 1]);
  });

  test('check finds an index that has lost touch with its table', async () => {
    const path = await closedBook(3);
    const [{ rootpage }] = await sqlite.sql(path, "select rootpage from sqlite_schema where name = '_boards'");
    const [{ page_size }] = await sqlite.sql(path, 'pragma page_size');
    // The last byte of the page belongs to the first entry that was written.
    overwrite(path, Number(rootpage) * Number(page_size) - 1, Buffer.from([9]));
    const { ok, problems } = await (await openForTest(path)).check();
    expect([ok, problems.join()]).toEqual([false, expect.stringMatching(/index _boards/)]);
  });

  test('a damaged row of the feed is reported, and spoils no rank', async () => {
    const path = await closedBook(3);
    const book = await openForTest(path);
    const players = book.records('player');
    for (const id of ['p1', 'p2']) await players.rank(id, 'stats.xp');
    await players.add('new', 'stats.xp', 1000);
    await sqlite.sql(path, 'update _feed set entries = substr(entries, 1, 9) where seq = (select max(seq) from _feed)');
    expect(await players.rank('new', 'stats.xp')).toEqual({ rank: 1, value: 1000, of: 4 });
    expect((await book.check()).problems).toEqual(['The feed of recent changes is damaged.']);
  });

  test('whichever page is overwritten, every call gives an answer or our own error, and check sees it', async () => {
    const random = new Random(1);
    for (const round of range(12)) {
      const path = await closedBook(300);
      const [{ page_size }] = await sqlite.sql(path, 'pragma page_size');
      const pages = await sqlite.sql(path, "select pageno from dbstat where name <> 'sqlite_schema'");
      const noise = Buffer.from(range(Number(page_size)).map(() => (round % 2) * random.whole(0, 255)));
      overwrite(path, (Number(random.pick(pages).pageno) - 1) * noise.length, noise);

      const book = await openForTest(path).catch((error) => void expect(error).toBeInstanceOf(StatbookError));
      if (!book) continue;
      const players = book.records('player');
      const calls = [players.top('stats.xp', { limit: 999 }), players.count(), players.updateAll({ reset: ['stats'] })];
      for (const call of await Promise.allSettled([...calls, players.get('p1'), players.add('p1', 'stats.xp', 1)]))
        if (call.status === 'rejected') expect(call.reason).toMatchObject({ name: 'StatbookError', code: 'STORAGE' });
      expect(await book.check()).toMatchObject({ ok: false });
    }
  });
});
