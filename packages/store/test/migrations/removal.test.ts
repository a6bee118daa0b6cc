import { expect, test } from 'vitest';
import { applySchema } from '@statbook/store/internal';
import { describeEachStore } from '../backends.js';
import { codeOf, DAY_MS, playersWith } from '../helpers.js';
import { evolving } from './evolving.js';

const full = {
  stats: { counters: { xp: { periods: ['day'] }, gems: { history: true, ranked: true } } },
  badges: { flags: ['vip', 'beta'] },
  games: { activities: ['maze', 'golf'], properties: { plays: {}, best: { rule: 'max' } } },
  extras: { counters: ['tips'] },
} as const;
const lean = {
  stats: { counters: ['xp'] },
  badges: { flags: ['vip'] },
  games: { activities: ['maze'], properties: ['plays'] },
};
const update = {
  set: { 'badges.vip': true, 'badges.beta': true },
  submit: {
    'stats.xp': 1,
    'stats.gems': 2,
    'games.maze.plays': 3,
    'games.golf.plays': 4,
    'games.maze.best': 5,
    'extras.tips': 6,
  },
};
const REMOVED = ['stats.xp@day', 'stats.gems', 'badges.beta', 'games.golf.plays', 'games.maze.best', 'extras.tips'];
const TOTALS = ['badges.*', 'games.*.plays'];

describeEachStore('removing names', (store) => {
  async function fresh() {
    const game = await evolving(store, full, update);
    return { ...game, read: (paths: string[]) => Promise.all(paths.map((path) => game.players.get('p1', path))) };
  }

  test('a removed name is unknown and counts in no total, and its values return with it', async () => {
    const { players, old, apply, reopen, read } = await fresh();
    expect((await apply(lean)).some(({ destroys }) => destroys)).toBe(false);
    for (const path of REMOVED) expect(await codeOf(old.get('p1', path)), path).toBe('UNKNOWN_NAME');
    expect([await read(TOTALS), await players.history('p1')]).toEqual([[1, 3], []]);
    await players.add('p1', 'games.maze.plays', 10);
    await reopen(full);
    expect(await read([...REMOVED, ...TOTALS])).toEqual([1, 2, true, 4, 5, 6, 2, 17]);
    expect([await players.top('stats.gems'), await players.history('p1')]).toMatchObject([
      [{ value: 2 }],
      [{ after: 2 }],
    ]);
  });

  test.each(['at once', 'later'])('prune erases them for good, %s', async (when) => {
    const { players, apply, read } = await fresh();
    if (when === 'later') await apply(lean);
    expect((await apply(lean, { prune: true })).filter(({ destroys }) => destroys)).toHaveLength(REMOVED.length);
    expect(await apply(lean, { prune: true })).toEqual([]);
    await apply(full);
    expect(await read([...REMOVED, ...TOTALS, 'stats.xp'])).toEqual([0, 0, false, 0, 0, 0, 1, 3, 1]);
    expect(await players.history('p1')).toEqual([]);
  });

  test('delete erases the values of removed names too', async () => {
    const { players, apply, read } = await fresh();
    await apply(lean);
    await players.delete('p1');
    await apply(full);
    expect(await read(REMOVED)).toEqual([0, 0, false, 0, 0, 0]);
  });

  test('a record type keeps its subjects until it is pruned', async () => {
    const { book, players, apply } = await fresh();
    for (const prune of [false, true]) {
      await applySchema(book, { records: { guild: lean } }, { prune });
      expect(await codeOf(players.count())).toBe('UNKNOWN_NAME');
      await apply(full);
      expect(await players.count()).toBe(prune ? 0 : 1);
    }
  });

  test('a removed name can return under a new one, but not as something else', async () => {
    const { players, apply } = await fresh();
    await apply(lean);
    expect(await codeOf(apply({ ...lean, stats: { counters: { gems: { rule: 'max' } } } }))).toBe('SCHEMA_CONFLICT');
    expect(await codeOf(apply({ ...lean, stats: { counters: { gems: { max: 1 } } } }))).toBe('SCHEMA_CONFLICT');
    expect(await codeOf(apply({ ...lean, extras: { flags: ['tips'] } }))).toBe('SCHEMA_CONFLICT');
    await apply({
      stats: { counters: { jewels: { was: ['gems'] } } },
      badges: { flags: { tester: { was: ['beta'] } } },
    });
    expect(await players.get('p1')).toEqual({ stats: { jewels: 2 }, badges: { tester: true } });
  });

  test('the value of a removed activity stands in the way of no bound until it returns', async () => {
    const { apply } = await fresh();
    const properties = { plays: { max: 3 } };
    await apply({ games: { activities: ['maze'], properties } });
    expect(await codeOf(apply({ games: { activities: ['maze', 'golf'], properties } }))).toBe('SCHEMA_CONFLICT');
  });

  test('a dry run says in plain words what would happen, and does none of it', async () => {
    const { book, players, apply } = await evolving(
      store,
      { stats: { counters: ['xp', 'gems', 'old'] } },
      { add: { 'stats.old': 1 } },
    );
    const stored = await book.schema();
    const next = { stats: { counters: { gems: { ranked: true }, points: { was: ['xp'] }, wins: {} } } };
    const changes = await apply(next, { dryRun: true, prune: true });
    expect(changes.map(({ text }) => text)).toEqual([
      'Set "ranked" of player.stats.gems to true. Existing values are indexed.',
      'Rename the counter player.stats.xp to "points". Its values carry over.',
      'Add the counter player.stats.wins.',
      'Remove the counter player.stats.old. Its values stay in the book until they are pruned.',
      'Reorder the names in player.stats.',
      'Erase the values and history of player.stats.old.',
    ]);
    expect([await book.schema(), await players.get('p1', 'stats.old')]).toEqual([stored, 1]);
    expect(await apply(next, { prune: true })).toEqual(changes);
  });

  test('a shorter "keep" says what it destroys, and a longer one brings back nothing that had expired', async () => {
    const keeping = (day: number) => ({ stats: { counters: { xp: { periods: ['day' as const], keep: { day } } } } });
    const { book, players, clock, apply } = await evolving(store, keeping(5), { add: { 'stats.xp': 1 } });
    clock.advance(2 * DAY_MS);
    expect(await apply(keeping(3))).toMatchObject([{ destroys: false }]);
    const { changes } = await applySchema(book, playersWith(keeping(2)), { dryRun: true });
    expect(changes[1]).toMatchObject({
      destroys: true,
      text: 'Erase the values by day of player.stats.xp from before 2026-03-11.',
    });
    clock.advance(DAY_MS);
    await apply(keeping(30));
    expect(await players.get('p1', 'stats.xp@2026-03-10')).toBe(0);
  });
});
