import { expect, test } from 'vitest';
import { describeEachStore } from '../backends.js';
import { clockAt, codeOf, playersWith, range } from '../helpers.js';

const schema = playersWith({
  stats: {
    counters: {
      xp: { periods: ['day', 'month'] },
      cash: { decimals: 2, ranked: true },
      lap: { rule: 'min', periods: ['day'] },
      limit: { initial: 5 },
    },
  },
  badges: { flags: ['a', 'b'] },
});
const setting = (id: string, set: Record<string, number | boolean>) => ({ type: 'player', id, set });

describeEachStore('find, count, summary and series', (store) => {
  async function fresh() {
    const book = await store.freshBook(schema, clockAt('2026-03-10T12:00Z').options);
    return { book, players: book.records('player') };
  }

  test('find lists ids in UTF-8 order, 100 at a time', async () => {
    const { book, players } = await fresh();
    const ids = ['10', '9', 'B', 'Z', '_z', 'a', ...range(100).map((index) => `p${100 + index}`), 'é', '～', '😀'];
    await book.apply(ids.toReversed().map((id) => setting(id, { 'stats.xp': 1 })));
    expect(await players.find()).toEqual(ids.slice(0, 100));
    expect(await players.find({}, { after: ids[99] })).toEqual(ids.slice(100));
    expect(await players.count()).toBe(ids.length);
  });

  test('a filter sees an unwritten value as its initial, but nobody wins by never playing', async () => {
    const { book, players } = await fresh();
    await book.apply([setting('racer', { 'stats.lap': 50, 'stats.xp': 9 }), setting('idle', { 'badges.a': true })]);
    expect(await players.find({ atMost: { 'stats.lap': 60 } })).toEqual(['racer']);
    expect(await players.find({ atLeast: { 'stats.limit': 5 } })).toEqual(['idle', 'racer']);
    expect(await players.find({ atMost: { 'stats.xp': 'stats.limit' } })).toEqual(['idle']);
    expect(await players.find({ any: ['badges'], none: ['badges.b'] })).toEqual(['idle']);
  });

  test('a threshold with decimals is met exactly', async () => {
    const { book, players } = await fresh();
    const amounts = [0.07, 0.29, 0.57, 1.1, 4.35];
    await book.apply(amounts.map((cash) => setting(String(cash), { 'stats.cash': cash })));
    for (const cash of amounts)
      expect(await players.find({ atLeast: { 'stats.cash': cash }, atMost: { 'stats.cash': cash } })).toEqual([
        `${cash}`,
      ]);
  });

  test('a filter may name thousands of values', async () => {
    const names = range(1500).map((index) => `n${index}`);
    const book = await store.freshBook(playersWith({ stats: { counters: names }, bits: { flags: names } }));
    await book.apply([setting('p1', { 'stats.n1499': 1, 'bits.n1499': true }), setting('p2', { 'stats.n0': 0 })]);
    expect(await book.records('player').find({ any: ['stats'] })).toEqual(['p1']);
    expect(await book.records('player').find({ none: ['bits'] })).toEqual(['p2']);
  });

  test('the summary of a number is over those who wrote it', async () => {
    const { book, players } = await fresh();
    expect(await players.summary('stats.cash')).toMatchObject({ count: 0, sum: 0, min: null, median: null });
    await book.apply(range(200).map((index) => setting(`p${index}`, { 'stats.cash': (index + 1) / 10 })));
    await players.set('idle', 'badges.a', true);
    const expected = { count: 200, sum: 2010, min: 0.1, max: 20, mean: 10.05, median: 10.05, p90: 18, p99: 19.8 };
    expect(await players.summary('stats.cash')).toEqual(expected);
    expect(await players.summary('stats.cash', { where: { atMost: { 'stats.cash': 0.3 } } })).toMatchObject({
      median: 0.2,
    });
    expect(await players.summary('badges.a')).toEqual({ count: 1, of: 201 });
  });

  test('a sum past 64 bits is still a number', async () => {
    const { book, players } = await fresh();
    await book.apply(range(4096).map((index) => setting(`p${index}`, { 'stats.xp': 2 ** 52 })));
    expect(await players.summary('stats.xp')).toMatchObject({ sum: 2 ** 64, mean: 2 ** 52 });
  });

  test('a series has one value a period, with gaps filled', async () => {
    const { players } = await fresh();
    await players.update('p1', { submit: { 'stats.xp': 2, 'stats.lap': 70 }, at: '2026-02-28T10:00Z' });
    await players.update('p2', { submit: { 'stats.xp': 3, 'stats.lap': 60 }, at: '2026-02-28T11:00Z' });
    await players.update('p1', { add: { 'stats.xp': 4 }, at: '2026-03-02T10:00Z' });
    const days = { every: 'day', from: '2026-02-28', to: '2026-03-02' } as const;
    const valuesOf = async (path: string, options: object) =>
      (await players.series(path, { ...days, ...options })).map(({ value }) => value);
    expect(await players.series('stats.xp', days)).toEqual([
      { period: '2026-02-28', value: 5 },
      { period: '2026-03-01', value: 0 },
      { period: '2026-03-02', value: 4 },
    ]);
    expect(await valuesOf('stats.xp', { id: 'p2' })).toEqual([3, 0, 0]);
    expect(await valuesOf('stats.lap', {})).toEqual([60, 0, 0]);
    expect(await valuesOf('stats.xp', { every: 'month' })).toEqual([5, 4]);
    expect(await players.series('stats.xp', { every: 'day' })).toHaveLength(30);
    expect(await codeOf(players.series('stats.xp', { ...days, from: '2026-04' }))).toBe('BAD_VALUE');
    expect(await codeOf(players.series('stats.xp', { every: 'week' }))).toBe('UNKNOWN_NAME');
  });
});

describeEachStore('a count over ranges too long to measure', (store) => {
  test('is right whichever the sample favours', async () => {
    const book = await store.freshBook({ records: { player: { badges: { flags: ['a', 'b', 'c'] } } } });
    const flagsOf = (index) => ({ 'badges.a': index % 11 > 0, 'badges.b': index % 7 > 0, 'badges.c': index % 2 > 0 });
    const all = Array.from({ length: 24_000 }, (_, index) => flagsOf(index));
    await book.apply(all.map((set, index) => ({ type: 'player', id: `p${index}`, set })));
    const expected = all.filter((set) => set['badges.a'] && set['badges.b'] && !set['badges.c']).length;
    for (const both of [
      ['badges.a', 'badges.b'],
      ['badges.b', 'badges.a'],
    ])
      expect(await book.records('player').count({ all: both, none: ['badges.c'] })).toBe(expected);
  });
});
