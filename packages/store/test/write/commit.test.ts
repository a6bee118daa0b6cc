import { expect, test } from 'vitest';
import type { StatRecord } from '@statbook/core';
import { describeEachStore, openForTest } from '../backends.js';
import {
  clockAt,
  codeOf,
  DAY_MS,
  eventsOf,
  eventually,
  expectSound,
  playersWith,
  range,
  statsWith,
} from '../helpers.js';

const schema = playersWith({
  stats: {
    counters: {
      coins: { min: 0, ranked: true },
      best: { rule: 'max' },
      xp: { maxChange: 5, periods: ['day', 'week'], keep: { day: 1 } },
      health: { initial: 10, min: 0, max: 10, clamp: true, periods: ['week'] },
      km: { type: 'float', periods: ['week'] },
      serial: { once: true },
      gems: { history: true },
    },
  },
  games: { activities: 'open', properties: { level: { rule: 'last' } } },
  badges: {
    flags: {
      rich: { unlock: { atLeast: { 'stats.coins': 100 } } },
      keen: { unlock: { atLeast: { 'stats.xp@day': 8 } } },
    },
  },
});

const MATCHES: Record<string, (record: StatRecord) => unknown> = {
  'an unlock that was earned and then spent': (record) => [150, -120].map((coins) => record.add('stats.coins', coins)),
  'small steps that pass maxChange together': (record) => range(6).map(() => record.add('stats.xp', 1)),
  'a reset of a period between two adds': (record) => [
    record.add('stats.km', 4),
    record.reset('stats.km@week'),
    record.add('stats.km', 2),
  ],
  'a set after an add, which keeps its period': (record) => [record.add('stats.xp', 4), record.set('stats.xp', 1)],
  'a clamp that is met on the way': (record) => [-15, 4, 9, -1].map((amount) => record.add('stats.health', amount)),
  'the last of several activities': (record) =>
    ['b', 'a', 'c', 'a'].map((game) => record.submit(`games.${game}.level`, game.charCodeAt(0))),
  'floats, to the last digit': (record) => range(1000).map((step) => record.add('stats.km', step % 3 ? 0.1 : -0.07)),
  'adds that together span more than 2^53': (record) => [
    record.set('stats.gems', -Number.MAX_SAFE_INTEGER),
    record.add('stats.gems', Number.MAX_SAFE_INTEGER),
    record.add('stats.gems', Number.MAX_SAFE_INTEGER - 1),
  ],
  'a revoked unlock': (record) => [record.add('stats.coins', 150), record.set('badges.rich', false)],
};

describeEachStore('checkout and commit', (store) => {
  async function fresh(clock = clockAt('2026-03-04T23:00Z')) {
    const book = await store.freshBook(schema, clock.options);
    const players = book.records('player');
    const balances = async (...ids: string[]) => Promise.all(ids.map((id) => players.get(id, 'stats.coins')));
    return { book, players, balances, clock };
  }

  test.each(Object.entries(MATCHES))('the book equals the record after %s', async (_, play) => {
    const { book, players } = await fresh();
    await players.update('p1', { add: { 'stats.km': 1000.3 }, at: '2026-01-01' });
    const record = await players.checkout('p1');
    play(record);
    await players.commit(record);
    expect((await players.checkout('p1')).toJSON()).toEqual(record.toJSON());
    expect(await players.get('p1', 'games.*.level')).toBe(record.get('games.*.level'));
    await expectSound(book);
  });

  test("a record's writes come after the stored ones, even those of a later clock", async () => {
    const { players, clock } = await fresh(clockAt('2100-01-01T12:00Z'));
    await players.submit('p1', 'games.b.level', 1);
    clock.advance(-60_000);
    const record = await players.checkout('p1');
    record.submit('games.a.level', 2);
    record.submit('games.c.level', 3);
    record.reset('games.c.level');
    expect(record.get('games.*.level')).toBe(2);
  });

  test('a checked-out record counts in memory, and commit applies what was done to the values of that moment', async () => {
    const { players } = await fresh();
    await players.update('p1', { add: { 'stats.coins': 10 }, submit: { 'stats.best': 5 } });
    const record = await players.checkout('p1');
    range(50).forEach(() => record.add('stats.coins', 1));
    record.submit('stats.best', 7);
    expect([record.get('stats.coins'), await players.get('p1', 'stats.coins')]).toEqual([60, 10]);

    await players.update('p1', { add: { 'stats.coins': 45 }, submit: { 'stats.best': 9 } });
    expect((await players.commit(record)).changes).toEqual([
      { path: 'stats.coins', before: 55, after: 105 },
      { path: 'badges.rich', before: false, after: true },
    ]);
    expect((await players.commit(record)).changes).toEqual([]);
  });

  test('a refused commit changes nothing, and the record keeps its work for another try', async () => {
    const { players, balances } = await fresh();
    await players.add('p1', 'stats.coins', 10);
    const record = await players.checkout('p1');
    record.add('stats.coins', -7);
    await players.add('p1', 'stats.coins', -7);
    expect(await codeOf(players.commit(record))).toBe('OUT_OF_RANGE');
    await players.add('p1', 'stats.coins', 20);
    expect(await codeOf(players.commit(record, { if: { all: ['badges.rich'] } }))).toBe('CONDITION_FAILED');
    expect(await codeOf(players.commit(record, { ensure: { atLeast: { 'stats.coins': 17 } } }))).toBe(
      'CONDITION_FAILED',
    );
    await players.commit(record);
    expect(await balances('p1')).toEqual([16]);
  });

  test('a commit with a key counts once, however often it is sent', async () => {
    const { players, balances } = await fresh();
    const [record, twin] = await Promise.all([players.checkout('p1'), players.checkout('p1')]);
    for (const each of [record, twin]) each.add('stats.coins', 3);
    const first = await players.commit(record, { key: 'match-1' });
    expect(await players.commit(record, { key: 'match-1' })).toEqual({ ...first, replayed: true });
    expect(await players.commit(twin, { key: 'match-1' })).toEqual({ ...first, replayed: true });
    expect(await balances('p1')).toEqual([3]);
  });

  test('commit takes only a record that the same book checked out', async () => {
    const [{ players }, other] = [await fresh(), await fresh()];
    const record = await players.checkout('p1');
    expect(await codeOf(other.players.commit(record))).toBe('USAGE');
    expect(await codeOf(players.commit(record.clone()))).toBe('USAGE');
  });

  test('each step is judged on the stored values, with its own force and conditions', async () => {
    const { players, balances } = await fresh();
    await players.add('p1', 'stats.coins', 10);
    const [forced, dipping, guarded] = await Promise.all(range(3).map(() => players.checkout('p1')));
    forced.update({ add: { 'stats.xp': 50 }, force: true });
    forced.set('stats.serial', 2);
    for (const amount of [-10, 10]) dipping.add('stats.coins', amount);
    guarded.update({ if: { atLeast: { 'stats.coins': 10 } }, add: { 'stats.gems': 1 } });

    await players.update('p1', { set: { 'stats.serial': 1 }, add: { 'stats.coins': -1 } });
    const codes = await Promise.all([forced, dipping, guarded].map((record) => codeOf(players.commit(record))));
    expect(codes).toEqual(['RULE_BROKEN', 'OUT_OF_RANGE', 'CONDITION_FAILED']);
    expect([await players.get('p1', 'stats.xp'), await balances('p1')]).toEqual([0, [9]]);
  });

  test('a step keeps its time, unless the commit is given one', async () => {
    const { players, clock } = await fresh(clockAt('2026-03-08T23:00Z'));
    const records = await Promise.all(['own', 'given'].map((id) => players.checkout(id)));
    for (const record of records) record.add('stats.xp', 1);
    clock.moveTo('2026-03-09T01:00Z');
    for (const record of records) record.add('stats.xp', 2);
    await players.commit(records[0]);
    await players.commit(records[1], { at: '2026-03-02' });
    const weeks = (id: string) => Promise.all(['W10', 'W11'].map((week) => players.get(id, `stats.xp@2026-${week}`)));
    expect([await weeks('own'), await weeks('given')]).toEqual([
      [1, 2],
      [3, 0],
    ]);
  });

  test('a day that expires and is swept away during a match still earns its flag', async () => {
    const [clock, target] = [clockAt('2026-03-04T23:00Z'), await store.freshTarget()];
    const players = (await openForTest(target, { schema, ...clock.options })).records('player');
    await players.add('p1', 'stats.xp', 5);
    const record = await players.checkout('p1');
    record.update({ add: { 'stats.xp': 3 }, ensure: { atMost: { 'stats.xp@day': 8 } } });
    clock.advance(DAY_MS);
    await store.sql(target, "delete from _cells where period = '2026-03-04'");
    const { changes } = await players.commit(record);
    expect(changes.map(({ path }) => path).sort()).toEqual(['badges.keen', 'stats.xp', 'stats.xp@2026-W10']);
  });

  test("a step's quota is not passed by waiting until its day has expired", async () => {
    const { players, clock } = await fresh();
    const record = await players.checkout('p1');
    record.update({ add: { 'stats.xp': 5 }, ensure: { atMost: { 'stats.xp@day': 5 } } });
    await players.add('p1', 'stats.xp', 5);
    expect(await codeOf(players.commit(record))).toBe('CONDITION_FAILED');
    clock.advance(DAY_MS);
    expect(await codeOf(players.commit(record))).toBe('OUT_OF_RANGE');
  });

  test('a write to a ratio with no `keep` does not make the expired day of a match unknown', async () => {
    const clock = clockAt('2026-03-04T12:00Z');
    const counters = {
      xp: { periods: ['day'], keep: { day: 1 } },
      wins: {},
      plays: {},
      rate: { ratio: ['wins', 'plays'] },
    };
    const players = (await store.freshBook(statsWith(counters), clock.options)).records('player');
    const record = await players.checkout('p1');
    record.update({ add: { 'stats.xp': 5 }, ensure: { atMost: { 'stats.xp@day': 5 } } });
    await players.add('p1', 'stats.plays', 1);
    clock.advance(2 * DAY_MS);
    expect((await players.commit(record)).changes).toEqual([{ path: 'stats.xp', before: 0, after: 5 }]);
  });

  test('a value that a match leaves as it found it keeps its place among ties', async () => {
    const { players } = await fresh();
    for (const id of ['p1', 'p2']) await players.add(id, 'stats.coins', 3);
    const record = await players.checkout('p1');
    for (const coins of [2, -2]) record.add('stats.coins', coins);
    await players.commit(record);
    expect((await players.top('stats.coins')).map(({ id }) => id)).toEqual(['p1', 'p2']);
  });

  test('joined steps keep their order, and break no new guard, under rules that came during the match', async () => {
    const target = await store.freshTarget();
    const schemaOf = (guard: object, lists: object) =>
      playersWith({ stats: { counters: { xp: guard } }, style: { flags: ['a', 'b'], ...lists } });
    const players = (await openForTest(target, { schema: schemaOf({}, {}) })).records('player');
    const record = await players.checkout('p1');
    for (const flag of ['a', 'b', 'a']) record.set(`style.${flag}`, true);
    range(100).forEach(() => record.add('stats.xp', 1));
    await openForTest(target, { schema: schemaOf({ maxChange: 5 }, { exclusive: { side: ['a', 'b'] } }) });
    await players.commit(record);
    expect(await players.get('p1')).toEqual({ stats: { xp: 100 }, style: { a: true, b: false } });
  });

  test('history has the net change under each reason, and watchers hear one event', async () => {
    const { book, players, clock } = await fresh();
    const events = await eventsOf(book);
    const record = await players.checkout('p1');
    range(100).forEach(() => record.add('stats.gems', 1));
    record.add('stats.coins', 1);
    clock.advance(60_000);
    record.update({ add: { 'stats.gems': -30 }, reason: 'shop' });
    clock.advance(60_000);
    const { changes } = await players.commit(record);
    expect(await players.history('p1')).toMatchObject([
      { path: 'stats.gems', before: 100, after: 70, reason: 'shop', at: '2026-03-04T23:01:00.000Z' },
      { path: 'stats.gems', before: 0, after: 100, at: '2026-03-04T23:00:00.000Z' },
    ]);
    await eventually(() => expect(events).toMatchObject([{ kind: 'change', changes }]));
  });

  test('commits in flight keep their order, and the later takes along the steps of one that is refused', async () => {
    const { book, players } = await fresh();
    const record = await players.checkout('p1');
    record.add('stats.coins', 10);
    const first = codeOf(players.commit(record, { if: { all: ['badges.rich'] } }));
    record.add('stats.coins', -7);
    const [second, after] = [players.commit(record), players.add('p1', 'stats.coins', -3)];
    await book.close();
    expect([await first, (await second).changes, await after]).toEqual([
      'CONDITION_FAILED',
      [{ path: 'stats.coins', before: 0, after: 3 }],
      0,
    ]);
  });

  test('a match that is played again is known by its key, though midnight fell within one of them', async () => {
    const { players, clock } = await fresh();
    const play = async (pauseMs: number) => {
      const record = await players.checkout('p1');
      for (const amount of [-6, -6, -6]) {
        record.add('stats.health', amount);
        clock.advance(pauseMs);
      }
      return players.commit(record, { key: 'match' });
    };
    expect([await play(3_000_000), await play(0)]).toMatchObject([{ replayed: false }, { replayed: true }]);
  });

  test('a commit that is sent again after its key has expired counts nothing twice', async () => {
    const { players, balances, clock } = await fresh();
    const record = await players.checkout('p1');
    record.add('stats.coins', 3);
    await players.commit(record, { key: 'match' });
    clock.advance(8 * DAY_MS);
    await players.commit(record, { key: 'match' });
    expect(await balances('p1')).toEqual([3]);
  });

  test('a schema that changes during a match is followed', async () => {
    const target = await store.freshTarget();
    const players = (await openForTest(target, { schema: statsWith({ points: {} }) })).records('player');
    const record = await players.checkout('p1');
    record.update({ add: { 'stats.points': 2 }, ensure: { atMost: { 'stats.points': 5 } } });
    const renamed = await openForTest(target, { schema: statsWith({ xp: { was: ['points'], decimals: 2 } }) });
    await renamed.records('player').add('p1', 'stats.xp', 0.5);
    expect((await players.commit(record)).changes).toEqual([{ path: 'stats.points', before: 0.5, after: 2.5 }]);
  });
});
