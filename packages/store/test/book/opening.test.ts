import { expect, test } from 'vitest';
import { open } from '@statbook/store';
import { applySchema } from '@statbook/store/internal';
import { describeEachStore, openForTest } from '../backends.js';
import { codeOf, eventually, expectSound, range, statsWith } from '../helpers.js';

const schema = statsWith({ xp: {} });

test.each([undefined, null, '', '  ', 7, 'book.db\n', 'a\0b', 'mysql://localhost/book'])(
  '%j is no place for a book',
  async (target) => expect(await codeOf(open(target as string, { schema }))).toBe('USAGE'),
);

test.each([{ readonly: true }, { sync: 'off' }, { busyTimeoutMs: -1 }, { now: 5 }, { now: () => 'noon' }, null])(
  'the options %j are refused',
  async (options) => expect(await codeOf(open(':memory:', options as object))).toBe('BAD_VALUE'),
);

test('each book in memory is its own, and needs a schema', async () => {
  const [first, second] = [await openForTest(':memory:', { schema }), await openForTest(':memory:', { schema })];
  await first.records('player').add('p1', 'stats.xp', 1);
  expect([await first.records('player').count(), await second.records('player').count()]).toEqual([1, 0]);
  await expectSound(first);
  expect(await codeOf(open(':memory:'))).toBe('NOT_FOUND');
});

describeEachStore('opening and closing', (store) => {
  test('with no schema, a bad one or read-only, no book is made', async () => {
    const target = await store.freshTarget();
    expect(await codeOf(open(target, { schema: statsWith({ xp: { decimals: 99 } }) }))).toBe('BAD_SCHEMA');
    expect(await codeOf(open(target, { schema, readOnly: true }))).toBe('NOT_FOUND');
    for (let tries = 0; tries < 2; tries++) expect(await codeOf(open(target))).toBe('NOT_FOUND');
  });

  test.each(['normal', 'full'] as const)('a book keeps its schema and values (sync: %s)', async (sync) => {
    const target = await store.freshTarget();
    const first = await open(target, { schema, sync });
    await first.records('player').add('p1', 'stats.xp', 7);
    await first[Symbol.asyncDispose]();
    const second = await openForTest(target);
    expect(await second.records('player').get('p1')).toEqual({ stats: { xp: 7 } });
    expect(await second.schema()).toEqual(await (await store.freshBook(schema)).schema());
    expect(await codeOf(first.schema())).toBe('CLOSED');
  });

  test('close finishes the writes in flight, refuses every later call, and may be repeated', async () => {
    const target = await store.freshTarget();
    const book = await open(target, { schema });
    const players = book.records('player');
    const writes = range(3000).map(() => players.add('p1', 'stats.xp', 1));
    const closing = book.close();
    const late = [players.add('p1', 'stats.xp', 1), players.get('p1'), players.top('stats.xp'), players.updateAll({})];
    for (const code of await Promise.all([...late, book.check(), book.apply([])].map(codeOf)))
      expect(code).toBe('CLOSED');
    expect(() => book.watch(() => undefined)).toThrow(/closed/);
    await Promise.all([closing, book.close(), ...writes]);
    expect(await (await openForTest(target)).records('player').get('p1', 'stats.xp')).toBe(3000);
  });

  test('a read that was called before close is answered or is CLOSED', async () => {
    const book = await open(await store.freshTarget(), { schema: statsWith({ xp: { ranked: true } }) });
    const players = book.records('player');
    await players.add('p1', 'stats.xp', 1);
    const reads = [
      players.get('p1'),
      players.count(),
      book.check(),
      ...range(6).map(() => players.rank('p1', 'stats.xp')),
    ];
    const [answers] = await Promise.all([Promise.allSettled(reads), book.close()]);
    expect(answers.filter((answer) => answer.status === 'rejected' && answer.reason.code !== 'CLOSED')).toEqual([]);
  });

  test('a read-only book takes no write and changes no schema, but follows the writers', async () => {
    const target = await store.freshTarget();
    const writer = await openForTest(target, { schema });
    const book = await openForTest(target, { readOnly: true, schema: statsWith({ xp: { max: 1 }, added: {} }) });
    const players = book.records('player');
    const record = await players.checkout('p1');
    const writes = [
      players.add('p1', 'stats.xp', 1),
      players.delete('p1'),
      players.updateAll({}),
      players.commit(record),
    ];
    for (const code of await Promise.all([...writes, book.apply([]), applySchema(book, schema)].map(codeOf)))
      expect(code).toBe('READ_ONLY');

    const kinds: string[] = [];
    book.watch(({ kind }) => kinds.push(kind));
    await eventually(async () => {
      const xp = await writer.records('player').add('p1', 'stats.xp', 2);
      expect([await players.get('p1'), kinds[0]]).toEqual([{ stats: { xp } }, 'change']);
    });
    await expectSound(book);
  });
});
