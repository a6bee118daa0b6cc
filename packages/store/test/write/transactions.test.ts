import { expect, test } from 'vitest';
import type { Update } from '@statbook/core';
import { describeEachStore, openForTest } from '../backends.js';
import { codeOf, expectSound, playersWith, range, refusalOf, statsWith } from '../helpers.js';

const schema = playersWith({
  stats: {
    counters: { coins: { min: 0, ranked: true }, wear: { max: 10 } },
  },
  badges: { flags: { rich: { unlock: { atLeast: { 'stats.coins': 100 } } }, banned: {} } },
});
const coins = (id: string, amount: number) => ({ type: 'player', id, add: { 'stats.coins': amount } });

describeEachStore('transactions', (store) => {
  async function fresh() {
    const book = await store.freshBook(schema);
    const players = book.records('player');
    const balances = async (...ids: string[]) => Promise.all(ids.map((id) => players.get(id, 'stats.coins')));
    return { book, players, balances };
  }

  test('calls in flight run in order, and each succeeds or is refused alone', async () => {
    const { players } = await fresh();
    const calls = [5, -7, 0.5, 3, -7].map((amount) => players.add('p1', 'stats.coins', amount));
    const outcomes = await Promise.all(calls.map((call) => call.catch(({ code }) => code)));
    expect(outcomes).toEqual([5, 'OUT_OF_RANGE', 'BAD_VALUE', 8, 1]);
  });

  test('a call that names what another program has just added keeps its place among those in flight', async () => {
    const target = await store.freshTarget();
    await openForTest(target, { schema });
    const players = (await openForTest(target)).records('player');
    await players.add('p1', 'stats.coins', 1);
    const calls = [(update: Update) => players.update('p1', update), (update: Update) => players.updateAll(update)];
    for (const [index, call] of calls.entries()) {
      await openForTest(target, { schema: statsWith({ [`new${index}`]: {} }) });
      const first = call({ set: { [`stats.new${index}`]: 1, 'stats.coins': 10 } });
      expect((await Promise.all([first, players.add('p1', 'stats.coins', 1)]))[1]).toBe(11);
      await players.set('p1', 'stats.coins', 0);
    }
  });

  test('an update is taken as it was when it was called', async () => {
    const { book, players, balances } = await fresh();
    await book.apply([coins('p1', 1)]);
    const [update, where] = [{ add: { 'stats.coins': 10 } }, { atLeast: { 'stats.coins': 1 } }];
    const calls = [players.update('p1', update), players.updateAll(update, { where })];
    update.add['stats.coins'] = where.atLeast['stats.coins'] = 5000;
    await Promise.all(calls);
    expect(await balances('p1')).toEqual([21]);
  });

  test('apply gives a result for each entry, and each sees the ones before', async () => {
    const { book } = await fresh();
    const results = await book.apply([coins('a', 10), coins('a', -4), coins('b', 4)]);
    expect(results.map(({ changes }) => changes)).toEqual([
      [{ path: 'stats.coins', before: 0, after: 10 }],
      [{ path: 'stats.coins', before: 10, after: 6 }],
      [{ path: 'stats.coins', before: 0, after: 4 }],
    ]);
    expect(await book.apply([])).toEqual([]);
  });

  test('apply is all or nothing, and its refusal says which entry', async () => {
    const { book, players } = await fresh();
    const trade = book.apply([{ ...coins('a', 5), label: 'Ace', key: 'trade' }, coins('b', -5)]);
    const bystander = players.add('c', 'stats.coins', 1);
    expect(await refusalOf(trade)).toMatchObject({ id: 'b', message: expect.stringMatching(/^Update 2 of 2/) });
    await bystander;
    expect(await players.find()).toEqual(['c']);
    expect(await book.apply([{ ...coins('a', 1), key: 'trade' }])).toMatchObject([{ replayed: false }]);
  });

  test('updateAll changes those that match, with their unlocks, and counts those that changed', async () => {
    const { book, players, balances } = await fresh();
    await book.apply([coins('a', 1), coins('b', 60), { ...coins('c', 60), set: { 'badges.banned': true } }]);
    const bonus = players.updateAll({ add: { 'stats.coins': 40 } }, { where: { none: ['badges.banned'] } });
    expect(await bonus).toEqual({ changed: 2 });
    expect(await balances('a', 'b', 'c')).toEqual([41, 100, 60]);
    expect(await players.find({ all: ['badges.rich'] })).toEqual(['b']);
    expect(await players.updateAll({ reset: ['badges.rich'] })).toEqual({ changed: 1 });
    expect(await codeOf(players.updateAll({ label: 'Everyone' }))).toBe('BAD_VALUE');
  });

  test('updateAll is all or nothing over many subjects, and visits each once', async () => {
    const { book, players } = await fresh();
    await book.apply(range(1200).map((index) => coins(`p${index}`, 1)));
    await players.set('p999', 'stats.wear', 10);
    const refusal = await refusalOf(players.updateAll({ add: { 'stats.coins': 1, 'stats.wear': 1 } }));
    expect(refusal).toMatchObject({ code: 'OUT_OF_RANGE', id: 'p999' });
    expect(await players.summary('stats.coins')).toMatchObject({ sum: 1200 });
    await players.updateAll({ add: { 'stats.coins': 1 } }, { where: { atLeast: { 'stats.coins': 1 } } });
    expect(await players.summary('stats.coins')).toMatchObject({ min: 2, max: 2 });
    await expectSound(book);
  });

  test('a read made during updateAll sees all of it or none', async () => {
    const { book, players } = await fresh();
    await book.apply(range(1200).map((index) => coins(`p${index}`, 1)));
    let isDone = false;
    const work = players.updateAll({ add: { 'stats.coins': 1 } }).then(() => (isDone = true));
    const sums = new Set<unknown>();
    do {
      sums.add((await players.summary('stats.coins')).sum);
      await new Promise(setImmediate);
    } while (!isDone);
    await work;
    expect([1200, 2400]).toEqual(expect.arrayContaining([...sums]));
  });
});
