import { expect, test } from 'vitest';
import type { CounterOptions } from '@statbook/core';
import { histogram, report } from '@statbook/store/internal';
import { describeEachStore } from '../backends.js';
import { expectSound, playersWith, statsWith } from '../helpers.js';
import { bookAt, lines, march } from './setup.js';

describeEachStore('times and levels', (store) => {
  test('a mute ends by itself, even for a count that was asked before', async () => {
    const { players, clock } = await bookAt(store, statsWith({ mutedUntil: { type: 'time' } }), march(10));
    const mute = { set: { 'stats.mutedUntil': 'now+10m' }, key: 'mute' };
    await players.update('p', mute);
    for (let turn = 0; turn < 3; turn++)
      expect(await players.count({ atLeast: { 'stats.mutedUntil': 'now' } })).toBe(1);
    clock.advance(600_001);
    expect((await players.update('p', mute)).replayed).toBe(true);
    expect(await players.count({ atLeast: { 'stats.mutedUntil': 'now' } })).toBe(0);
    expect(await players.summary('stats.mutedUntil')).toMatchObject({
      sum: null,
      max: Date.parse(march(10)) + 600_000,
    });
  });

  test('the bins of a time begin at round times', async () => {
    const { book, players } = await bookAt(store, statsWith({ seen: { type: 'time' } }), march(10));
    for (const seen of ['now-2d', 'now+10m']) await players.set(seen, 'stats.seen', seen);
    const [first] = await report(book, 'player', histogram, 'stats.seen');
    expect(first).toEqual({ from: Date.parse(march(8)), to: Date.parse('2026-03-08T15:00Z'), count: 1 });
  });

  test('levels and roles are worked out when they are added or changed', async () => {
    const guilds = (properties: Record<string, CounterOptions>) =>
      playersWith({ guilds: { activities: 'open', properties: { xp: {}, ...properties } } });
    const ranks = (...thresholds: number[]) =>
      guilds({
        level: { levels: { of: 'xp', thresholds }, initial: 1, ranked: true },
        regular: { type: 'flag', unlock: { atLeast: { level: 3 } } },
      });
    const { players, reopen } = await bookAt(store, guilds({}), march(10));
    await players.update('p', { add: { 'guilds.a.xp': 99, 'guilds.b.xp': 250 } });
    const levelled = (await reopen(ranks(100, 250, 300))).records('player');
    expect(await levelled.get('p', 'guilds')).toEqual({
      a: { xp: 99, level: 1, regular: false },
      b: { xp: 250, level: 3, regular: true },
    });
    expect(lines(await levelled.top('guilds.*.level'))).toEqual(['1 p 4']);
    await levelled.set('p', 'guilds.b.regular', false);
    const book = await reopen(ranks(10, 1000));
    expect(await levelled.get('p', 'guilds.b.*')).toEqual({ xp: 250, level: 2, regular: false });
    await reopen(ranks(10, 20));
    expect(await levelled.get('p', 'guilds.a.*')).toEqual({ xp: 99, level: 3, regular: true });
    await expectSound(book);
  });

  test('a book is format 1 until its schema needs more', async () => {
    const { players, target, reopen } = await bookAt(store, statsWith({ xp: { periods: ['day'] } }), march(10));
    const query =
      store.name === 'SQLite'
        ? 'select user_version as format from pragma_user_version'
        : 'select format from statbook._format';
    await players.top('stats.xp@7days');
    expect(await store.sql(target, query)).toEqual([{ format: 1 }]);
    for (const xp of [{ cooldown: '1s' }, {}] as const) {
      await reopen(statsWith({ xp }));
      expect(await store.sql(target, query)).toEqual([{ format: 2 }]);
    }
  });
});
