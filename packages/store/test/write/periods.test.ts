import { expect, test } from 'vitest';
import { describeEachStore, openForTest } from '../backends.js';
import { clockAt, codeOf, DAY_MS, eventually, expectSound, playersWith, range, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';

const xp = { periods: ['day', 'month'], ranked: true } as const;

describeEachStore('periods', (store) => {
  test("periods begin in the book's zone, whatever the host's", async () => {
    const target = await store.freshTarget();
    const players = (await openForTest(target, { schema: statsWith({ xp }) })).records('player');
    for (const TZ of ['Asia/Tokyo', 'America/Los_Angeles']) {
      const user = await userOf(target, {}, { env: { TZ } });
      await user.call('setClock', Date.parse('2026-01-31T23:30Z'));
      await user.call('players', 'add', 'p1', 'stats.xp', 1);
    }
    expect([await players.get('p1', 'stats.xp@2026-01'), await players.get('p1', 'stats.xp@2026-01-31')]).toEqual([
      2, 2,
    ]);
  });

  test('the day on which the clocks go back has 25 hours', async () => {
    const players = (await store.freshBook(statsWith({ xp }, { timeZone: 'America/New_York' }))).records('player');
    for (const at of ['2026-11-01T04:30Z', '2026-11-02T04:30Z'])
      await players.update('p1', { add: { 'stats.xp': 1 }, at });
    expect(await players.get('p1', 'stats.xp@2026-11-01')).toBe(2);
  });

  test('a new day starts unwritten, though nothing ran at midnight', async () => {
    const clock = clockAt('2026-03-01T12:00Z');
    const players = (await store.freshBook(statsWith({ xp }), clock.options)).records('player');
    await players.add('p1', 'stats.xp', 5);
    for (let asked = 0; asked < 3; asked++)
      expect(await players.rank('p1', 'stats.xp@day')).toMatchObject({ value: 5 });
    clock.moveTo('2026-03-05T00:00Z');
    expect([await players.top('stats.xp@day'), await players.rank('p1', 'stats.xp@day')]).toEqual([[], null]);
    await players.add('p1', 'stats.xp', 1);
    expect([await players.get('p1', 'stats.xp@day'), await players.get('p1', 'stats.xp@2026-03-01')]).toEqual([1, 5]);
  });

  test('a period past "keep" is gone from every answer before it has been swept away', async () => {
    const clock = clockAt('2026-03-01T12:00Z');
    const players = (await store.freshBook(statsWith({ xp: { ...xp, keep: { day: 2 } } }), clock.options)).records(
      'player',
    );
    await Promise.all(['p1', 'p2'].map((id) => players.add(id, 'stats.xp', 5)));
    const path = 'stats.xp@2026-03-01';
    clock.advance(DAY_MS);
    expect(await players.get('p1', path)).toBe(5);
    clock.advance(DAY_MS);
    expect([await players.get('p1', path), await players.top(path), await players.find({ all: [path] })]).toEqual([
      0,
      [],
      [],
    ]);
    const results = await Promise.all([players.reset('p1', 'stats.xp@*'), players.delete('p2')]);
    for (const { changes } of results)
      expect(changes.map((change) => change.path)).toEqual(['stats.xp', 'stats.xp@2026-03']);
  });

  test('a period past "keep" is unknown: it passes no condition, and fires no unlock', async () => {
    const schema = playersWith({
      stats: { counters: { calls: { periods: ['day'], keep: { day: 7 } } } },
      badges: { flags: { quiet: { unlock: { atLeast: { 'stats.calls': 1 }, atMost: { 'stats.calls@day': 100 } } } } },
    });
    const players = (await store.freshBook(schema, clockAt('2026-03-20T12:00Z').options)).records('player');
    const late = { add: { 'stats.calls': 5000 }, at: '2026-03-13T12:00Z' };
    for (const update of [
      { ...late, ensure: { atMost: { 'stats.calls@day': 100 } } },
      { ...late, if: { none: ['stats@day'] } },
      { if: { atLeast: { 'stats.calls': 'stats.calls@2026-03-13' } } },
    ])
      expect(await codeOf(players.update('p1', update))).toBe('OUT_OF_RANGE');
    expect((await players.update('p1', late)).changes).toEqual([{ path: 'stats.calls', before: 0, after: 5000 }]);

    await players.update('p1', { add: { 'stats.calls': 1 }, at: '2026-03-14', ensure: { all: ['stats.calls@day'] } });
    expect(await players.get('p1', 'badges.quiet')).toBe(true);
  });

  test('an unlock on a period fires only when that very period is touched', async () => {
    const schema = playersWith({
      stats: { counters: { xp: { periods: ['day', 'week'] } } },
      badges: {
        flags: {
          star: { unlock: { atLeast: { 'stats.xp@week': 100 } } },
          veteran: { unlock: { atLeast: { 'stats.xp': 100 } } },
        },
      },
    });
    const players = (await store.freshBook(schema, clockAt('2026-03-20T12:00Z').options)).records('player');
    await players.add('p1', 'stats.xp', 500);
    await players.reset('p1', 'badges');
    await players.update('p1', { set: { 'stats.xp@day': 1, 'stats.xp@2026-W01': 900 } });
    expect(await players.get('p1', 'badges')).toEqual({ star: false, veteran: false });
    await players.reset('p1', 'stats.xp');
    expect(await players.get('p1', 'badges.star')).toBe(false);
    await players.set('p1', 'stats.xp@2026-W12', 100);
    expect(await players.get('p1', 'badges')).toEqual({ star: true, veteran: false });
  });

  test('writes sweep away old periods, keys and feed rows, and nothing else', async () => {
    const clock = clockAt('2026-03-01T12:00Z');
    const target = await store.freshTarget();
    const schema = playersWith({
      stats: { counters: { xp: { ...xp, keep: { day: 9 } }, forever: { periods: ['day'] } } },
      games: { activities: 'open', properties: { plays: { periods: ['day'], keep: { day: 1 } } } },
    });
    const book = await openForTest(target, { schema, ...clock.options });
    const add = { 'stats.xp': 1, 'stats.forever': 1, 'games.maze.plays': 1 };
    await book.apply(range(600).map((index) => ({ type: 'player', id: `p${index}`, key: 'first', add })));
    const countOf = async (rows: string) => Number((await store.sql(target, `select count(*) as n from ${rows}`))[0].n);
    const firstDay = "statbook_values where period = '2026-03-01'";

    for (const [days, valuesLeft] of [
      [8, 2],
      [1, 1],
    ]) {
      clock.advance(days * DAY_MS);
      await eventually(async () => {
        clock.advance(60_000);
        await book.records('player').add('p0', 'stats.xp', 1);
        expect([await countOf(firstDay), await countOf('_keys')]).toEqual([600 * valuesLeft, 0]);
      });
    }
    expect(await countOf("_feed where entries like '%p599%'")).toBe(0);
    expect(await book.records('player').summary('stats.xp@2026-03')).toMatchObject({ count: 600 });
    await expectSound(book);
  });
});
