import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { load, save } from '@statbook/store/files';
import { StoredType } from '../../src/catalog/stored-type.js';
import { describeEachStore, freshFolder, openForTest } from '../backends.js';
import { codeOf, expectSound, playersWith, range, statsWith } from '../helpers.js';
import { Random } from '../random.js';

const schema = playersWith({
  stats: { counters: ['xp', 'coins'] },
  games: {
    activities: 'open',
    properties: { hours: { type: 'float' }, plays: {}, pace: { ratio: ['hours', 'plays'] } },
  },
});

/** Counts the stored values that have been turned into cells since it was last asked. */
function countReads() {
  const cellOf = vi.spyOn(StoredType.prototype, 'cellOf');
  onTestFinished(() => cellOf.mockRestore());
  return () => cellOf.mock.calls.splice(0).length;
}

describeEachStore('a subject with thousands of values', (store) => {
  async function largeSubject() {
    const book = await store.freshBook(schema);
    const players = book.records('player');
    const add = Object.fromEntries(range(3000).map((index) => [`games.g${index}.hours`, 0.1]));
    await players.update('p1', { add: { ...add, 'games.g7.plays': 2, 'stats.xp': 5 } });
    return { book, players };
  }

  test('is read and added to at the cost of what is touched', async () => {
    const { book, players } = await largeSubject();
    const reads = countReads();
    expect(await players.get('p1', 'games.g7.*')).toEqual({ hours: 0.1, plays: 2, pace: 0.05 });
    expect(await players.get('p1', 'stats')).toEqual({ xp: 5, coins: 0 });
    for (const index of range(50)) await players.add('p1', `games.g${index}.hours`, 0.7);
    await players.reset('p1', 'games.g2999.hours');
    expect(reads()).toBeLessThan(1000);
    expect(await players.get('p1', 'games.*.hours')).toBeCloseTo(334.9, 9);
    await expectSound(book);
  });

  test('has a sum of floats that forgets a huge value, and ends unwritten with its last member', async () => {
    const { book, players } = await largeSubject();
    const random = new Random(1);
    await players.set('p1', 'games.huge.hours', 1e20);
    await Promise.all(range(20).map((index) => players.add('p1', `games.g${index}.hours`, 1)));
    for (let hours = 1e20; hours > 1e-3;) await players.set('p1', 'games.huge.hours', (hours *= random.fraction() / 9));
    await players.reset('p1', 'games.huge.hours');
    expect(await players.get('p1', 'games.*.hours')).toBeCloseTo(320, 8);
    await expectSound(book);
    await players.update('p1', { reset: ['games.*.hours'], wildcard: true });
    expect(await players.top('games.*.hours')).toEqual([]);
  });

  test('is loaded as it was saved, to the last digit of that sum', async () => {
    const { book, players } = await largeSubject();
    for (const index of range(20)) await players.add('p1', `games.g${index}.hours`, 0.7);
    const [copy, file] = [await store.freshBook(schema), join(freshFolder(), 'save.json')];
    await save(book, file);
    await load(copy, file);
    expect(await copy.records('player').get('p1', 'games.*.hours')).toBe(await players.get('p1', 'games.*.hours'));
  });

  test('is reported by check if that sum is off by more than rounding', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema });
    await book.records('player').add('p1', 'games.a.hours', 100);
    const cells = store.name === 'SQLite' ? '_cells' : 'statbook._cells';
    await store.sql(target, `update ${cells} set value = 100.001 where member = '*'`);
    expect((await book.check()).problems).toEqual([expect.stringMatching(/is 100.001, but its parts make it 100/)]);
  });
});

describeEachStore('a long reason', (store) => {
  const names = range(200).map((index) => `c${index}`);
  const add = Object.fromEntries(names.map((name) => [`stats.${name}`, 1]));
  const reason = 'r'.repeat(900_000);

  test('is refused where its copies would be too many, by every call that takes one', async () => {
    const book = await store.freshBook(statsWith(Object.fromEntries(names.map((name) => [name, {}]))));
    const players = book.records('player');
    await book.apply(
      range(20).map((index) => ({ type: 'player', id: `p${index}`, add, reason: reason.slice(0, 4096) })),
    );
    const record = await players.checkout('p1');
    record.update({ add });
    const calls = [
      () => players.update('p1', { add, reason }),
      () => book.apply([{ type: 'player', id: 'p1', add, reason }]),
      () => players.commit(record, { reason }),
      () => players.updateAll({ add: { 'stats.c0': 1 }, reason }),
    ];
    for (const call of calls) expect(await codeOf(call())).toBe('LIMIT');
    expect(await players.get('p1', 'stats.c0')).toBe(1);
    await players.update('p1', { add: { 'stats.c0': 1, 'stats.c1': 1 }, reason });
    expect((await players.history('p1', { limit: 1 }))[0].reason).toBe(reason);
  });
});
