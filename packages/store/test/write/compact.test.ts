import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dump } from '../../src/book/operations.js';
import { describeEachStore, openForTest, sqlite } from '../backends.js';
import { beside } from '../db/sqlite/books.js';
import { clockAt, codeOf, DAY_MS, eventsOf, eventually, expectSound, range, refusalOf, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';

const schema = statsWith({ xp: { history: true, ranked: true, periods: ['day'], keep: { day: 400 } } });
const addTo = (id, more = {}) => ({ type: 'player', id, add: { 'stats.xp': 1 }, ...more });

describeEachStore('compact', (store) => {
  test('drops the history from before a time in the zone of the book, and nothing else', async () => {
    const book = await store.freshBook({ ...schema, timeZone: 'Asia/Tokyo' }, clockAt('2026-03-10T00:00Z').options);
    const players = book.records('player');
    const times = ['2026-02-28T23:59:59.999', '2026-03-01T00:00'];
    await book.apply(range(12_000).map((index) => addTo(`p${index % 7}`, { at: times[index % 2] })));
    await players.update('keyed', { add: { 'stats.xp': 1 }, key: 'k', at: times[0] });
    const board = await players.top('stats.xp', { ties: 'first' });

    expect(await book.compact()).toMatchObject({ historyDropped: 0 });
    const { bytesBefore, bytesAfter, historyDropped } = await book.compact({ historyBefore: '2026-03-01' });
    expect([historyDropped, bytesAfter < bytesBefore * 0.8]).toEqual([6001, true]);
    const kept = await players.history('p0', { limit: 10_000 });
    expect([kept.length, new Set(kept.map(({ at }) => at))]).toEqual([857, new Set(['2026-02-28T15:00:00.000Z'])]);
    expect(await players.top('stats.xp', { ties: 'first' })).toEqual(board);
    expect(await players.update('keyed', { add: { 'stats.xp': 1 }, key: 'k', at: times[0] })).toMatchObject({
      replayed: true,
    });
    await expectSound(book);
  });

  test('tells watchers of a gap, keeps cached ranks true, and keeps later writes behind among ties', async () => {
    const target = await store.freshTarget();
    const { options } = clockAt('2026-03-10T00:00Z');
    const [book, other] = [await openForTest(target, { ...options, schema }), await openForTest(target, options)];
    await book.apply(['z', 'y', 'x'].map((id) => addTo(id)));
    const rank = () => other.records('player').rank('a', 'stats.xp', { ties: 'first' });
    for (let asked = 0; asked < 3; asked++) await rank();
    const events = await eventsOf(other);

    await Promise.all([book.apply([addTo('w')]), book.compact(), book.apply([addTo('a')])]);
    expect(await rank()).toEqual({ rank: 5, value: 1, of: 5 });
    await eventually(() => expect(events.slice(-2)).toMatchObject([{ kind: 'gap' }, { id: 'a' }]));
  });

  test('loses no write of another process, and fails no read', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema });
    await book.apply(range(2000).map((index) => addTo(`p${index}`)));
    const user = await userOf(target);
    let isWriting = true;
    const writing = user.call('addInTurn', 500, 'busy', 'stats.xp').finally(() => (isWriting = false));
    do await Promise.all([book.compact(), book.records('player').top('stats.xp')]);
    while (isWriting);
    expect(await writing).toEqual(range(500).map((index) => index + 1));
    await expectSound(book);
  });

  test('refuses what is no time, an unknown option, and a book that takes no writes', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema });
    for (const options of [{ historyBefore: 'last year' }, { historyBefore: null }, { before: '2026-01-01' }])
      expect(await codeOf(book.compact(options))).toBe('BAD_VALUE');
    expect(await codeOf((await openForTest(target, { readOnly: true })).compact())).toBe('READ_ONLY');
    await Promise.all([expect(book.compact()).resolves.toMatchObject({ historyDropped: 0 }), book.close()]);
    expect(await codeOf(book.compact())).toBe('CLOSED');
  });

  test('is BUSY while a long read still needs the old pages, and the write behind it goes on', async () => {
    const book = await store.freshBook(schema, { busyTimeoutMs: 300 });
    await dump(book, async (snapshot) => {
      await snapshot.count();
      const [refusal] = await Promise.all([refusalOf(book.compact()), book.apply([addTo('p1')])]);
      expect(refusal).toMatchObject({ code: 'BUSY', message: expect.stringMatching(/not yet erased/) });
    });
    await expect(book.compact()).resolves.toMatchObject({ historyDropped: 0 });
  });

  test('leaves no row that names a deleted subject', async () => {
    const { target, book } = await bookThatForgot(store);
    await book.compact();
    const prefix = store.name === sqlite.name ? '' : 'statbook.';
    for (const table of ['_book', '_subjects', '_cells', '_history', '_keys', '_feed'])
      expect(JSON.stringify(await store.sql(target, `select * from ${prefix}${table}`)), table).not.toMatch(/secret/);
  });
});

/** A book from which subjects were deleted, while a sweep had stopped at one of them. */
async function bookThatForgot(store) {
  const [target, clock] = [await store.freshTarget(), clockAt('2026-03-10T00:00Z')];
  const book = await openForTest(target, { ...clock.options, schema });
  const ids = range(600).map((index) => `secret-id-${index}`);
  const personal = { label: 'secret label', reason: 'secret reason', key: 'secret key' };
  await book.apply(
    ids.map((id) => addTo(id, personal)),
    { key: 'secret call' },
  );
  const prefix = store.name === sqlite.name ? '' : 'statbook.';
  await eventually(async () => {
    clock.advance(DAY_MS);
    await book.apply([addTo('public')]);
    await book.apply([]);
    expect(JSON.stringify(await store.sql(target, `select sweep_place from ${prefix}_book`))).toMatch(/secret-id/);
  });
  await Promise.all(ids.map((id) => book.records('player').delete(id)));
  return { target, book };
}

describe('a deleted subject, on SQLite', () => {
  test('is in no byte of a later backup', async () => {
    const { target, book } = await bookThatForgot(sqlite);
    await book.backup(beside(target, 'backup.db'));
    expect(readFileSync(beside(target, 'backup.db'), 'latin1').match(/secret.{9}/g)).toBeNull();
    const restored = await openForTest(beside(target, 'backup.db'));
    const events = await eventsOf(restored);
    await restored.apply([addTo('public')]);
    await eventually(() => expect(events).toMatchObject([{ id: 'public' }]));
    await expectSound(restored);
  });

  test('is in no byte of the backup of a large book, which is no larger for its feed', async () => {
    const { target, book } = await bookThatForgot(sqlite);
    await book.apply(range(40_000).map((index) => ({ type: 'player', id: 'x'.repeat(500), label: `${index}` })));
    await book.backup(beside(target, 'backup.db'));
    const bytes = readFileSync(beside(target, 'backup.db'), 'latin1');
    expect([bytes.match(/secret.{9}/g), bytes.length < 200_000]).toEqual([null, true]);
  });

  test('is in no byte of the files after compact, though the book is still open elsewhere', async () => {
    const { target, book } = await bookThatForgot(sqlite);
    const user = await userOf(target);
    await book.close();
    const { bytesAfter } = await user.call<{ bytesAfter: number }>('book', 'compact');
    expect(bytesAfter).toBe(statSync(target).size);
    for (const name of readdirSync(dirname(target)))
      expect(readFileSync(beside(target, name), 'latin1').match(/secret.{9}/g), name).toBeNull();
  });
});

test('a book in memory is compacted too', async () => {
  const book = await openForTest(':memory:', { schema });
  await book.apply(range(5000).map(() => addTo('p1')));
  const { bytesBefore, bytesAfter, historyDropped } = await book.compact({ historyBefore: new Date(Date.now() + 1) });
  expect([historyDropped, bytesAfter < bytesBefore / 4]).toEqual([5000, true]);
});
