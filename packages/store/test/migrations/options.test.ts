import { expect, test } from 'vitest';
import type { CounterOptions } from '@statbook/core';
import { describeEachStore } from '../backends.js';
import { codeOf, refusalOf } from '../helpers.js';
import { evolving } from './evolving.js';

const stats = (counters: Record<string, CounterOptions>) => ({ stats: { counters } });

const CONFLICTS: [CounterOptions, CounterOptions, RegExp][] = [
  [{ decimals: 2 }, { decimals: 1 }, /it has 2 decimals, not 1/],
  [{}, { type: 'float' }, /it is an exact number, not a float/],
  [{}, { ratio: ['other', 'other'] }, /not a ratio/],
  [{}, { rule: 'max' }, /its rule is "sum", not "max"/],
  [{}, { max: 9 }, /"p1" has 10000000, which is outside the new bounds/],
  [{ min: 0 }, { min: 2e7, initial: 2e7, clamp: true }, /outside the new bounds/],
  [{}, { decimals: 9 }, /too large for so many decimals/],
];

describeEachStore('changed options', (store) => {
  test.each(CONFLICTS)('%j to %j is refused whole while there are values', async (from, to, reason) => {
    const { book, players, reopen, apply } = await evolving(store, stats({ other: {}, xp: from }), {
      set: { 'stats.xp': 1e7, 'stats.other': 1 },
    });
    const stored = await book.schema();
    const next = stats({ added: {}, other: { decimals: 1 }, xp: to });
    for (const change of [reopen, apply]) {
      const refusal = await refusalOf(change(next));
      expect(refusal).toMatchObject({
        code: 'SCHEMA_CONFLICT',
        path: 'player.stats.xp',
        message: expect.stringMatching(reason),
      });
    }
    expect([await book.schema(), await players.get('p1')]).toEqual([stored, { stats: { other: 1, xp: 1e7 } }]);
    await players.reset('p1', 'stats.xp');
    await reopen(next);
  });

  test('a group cannot become another kind while it has values', async () => {
    const { players, reopen, apply } = await evolving(store, stats({ xp: {} }), { add: { 'stats.xp': 1 } });
    for (const change of [reopen, apply])
      for (const group of [{ flags: ['xp'] }, { activities: ['a'], properties: ['xp'] }])
        expect(await codeOf(change({ stats: group }))).toBe('SCHEMA_CONFLICT');
    await players.reset('p1', 'stats');
    await apply({ stats: { flags: ['xp'] } });
    expect(await players.get('p1')).toEqual({ stats: { xp: false } });
  });

  test('the zone can change only while no period is written', async () => {
    const groups = stats({ xp: { periods: ['day'] } });
    const { players, reopen } = await evolving(store, groups, { set: { 'stats.xp': 1 } });
    await reopen(groups, { timeZone: 'Pacific/Kiritimati' });
    await players.add('p1', 'stats.xp', 1);
    expect(await players.get('p1', 'stats.xp@2026-03-11')).toBe(1);
    expect(await codeOf(reopen(groups, { timeZone: 'UTC' }))).toBe('SCHEMA_CONFLICT');
  });

  test('flags cannot become exclusive while a subject has two of them', async () => {
    const { players, reopen } = await evolving(
      store,
      { team: { flags: ['a', 'b'] } },
      { set: { 'team.a': true, 'team.b': true } },
    );
    const next = { team: { flags: ['a', 'b'], exclusive: { side: ['a', 'b'] } } };
    expect(await codeOf(reopen(next))).toBe('SCHEMA_CONFLICT');
    await players.set('p1', 'team.a', false);
    expect(await (await reopen(next)).get('p1', 'team.side')).toBe('b');
  });

  test('more decimals keep values, periods, roll-ups and history', async () => {
    const games = (decimals: number) =>
      ({
        games: {
          activities: 'open',
          properties: { cash: { decimals, ranked: true, history: true, periods: ['day'] } },
        },
      }) as const;
    const { players, reopen } = await evolving(store, games(1), { add: { 'games.maze.cash': 1.1 } });
    await reopen(games(3));
    await players.add('p1', 'games.maze.cash', 0.001);
    expect(await players.top('games.*.cash@day')).toMatchObject([{ value: 1.101 }]);
    expect((await players.history('p1')).map(({ after }) => after)).toEqual([1.101, 1.1]);
  });

  test('"ranked" comes and goes, and ties keep their order', async () => {
    const { players, reopen } = await evolving(store, stats({ xp: {} }), { add: { 'stats.xp': 5 } });
    await players.add('a', 'stats.xp', 5);
    for (const ranked of [true, false, true]) {
      await reopen(stats({ xp: { ranked } }));
      expect((await players.top('stats.xp')).map(({ id }) => id)).toEqual(['p1', 'a']);
    }
  });

  test('a new period starts empty', async () => {
    const { players, reopen } = await evolving(store, stats({ xp: {} }), { add: { 'stats.xp': 5 } });
    await reopen(stats({ xp: { periods: ['year'] } }));
    expect(await players.top('stats.xp@year')).toEqual([]);
  });

  test('a new ratio is filled in, and follows the periods of its parts', async () => {
    const daily = { periods: ['day'] } as const;
    const rate = { ratio: ['wins', 'played'], ranked: true } as const;
    const { players, apply } = await evolving(store, stats({ wins: {}, played: daily }), {
      add: { 'stats.wins': 1, 'stats.played': 4 },
    });
    await apply(stats({ wins: {}, played: daily, rate }));
    expect(await players.top('stats.rate')).toMatchObject([{ value: 0.25 }]);
    await apply(stats({ wins: daily, played: daily, rate }));
    await players.add('p1', 'stats.wins', 1);
    await apply(stats({ wins: {}, played: daily, rate }));
    await players.add('p1', 'stats.played', 4);
    await apply(stats({ wins: daily, played: daily, rate }));
    expect(await players.get('p1', 'stats.rate@day')).toBe(0.125);
  });

  test('a new or changed unlock is filled in, and cascades', async () => {
    const badges = (xp: number) => ({
      badges: {
        flags: { legend: { unlock: { all: ['badges.pro'] } }, pro: { unlock: { atLeast: { 'stats.xp': xp } } } },
      },
    });
    const { players, reopen } = await evolving(store, stats({ xp: {} }), { add: { 'stats.xp': 10 } });
    await players.add('p2', 'stats.xp', 5);
    for (const [xp, holders] of [
      [10, ['p1']],
      [5, ['p1', 'p2']],
      [99, ['p1', 'p2']],
    ] as const) {
      await reopen({ ...stats({ xp: {} }), ...badges(xp) });
      expect(await players.find({ all: ['badges'] })).toEqual(holders);
    }
  });
});
