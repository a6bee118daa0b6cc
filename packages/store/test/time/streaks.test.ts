import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { CounterOptions, MatrixDefinition } from '@statbook/core';
import { load, save } from '../../src/files/index.js';
import { describeEachStore, freshFolder } from '../backends.js';
import { eventsOf, eventually, expectSound, playersWith, statsWith } from '../helpers.js';
import { bookAt, lines, march } from './setup.js';

const streaks = (xp: CounterOptions = {}, atLeast?: number): Record<string, CounterOptions> => ({
  xp: { periods: ['day', 'week'], ...xp },
  run: { streak: { of: 'xp', every: 'day', ...(atLeast && { atLeast }) }, ranked: true },
  best: { streak: { of: 'xp', every: 'day', best: true }, ranked: true },
  flame: { levels: { of: 'run', thresholds: [2, 3] } },
});

describeEachStore('streaks', (store) => {
  async function playedOn(days: readonly number[], xp?: CounterOptions) {
    const made = await bookAt(store, statsWith(streaks(xp)), march(1));
    for (const day of days) {
      made.clock.moveTo(march(day));
      await made.players.add('a', 'stats.xp', 1);
    }
    const both = async (players = made.players) => [
      await players.get('a', 'stats.run'),
      await players.get('a', 'stats.best'),
    ];
    return { ...made, both };
  }

  test('one lives through the next day, and lapses from every answer with no write', async () => {
    const { players, clock } = await playedOn([1, 2, 3]);
    await players.add('b', 'stats.xp', 1);
    clock.moveTo(march(4));
    await players.add('b', 'stats.xp', 1);
    const answers = async () => [
      await players.get('a'),
      lines(await players.top('stats.run')),
      lines(await players.top('stats.flame')),
      await players.rank('b', 'stats.run'),
      await players.count({ atLeast: { 'stats.run': 2 } }),
      await players.find({ atLeast: { 'stats.flame': 2 } }),
    ];
    for (let turn = 0; turn < 3; turn++)
      expect(await answers()).toEqual([
        { stats: { xp: 3, run: 3, best: 3, flame: 2 } },
        ['1 a 3', '2 b 2'],
        ['1 a 2', '2 b 1'],
        { rank: 2, value: 2, of: 2 },
        2,
        ['a'],
      ]);
    clock.moveTo(march(5));
    expect(await answers()).toEqual([
      { stats: { xp: 3, run: 0, best: 3, flame: 0 } },
      ['1 b 2'],
      ['1 b 1'],
      { rank: 1, value: 2, of: 1 },
      1,
      [],
    ]);
  });

  test('a late event joins two runs, and watchers hear it as the caller does', async () => {
    const { book, players, both } = await playedOn([1, 2, 3, 4, 5, 6, 7, 8, 10, 11], { keep: { day: 5 } });
    expect(await both()).toEqual([2, 8]);
    const events = await eventsOf(book);
    const { changes } = await players.update('a', { add: { 'stats.xp': 1 }, at: march(9) });
    expect(changes.slice(-3)).toEqual([
      { path: 'stats.best', before: 8, after: 11 },
      { path: 'stats.run', before: 2, after: 11 },
      { path: 'stats.flame', before: 1, after: 2 },
    ]);
    await eventually(() => expect(events).toMatchObject([{ changes }]));
    await players.reset('a', 'stats.xp@day-1');
    expect(await both()).toEqual([1, 9]);
    await expectSound(book);
    await players.reset('a', 'stats@*');
    expect(await both()).toEqual([0, 0]);
  });

  test('days that were written ahead count once they have come', async () => {
    const { players, clock } = await playedOn([1]);
    for (const day of [2, 3, 5]) await players.update('a', { add: { 'stats.xp': 1 }, at: march(day) });
    for (const [day, run] of [
      [1, 1],
      [2, 2],
      [4, 3],
      [5, 1],
    ] as const) {
      clock.moveTo(march(day));
      expect(await players.get('a', 'stats.run')).toBe(run);
      expect(lines(await players.top('stats.run'))).toEqual([`1 a ${run}`]);
      expect(await players.count({ atMost: { 'stats.run': run }, all: ['stats.run'] })).toBe(1);
    }
  });

  test("the roll-up is the highest of the activities' streaks", async () => {
    const schema = playersWith({ habits: { activities: 'open', properties: streaks() } });
    const { book, players, clock } = await bookAt(store, schema, march(4));
    for (const [habit, day] of [
      ['read', 1],
      ['read', 2],
      ['read', 3],
      ['swim', 3],
      ['swim', 4],
    ] as const)
      await players.update('a', { add: { [`habits.${habit}.xp`]: 1 }, at: march(day) });
    const answers = async () => [await players.get('a', 'habits.*.run'), lines(await players.top('habits.*.run'))];
    expect(await answers()).toEqual([3, ['1 a 3']]);
    clock.moveTo(march(5));
    expect(await answers()).toEqual([2, ['1 a 2']]);
    await expectSound(book);
  });

  test.each(['json', 'xml'])('a save as %s holds a run that is longer than keep', async (format) => {
    const { book, both } = await playedOn([1, 2, 3, 4, 6, 7], { keep: { day: 1 } });
    const file = join(freshFolder(), `book.${format}`);
    const saved = await save(book, file);
    const copy = await bookAt(store, statsWith(streaks({ keep: { day: 1 } })), march(7));
    expect(await load(copy.book, file)).toEqual(saved);
    expect(await both(copy.players)).toEqual([2, 4]);
    await expectSound(copy.book);
  });

  test('a longer keep, and a late event in a day that it had dropped, leave a run whole', async () => {
    const { players, clock, reopen } = await bookAt(store, statsWith(streaks({ keep: { day: 2 } }, 5)), march(1));
    for (let day = 1; day <= 10; day++) {
      clock.moveTo(march(day));
      await players.add('a', 'stats.xp', 5);
    }
    const book = await reopen(statsWith(streaks({ keep: { day: 30 } }, 5)));
    await players.update('a', { add: { 'stats.xp': 1 }, at: march(5) });
    await expectSound(book);
    const file = join(freshFolder(), 'book.json');
    await save(book, file);
    await load(book, file, { replace: true });
    expect(await players.get('a', 'stats')).toMatchObject({ run: 10, best: 10 });
  });

  test('two activities that a rename folds share their runs, but for a day on which they cancel out', async () => {
    const habits = (activities: MatrixDefinition['activities']) =>
      playersWith({ habits: { activities, properties: streaks() } });
    const { players, reopen } = await bookAt(store, habits('open'), march(5));
    for (const [habit, day, xp] of [
      ['old', 1, 1],
      ['new', 2, 1],
      ['old', 2, -1],
      ['new', 3, 1],
      ['old', 4, 1],
      ['new', 5, 1],
    ] as const)
      await players.update('a', { add: { [`habits.${habit}.xp`]: xp }, at: march(day) });
    await expectSound(await reopen(habits({ new: { was: ['old'] } })));
    expect(await players.get('a', 'habits.new.*')).toMatchObject({ run: 3, best: 3 });
  });

  test('a streak is filled in when it is added, kept through a rename, and counted again when it changes', async () => {
    const { players, reopen } = await bookAt(store, statsWith({ xp: { periods: ['day', 'week'] } }), march(5));
    for (const day of [1, 2, 4, 5]) await players.update('a', { add: { 'stats.xp': day }, at: march(day) });
    const runUnder = async (counters: Record<string, CounterOptions>) => {
      const book = await reopen(statsWith(counters));
      await expectSound(book);
      return book.records('player').get('a', 'stats.run');
    };
    expect(await runUnder(streaks())).toBe(2);
    expect(await runUnder(streaks({}, 5))).toBe(1);
    expect(
      await runUnder({ points: { periods: ['day'], was: ['xp'] }, run: { streak: { of: 'points', every: 'day' } } }),
    ).toBe(2);
  });
});
