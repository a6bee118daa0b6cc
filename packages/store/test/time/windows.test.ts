import { expect, test } from 'vitest';
import { describeEachStore } from '../backends.js';
import { codeOf, eventually, expectSound, playersWith, range, statsWith } from '../helpers.js';
import { bookAt, lines, march } from './setup.js';

describeEachStore('windows', (store) => {
  test.each([true, false])('a board of seven days moves with the clock (ranked: %s)', async (ranked) => {
    const schema = statsWith({ xp: { periods: ['hour', 'day', 'month'], keep: { hour: 200 }, ranked } });
    const { players, clock } = await bookAt(store, schema, march(10));
    for (const [id, day, xp] of [
      ['a', 3, 100],
      ['a', 4, 10],
      ['a', 10, 3],
      ['b', 10, 12],
      ['c', 1, 500],
    ] as const)
      await players.update(id, { add: { 'stats.xp': xp }, at: march(day) });
    const path = 'stats.xp@7days';
    expect(lines(await players.top(path))).toEqual(['1 a 13', '2 b 12']);
    expect(lines(await players.top('stats.xp@day-9..day-7'))).toEqual(['1 c 500', '2 a 100']);
    expect(await players.summary(path)).toMatchObject({ count: 2, sum: 25 });
    for (let turn = 0; turn < 3; turn++) expect(await players.count({ atLeast: { [path]: 13 } })).toBe(1);
    await players.add('b', 'stats.xp', 1);
    expect(await players.count({ atLeast: { [path]: 13 } })).toBe(2);
    clock.moveTo(march(11));
    expect(await players.count({ atLeast: { [path]: 13 } })).toBe(1);
    expect(await players.rank('a', path)).toEqual({ rank: 2, value: 3, of: 2 });
    expect(lines(await players.around('a', path, { among: ['a', 'c'] }))).toEqual(['1 a 3']);
    expect(await players.find({ none: [path] })).toEqual(['c']);
  });

  test('each rule folds alike in a read, a board and a filter', async () => {
    const day = { periods: ['day'] } as const;
    const properties = {
      lap: { rule: 'min', ranked: true, ...day },
      mood: { rule: 'last', ...day },
      wins: day,
      played: day,
      rate: { ratio: ['wins', 'played'], decimals: 2 },
    } as const;
    const { players } = await bookAt(store, playersWith({ games: { activities: 'open', properties } }), march(10));
    for (const [at, lap, mood, wins, played] of [
      [10, 64, 1, 0, 7],
      [8, 61, 9, 1, 1],
    ] as const) {
      const submit = { 'games.x.lap': lap, 'games.x.mood': mood, 'games.x.wins': wins, 'games.x.played': played };
      await players.update('a', { submit, at: march(at) });
    }
    const row = { lap: 61, mood: 1, wins: 1, played: 8, rate: 0.13 };
    expect(await players.get('a', 'games@7days')).toEqual({ x: row });
    for (const [name, value] of Object.entries(row)) {
      for (const path of [`games.x.${name}@7days`, `games.*.${name}@2026-03-01..2026-12-31`]) {
        expect([await players.get('a', path), lines(await players.top(path))]).toEqual([value, [`1 a ${value}`]]);
        expect(await players.find({ atLeast: { [path]: value }, atMost: { [path]: value } })).toEqual(['a']);
      }
    }
    expect([await players.count({ all: ['games@7days'] }), await players.count({ all: ['games@2days'] })]).toEqual([
      1, 0,
    ]);
  });

  test('a quota frees up hour by hour, and calls in flight cannot pass it', async () => {
    const schema = statsWith({ calls: { periods: ['hour'], keep: { hour: 48 } } }, { timeZone: 'Asia/Kolkata' });
    const { players, clock } = await bookAt(store, schema, '2026-03-10T08:59Z');
    const call = () =>
      players.update('t', { add: { 'stats.calls': 1 }, ensure: { atMost: { 'stats.calls@24hours': 3 } } });
    const allowed = async () =>
      (await Promise.allSettled(range(5).map(call))).filter(({ status }) => status === 'fulfilled').length;
    expect(await allowed()).toBe(3);
    clock.moveTo('2026-03-11T07:59Z');
    expect(await allowed()).toBe(0);
    clock.moveTo('2026-03-11T08:00Z');
    expect(await allowed()).toBe(3);
  });

  test('one that reaches past keep is refused wherever it is read', async () => {
    const { players } = await bookAt(store, statsWith({ xp: { periods: ['day'], keep: { day: 7 } } }), march(10));
    const path = 'stats.xp@8days';
    const atLeast = { [path]: 1 };
    const calls = [
      () => players.get('a', path),
      () => players.top(path),
      () => players.summary(path),
      () => players.count({ atLeast }),
      () => players.find({ any: [path] }),
      () => players.top('stats.xp', { where: { atLeast } }),
      () => players.update('a', { add: { 'stats.xp': 1 }, at: march(9), if: { atMost: { 'stats.xp@7days': 1 } } }),
    ];
    for (const call of calls) expect(await codeOf(call())).toBe('OUT_OF_RANGE');
  });

  test('a series by the hour starts at midnight in the zone', async () => {
    const schema = statsWith({ xp: { periods: ['hour'], keep: { hour: 48 } } }, { timeZone: 'Europe/Rome' });
    const { players } = await bookAt(store, schema, '2026-03-29T20:00Z');
    await players.add('a', 'stats.xp', 4);
    const points = await players.series('stats.xp', { every: 'hour', from: '2026-03-29', to: '2026-03-29' });
    expect([points.length, points[0]?.period, points.at(-2)]).toEqual([
      23,
      '2026-03-28T23Z',
      { period: '2026-03-29T20Z', value: 4 },
    ]);
    expect(await players.series('stats.xp', { every: 'hour', from: 'now-2h', to: 'hour-1' })).toMatchObject([
      { period: '2026-03-29T18Z' },
      { period: '2026-03-29T19Z' },
    ]);
  });

  test('a book with minutes stops growing', async () => {
    const schema = statsWith({ calls: { periods: ['minute'], keep: { minute: 5 } } });
    const { book, players, clock, target } = await bookAt(store, schema, march(10));
    for (let turn = 0; turn < 90; turn++) {
      await players.add('a', 'stats.calls', 1);
      await book.apply([]);
      clock.advance(60_000);
    }
    const view = store.name === 'SQLite' ? 'statbook_values' : 'statbook.statbook_values';
    await eventually(async () => expect((await store.sql(target, `select 1 from ${view}`)).length).toBeLessThan(20));
    await expectSound(book);
  });

  test('a commit to a period that only one part of a ratio keeps leaves the book sound if the clock goes back', async () => {
    const schema = statsWith({
      kills: { periods: ['day'], keep: { day: 1 } },
      lives: { periods: ['day'] },
      rate: { ratio: ['kills', 'lives'] },
    });
    const { book, players, clock } = await bookAt(store, schema, march(10));
    const record = await players.checkout('a');
    record.set('stats.lives@day-1', 2);
    record.add('stats.lives', 1);
    clock.moveTo(march(11));
    await players.commit(record);
    clock.moveTo(march(9));
    await expectSound(book);
  });

  test('a commit of floats writes no period that has expired since its step', async () => {
    const schema = statsWith({
      load: { type: 'float', periods: ['day'], keep: { day: 1 } },
      other: { periods: ['day'], keep: { day: 1 } },
    });
    const { players, clock } = await bookAt(store, schema, march(10));
    const record = await players.checkout('a');
    record.add('stats.load', 0.5);
    clock.moveTo(march(11));
    await players.add('a', 'stats.other', 1);
    expect((await players.commit(record)).changes).toEqual([{ path: 'stats.load', before: 0, after: 0.5 }]);
  });

  test("a ratio's period past `keep` reads as unwritten in a query, though one part still has it", async () => {
    const schema = statsWith({
      kills: { periods: ['day'], keep: { day: 1 } },
      lives: { rule: 'last', periods: ['day'], initial: 1 },
      rate: { ratio: ['kills', 'lives'] },
    });
    const { players } = await bookAt(store, schema, march(10));
    await players.update('a', { submit: { 'stats.lives': 3 }, at: march(5) });
    expect(await players.find({ atMost: { 'stats.rate@day-5': 0 } })).toEqual(['a']);
  });
});
