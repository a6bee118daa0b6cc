import { expect, test } from 'vitest';
import { describeEachStore } from '../backends.js';
import { codeOf, eventsOf, eventually, refusalOf } from '../helpers.js';
import { evolving } from './evolving.js';

const before = {
  stats: { counters: { xp: { ranked: true, history: true, periods: ['day'] } } },
  badges: { flags: ['vip', 'banned'] },
  games: { activities: ['maze', 'golf'], properties: { plays: { history: true } } },
} as const;
const after = {
  totals: { was: ['stats'], counters: { points: { was: ['xp'], ranked: true, history: true, periods: ['day'] } } },
  marks: { was: ['badges'], flags: { patron: { was: ['vip'] }, banned: {} } },
  modes: {
    was: ['games'],
    activities: { labyrinth: { was: ['maze'] }, golf: {} },
    properties: { runs: { was: ['plays'], history: true } },
  },
} as const;
const update = { add: { 'stats.xp': 7, 'games.maze.plays': 2, 'games.golf.plays': 1 }, set: { 'badges.vip': true } };
const renamed = {
  totals: { points: 7 },
  marks: { patron: true, banned: false },
  modes: { labyrinth: { runs: 2 }, golf: { runs: 1 } },
};

describeEachStore('renames', (store) => {
  test.each(['reopen', 'apply'] as const)(
    '"was" carries over groups, counters, flags, activities and properties (%s)',
    async (way) => {
      const game = await evolving(store, before, update);
      await game[way](after);
      const { players } = game;
      expect(await players.get('p1')).toEqual(renamed);
      expect([await players.get('p1', 'totals.points@day'), await players.get('p1', 'modes.*.runs')]).toEqual([7, 3]);
      expect(await players.top('totals.points')).toMatchObject([{ id: 'p1', value: 7 }]);
      expect((await players.history('p1')).map(({ path }) => path)).toEqual([
        'modes.golf.runs',
        'modes.labyrinth.runs',
        'totals.points',
      ]);
    },
  );

  test('an old book and a new one open twice, and nothing changes the second time', async () => {
    for (const [groups, first, points] of [
      [before, update, 7],
      [after, {}, 0],
    ] as const) {
      const { book, players, reopen } = await evolving(store, groups, first);
      expect(await (await reopen(after)).get('p1', 'totals.points')).toBe(points);
      const events = await eventsOf(book);
      expect(await (await reopen(after)).get('p1', 'totals.points')).toBe(points);
      await players.add('p1', 'totals.points', 1);
      await eventually(() => expect(events).not.toEqual([]));
      expect(events).toMatchObject([{ kind: 'change' }]);
    }
  });

  test('older programs, running or started later, go on under the former names', async () => {
    const { old, players, reopen } = await evolving(store, before, update);
    await reopen(after);
    for (const program of [old, await reopen(before)]) {
      const { changes } = await program.update('p1', { add: { 'stats.xp': 1, 'games.maze.plays': 1 } });
      expect(changes.map(({ path }) => path)).toEqual(['stats.xp', 'stats.xp@2026-03-10', 'games.maze.plays']);
      expect(await program.get('p1', 'badges')).toEqual({ vip: true, banned: false });
    }
    expect(await players.get('p1')).toMatchObject({ totals: { points: 9 }, modes: { labyrinth: { runs: 4 } } });
    expect(await codeOf(old.get('p1', 'totals.points'))).toBe('UNKNOWN_NAME');
  });

  test('a name can be changed twice, and taken back', async () => {
    const { old, players, reopen, apply } = await evolving(
      store,
      { stats: { counters: ['a'] } },
      { add: { 'stats.a': 7 } },
    );
    await reopen({ stats: { counters: { b: { was: ['a'] } } } });
    await reopen({ stats: { counters: { c: { was: ['b'] } } } });
    expect([await players.get('p1'), await old.get('p1')]).toEqual([{ stats: { c: 7 } }, { stats: { a: 7 } }]);
    await apply({ stats: { counters: ['a'] } });
    expect(await players.get('p1')).toEqual({ stats: { a: 7 } });
  });

  test('applying the old schema again undoes every rename', async () => {
    const { players, apply } = await evolving(store, before, update);
    const original = await players.get('p1');
    await apply(after);
    await apply(before, { prune: true });
    expect(await players.get('p1')).toEqual(original);
  });

  test('a former name can be given to something new, which starts empty', async () => {
    const { players, reopen } = await evolving(
      store,
      { stats: { counters: ['a'] }, bits: { flags: ['a'] } },
      { set: { 'stats.a': 7, 'bits.a': true } },
    );
    await reopen({ stats: { counters: { b: { was: ['a'] } } }, bits: { flags: { b: { was: ['a'] } } } });
    await reopen({ stats: { counters: ['b', 'a'] }, bits: { flags: ['b', 'a'] } });
    expect(await players.get('p1')).toEqual({ stats: { b: 7, a: 0 }, bits: { b: true, a: false } });
  });

  test.each([
    ['counters', 1],
    ['flags', true],
  ] as const)('two %s become one only while at most one has values', async (kind, value) => {
    const groupOf = (named: object) => ({ group: { [kind]: named } }) as never;
    const { players, reopen } = await evolving(store, groupOf(['a', 'b']), {
      set: { 'group.a': value, 'group.b': value },
    });
    const merged = groupOf({ b: { was: ['a'] } });
    expect(await refusalOf(reopen(merged))).toMatchObject({
      code: 'SCHEMA_CONFLICT',
      message: expect.stringMatching(/both/),
    });
    await players.reset('p1', 'group.b');
    expect(await (await reopen(merged)).get('p1')).toEqual({ group: { b: value } });
  });

  test('a rename gives back no flag that was taken away', async () => {
    const unlock = { atLeast: { 'stats.xp': 5 } };
    const { players, reopen } = await evolving(
      store,
      { stats: { counters: ['xp'] }, badges: { flags: { pro: { unlock } } } },
      { add: { 'stats.xp': 9 } },
    );
    await players.set('p1', 'badges.pro', false);
    await reopen({
      stats: { counters: { points: { was: ['xp'] } } },
      badges: { flags: { expert: { was: ['pro'], unlock: { atLeast: { 'stats.points': 5 } } } } },
    });
    expect(await players.get('p1', 'badges')).toEqual({ expert: false });
  });

  test("an open matrix's activity can be renamed when its names are fixed", async () => {
    const properties = ['plays'];
    const { players, apply } = await evolving(
      store,
      { games: { activities: 'open', properties } },
      { add: { 'games.maze.plays': 2, 'games.typo.plays': 1 } },
    );
    await apply({ games: { activities: { labyrinth: { was: ['maze'] } }, properties } });
    expect([await players.get('p1', 'games'), await players.get('p1', 'games.*.plays')]).toEqual([
      { labyrinth: { plays: 2 } },
      2,
    ]);
  });
});
