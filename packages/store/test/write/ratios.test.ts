import { expect, test } from 'vitest';
import { describeEachStore, openForTest } from '../backends.js';
import { codeOf, expectSound, playersWith, statsWith } from '../helpers.js';

const quota = playersWith({
  stats: {
    counters: { used: { initial: 10 }, limit: { initial: 20 }, load: { ratio: ['used', 'limit'], ranked: true } },
  },
  badges: { flags: { light: { unlock: { atMost: { 'stats.load': 0.6 } } } } },
});
const aim = statsWith({ hits: {}, shots: {}, aim: { ratio: ['hits', 'shots'], decimals: 2 } });

describeEachStore('ratios', (store) => {
  test('a denominator that is written as 0 is 0 in every answer, whatever its initial', async () => {
    const players = (await store.freshBook(quota)).records('player');
    await Promise.all(['fresh', 'zero'].map((id) => players.update(id, { label: id })));
    const filters = [
      { atMost: { 'stats.load': 1 } },
      { all: ['stats.load'] },
      { atLeast: { 'stats.used': 'stats.load' } },
    ];
    const counts = () => Promise.all(filters.map((filter) => players.count(filter)));
    // Asked again, a count is kept and follows the feed.
    expect([await counts(), await counts()]).toEqual([0, 1].map(() => [2, 2, 2]));

    await players.set('zero', 'stats.limit', 0);
    expect(await counts()).toEqual([1, 1, 1]);
    for (const filter of filters) expect(await players.find(filter)).toEqual(['fresh']);
    expect(await players.find({ none: ['stats.load'] })).toEqual(['zero']);
    expect([await players.get('fresh', 'stats.load'), await players.get('zero', 'stats.load')]).toEqual([0.5, 0]);
    expect(await players.get('zero')).toEqual({ stats: { used: 10, limit: 0, load: 0 }, badges: { light: false } });
    const use = players.update('zero', { add: { 'stats.used': 5000 }, ensure: { atMost: { 'stats.load': 1 } } });
    expect(await codeOf(use)).toBe('CONDITION_FAILED');

    await players.reset('zero', 'stats.limit');
    expect([await players.get('zero', 'stats.load'), await counts()]).toEqual([0.5, [2, 2, 2]]);
  });

  test('a ratio that was stored as its float rounds is no damage, and the next write puts it right', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema: aim });
    const players = book.records('player');
    await players.update('p1', { add: { 'stats.hits': 29, 'stats.shots': 200 } });
    await store.sql(target, 'update _cells set value = 0.13 where value = 0.15');
    expect(await book.check()).toMatchObject({ ok: false });
    await store.sql(target, 'update _cells set value = 0.14 where value = 0.13');
    await expectSound(book);
    await players.add('p1', 'stats.hits', 0);
    expect(await players.get('p1', 'stats.aim')).toBe(0.15);
  });
});
