import { expect, test } from 'vitest';
import { describeEachStore } from '../backends.js';
import { codeOf, DAY_MS, playersWith, range, refusalOf, statsWith } from '../helpers.js';
import { bookAt, lines, march } from '../time/setup.js';

const schema = playersWith({
  stats: {
    counters: {
      xp: { ranked: true, periods: ['day'], keep: { day: 7 } },
      coins: { initial: 100, decimals: 2 },
      speed: { type: 'float' },
      lap: { rule: 'min' },
      pace: { ratio: ['xp', 'coins'] },
      level: { levels: { of: 'xp', thresholds: [10, 20] }, initial: 1 },
      streak: { streak: { of: 'xp', every: 'day' } },
      seen: { type: 'time' },
    },
  },
  badges: {
    flags: ['gold', 'silver', 'vip'],
    exclusive: { medal: ['gold', 'silver'] },
    presets: { top: ['gold', 'vip'] },
  },
  guilds: { activities: 'open', properties: { xp: { periods: ['day'] }, role: { type: 'flag' } } },
});

const OF_ONE_CELL = [
  ...['coins', 'speed', 'lap', 'level', 'seen', 'xp@day', 'xp@day-1', 'xp@day-30'].map((name) => `stats.${name}`),
  ...['badges.vip', 'badges.*', 'guilds.chess.xp', 'guilds.*.xp@day', 'guilds.jazz.role'],
];
const OF_SEVERAL = [
  ...['stats.pace', 'stats.streak', 'stats.xp@7days', 'stats', 'stats@day'],
  ...['badges', 'badges.medal', 'badges.top', 'guilds', 'guilds@day', 'guilds.chess.*'],
];

describeEachStore('rows', (store) => {
  async function arcade() {
    const game = await bookAt(store, schema, march(1));
    const { players, clock } = game;
    await players.update('a', { add: { 'stats.xp': 9, 'stats.speed': 0.1 + 0.2, 'guilds.chess.xp': 4 }, label: 'Ace' });
    await players.update('b', { add: { 'stats.xp': 5, 'stats.coins': -100 }, set: { 'badges.silver': true } });
    clock.advance(DAY_MS);
    await players.update('a', { add: { 'stats.xp': 9, 'guilds.jazz.xp': 1 }, set: { 'badges.top': true } });
    await players.update('c', { submit: { 'stats.xp': 7, 'stats.lap': 61 }, set: { 'stats.seen': 'now' } });
    await players.set('d', 'guilds.jazz.role', true);
    return game;
  }

  test.each([
    ['one cell each', OF_ONE_CELL],
    ['every kind', [...OF_ONE_CELL, ...OF_SEVERAL]],
    ...OF_SEVERAL.map((path): [string, string[]] => [path, [path]]),
  ])('values are what get gives, on every kind of page: %s', async (_name, paths) => {
    const { players } = await arcade();
    const [first] = await players.top('stats.xp');
    const pages = await Promise.all([
      players.top('stats.xp', { with: paths }),
      players.top('stats.xp', { with: paths, among: ['a', 'b', 'c'] }),
      players.top('stats.xp', { with: paths, offset: 1 }),
      players.top('stats.xp', { with: paths, after: first?.cursor }),
      players.top('stats.xp@7days', { with: paths, order: 'asc' }),
      players.around('c', 'stats.xp', { with: paths }),
      players.list({ with: paths }),
    ]);
    expect(pages.map(({ length }) => length)).toEqual([3, 3, 2, 2, 3, 3, 4]);
    for (const { id, values } of pages.flat()) {
      const expected = await Promise.all(paths.map(async (path) => [path, await players.get(id, path)]));
      expect(Object.entries(values)).toEqual(expected);
    }
  });

  test('a row has values only if it was asked for some', async () => {
    const { players } = await arcade();
    expect(await players.top('stats.xp', { limit: 1 })).toEqual([expect.not.objectContaining({ values: {} })]);
    expect((await players.top('stats.xp', { with: [] }))[0]).toHaveProperty('values', {});
  });

  test('a wrong path is refused though there are no rows', async () => {
    const { players } = await bookAt(store, schema, march(1));
    const calls = [
      (paths: string[]) => players.top('stats.xp', { with: paths }),
      (paths: string[]) => players.around('a', 'stats.xp', { with: paths }),
      (paths: string[]) => players.list({ with: paths, among: [] }),
    ];
    for (const call of calls) {
      expect(await codeOf(call(['stats.coins', 'stats.cions']))).toBe('UNKNOWN_NAME');
      expect(await codeOf(call(['stats.xp@8days']))).toBe('OUT_OF_RANGE');
      expect(await codeOf(call(['stats.xp@*']))).toBe('BAD_VALUE');
      expect(await call(range(100).map((n) => `guilds.g${n}.xp`))).toEqual([]);
      expect(await refusalOf(call(range(101).map((n) => `guilds.g${n}.xp`)))).toMatchObject({
        code: 'LIMIT',
        limit: 100,
      });
    }
  });

  test('values are of the same moment as their board', async () => {
    const { players, reopen } = await bookAt(store, schema, march(1));
    const other = (await reopen(schema)).records('player');
    for (const round of range(60)) {
      const writing = other.update(`p${round % 3}`, { add: { 'stats.xp': 1, 'guilds.chess.xp': 1 } });
      const boards = await Promise.all([
        players.top('stats.xp', { with: ['guilds.chess.xp'] }),
        players.top('stats.xp@7days', { with: ['guilds.chess.xp', 'stats.streak'], offset: 1 }),
      ]);
      for (const { value, values } of boards.flat()) expect(values['guilds.chess.xp']).toBe(value);
      await writing;
    }
  });

  test('values keep the names that an older program gave', async () => {
    const { players, reopen } = await bookAt(store, statsWith({ xp: { ranked: true }, gold: {} }), march(1));
    await players.update('a', { add: { 'stats.xp': 1, 'stats.gold': 2 } });
    await players.top('stats.xp', { with: ['stats.gold'] });
    await reopen(statsWith({ xp: { ranked: true }, coins: { was: ['gold'], decimals: 2 } }));
    expect((await players.top('stats.xp', { with: ['stats.gold'] }))[0]?.values).toEqual({ 'stats.gold': 2 });
  });

  test.each([true, false])('each offset gives its part of the whole board, with ranked: %s', async (ranked) => {
    const { players } = await bookAt(store, statsWith({ xp: { ranked } }), march(1));
    for (const [index, xp] of [7, 9, 7, 3, -2, 7, 0, 9, 3].entries()) await players.add(`p${index}`, 'stats.xp', xp);
    for (const ties of ['shared', 'dense', 'first'] as const) {
      for (const narrowed of [{}, { order: 'asc' }, { where: { atMost: { 'stats.xp': 8 } } }] as const) {
        const whole = await players.top('stats.xp', { ties, ...narrowed });
        for (const offset of range(11))
          expect(await players.top('stats.xp', { ties, ...narrowed, offset, limit: 3 })).toEqual(
            whole.slice(offset, offset + 3),
          );
      }
    }
  });

  test('an offset is true on a long board, before and after writes', async () => {
    const { book, players } = await bookAt(store, statsWith({ xp: { ranked: true } }), march(1));
    await book.apply(range(3000).map((n) => ({ type: 'player', id: `p${n}`, add: { 'stats.xp': n >> 1 } })));
    for (const round of range(3)) {
      for (const order of ['asc', 'desc'] as const) {
        const whole = lines(await players.top('stats.xp', { order, limit: 3000 }));
        for (const offset of [1, 1023, 1024, 2047, 2999])
          expect(lines(await players.top('stats.xp', { order, offset, limit: 2 }))).toEqual(
            whole.slice(offset, offset + 2),
          );
      }
      await players.set(`p${round}`, 'stats.xp', 1200);
    }
  });

  test('an offset is a whole number, and stands in place of a cursor', async () => {
    const { players } = await arcade();
    const [{ cursor: after }] = await players.top('stats.xp');
    expect(await codeOf(players.top('stats.xp', { offset: 0, after }))).toBe('USAGE');
    for (const offset of [-1, 1.5, 1e300, NaN])
      expect(await codeOf(players.top('stats.xp', { offset }))).toBe('BAD_VALUE');
    expect(await players.top('stats.lap', { offset: Number.MAX_SAFE_INTEGER })).toEqual([]);
  });

  test('a list pages as find does, among ids or by a filter', async () => {
    const { players } = await arcade();
    const idsOf = async (options: object) => (await players.list(options)).map(({ id }) => id);
    expect(await players.list({ limit: 2 })).toEqual([
      { id: 'a', label: 'Ace', values: {} },
      { id: 'b', values: {} },
    ]);
    expect(await idsOf({ after: 'b' })).toEqual(['c', 'd']);
    expect(await idsOf({ where: { atLeast: { 'stats.xp': 6 } } })).toEqual(['a', 'c']);
    expect(await idsOf({ among: ['d', 'nobody', 'a', 'b', 'a'], where: { none: ['badges.silver'] } })).toEqual([
      'a',
      'd',
    ]);
    expect(await idsOf({ among: ['d', 'c', 'a'], after: 'a', limit: 1 })).toEqual(['c']);
    expect(await codeOf(players.list({ among: [''] }))).toBe('BAD_VALUE');
    expect((await refusalOf(players.list({ among: ['a', 7] as never }))).message).toContain('got a list with 7');
  });

  test('a subject is had from its first label or value until it is deleted', async () => {
    const { players } = await bookAt(store, schema, march(1));
    await players.reset('a', 'stats');
    expect(await players.has('a')).toBe(false);
    await players.update('a', { label: 'Ace' });
    expect(await players.has('a')).toBe(true);
    await players.delete('a');
    expect(await players.has('a')).toBe(false);
    expect(await codeOf(players.has(''))).toBe('BAD_VALUE');
  });
});
