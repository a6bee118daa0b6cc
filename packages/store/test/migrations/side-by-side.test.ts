import { expect, test } from 'vitest';
import { applySchema } from '@statbook/store/internal';
import { describeEachStore, openForTest } from '../backends.js';
import { codeOf, expectSound, playersWith, range, statsWith } from '../helpers.js';
import { startUser } from '../processes/start-user.js';
import { evolving } from './evolving.js';

describeEachStore('old and new programs', (store) => {
  test('flags are kept by name, never by position', async () => {
    const { reopen } = await evolving(store, { bits: { flags: ['a', 'b', 'c'] } }, { set: { 'bits.c': true } });
    const bits = await (await reopen({ bits: { flags: ['c', 'd', 'a'] } })).get('p1', 'bits');
    expect(Object.entries(bits)).toEqual([
      ['c', true],
      ['d', false],
      ['a', false],
    ]);
  });

  test('an unlock is refused, not ignored, where the book holds the flags as open', async () => {
    const stats = { counters: ['xp'] };
    const { reopen } = await evolving(store, { stats, bits: { flags: 'open' } }, { set: { 'bits.c': true } });
    const bits = { flags: { veteran: { unlock: { atLeast: { 'stats.xp': 1 } } } } };
    expect(await codeOf(reopen({ stats, bits }))).toBe('SCHEMA_CONFLICT');
  });

  test('new names read 0, and an older program neither sees nor erases them', async () => {
    const older = { stats: { counters: ['xp'] }, games: { activities: ['maze'], properties: ['plays'] } };
    const { reopen, players } = await evolving(store, older, { add: { 'stats.xp': 7 } });
    const newer = await reopen({
      stats: { counters: ['xp', 'gems'] },
      games: { activities: ['maze', 'golf'], properties: ['plays', 'wins'] },
    });
    expect(await newer.get('p1')).toMatchObject({ stats: { xp: 7, gems: 0 }, games: { maze: { wins: 0 } } });
    await newer.update('p1', { add: { 'stats.gems': 1, 'games.maze.wins': 2, 'games.golf.plays': 3 }, reason: 'new' });

    const old = await reopen(older);
    await old.reset('p1', 'stats', 'games');
    expect([await old.get('p1'), await old.history('p1')]).toEqual([
      { stats: { xp: 0 }, games: { maze: { plays: 0 } } },
      [],
    ]);
    expect(await codeOf(old.add('p1', 'stats.gems', 1))).toBe('UNKNOWN_NAME');
    expect(await players.get('p1')).toMatchObject({
      stats: { gems: 1 },
      games: { maze: { wins: 2 }, golf: { plays: 3 } },
    });
  });

  test('a running program follows the stored rules, with unlocks and rivals that it never declared', async () => {
    const { old, players, reopen } = await evolving(store, { stats: { counters: ['xp'] }, team: { flags: ['red'] } });
    const newer = await reopen({
      stats: { counters: { xp: { max: 10, decimals: 1, periods: ['day'] } } },
      team: {
        flags: { red: {}, blue: {}, pro: { unlock: { atLeast: { 'stats.xp': 5 } } } },
        exclusive: { side: ['red', 'blue'] },
      },
    });
    await newer.set('p1', 'team.blue', true);
    expect(await old.add('p1', 'stats.xp', 5.5)).toBe(5.5);
    expect(await codeOf(old.add('p1', 'stats.xp', 5))).toBe('OUT_OF_RANGE');
    await old.set('p1', 'team.red', true);
    expect(await players.get('p1', 'team')).toEqual({ red: true, blue: false, pro: true });
    expect(await players.get('p1', 'stats.xp@day')).toBe(5.5);
  });

  test('a program with no schema can use a record type that another has just added', async () => {
    const { target, book } = await evolving(store, { stats: { counters: ['xp'] } });
    const guilds = book.records('guild');
    expect(await codeOf(guilds.count())).toBe('UNKNOWN_NAME');
    await openForTest(target, { schema: { records: { guild: { stats: { counters: ['size'] } } } } });
    expect(await guilds.add('g1', 'stats.size', 1)).toBe(1);
    expect(Object.keys((await book.schema()).records)).toEqual(['player', 'guild']);
  });

  test('a lower version changes nothing', async () => {
    const { book, reopen } = await evolving(
      store,
      { stats: { counters: { xp: { decimals: 2 } } } },
      { add: { 'stats.xp': 1.5 } },
      { version: 2 },
    );
    const stored = await book.schema();
    const old = await reopen({ stats: { counters: { xp: { max: 1 }, gone: {} } } }, { version: 1 });
    expect([await old.add('p1', 'stats.xp', 1), await book.schema()]).toEqual([2.5, stored]);
    expect(await codeOf(old.add('p1', 'stats.gone', 1))).toBe('UNKNOWN_NAME');
    expect(await codeOf(applySchema(book, statsWith({ xp: { decimals: 2 } })))).toBe('SCHEMA_CONFLICT');
  });

  test('open removes no period, preset, exclusive group or time zone', async () => {
    const style = { flags: ['a', 'b'], presets: { all: ['a'] }, exclusive: { one: ['a', 'b'] } };
    const xp = { periods: ['day', 'week'], keep: { day: 3 } } as const;
    const { book, reopen } = await evolving(
      store,
      { stats: { counters: { xp } }, style },
      {},
      { timeZone: 'Asia/Tokyo' },
    );
    const stored = await book.schema();
    await reopen({ stats: { counters: { xp: { periods: ['week'] } } }, style: { flags: ['a'], exclusive: {} } });
    expect(await book.schema()).toEqual(stored);
  });

  test('a program that knows a flag by its former name does not list it twice in a preset', async () => {
    const older = { style: { flags: ['bold', 'wide'], presets: { loud: ['bold'] } } };
    const { book, reopen } = await evolving(store, older);
    await reopen({ style: { flags: { heavy: { was: ['bold'] }, wide: {} }, presets: { loud: ['heavy'] } } });
    await reopen(older);
    expect((await book.schema()).records.player.style.presets.loud).toHaveLength(1);
  });

  test('writes that are waiting when the schema changes are judged under the new one', async () => {
    const { book, players } = await evolving(
      store,
      { stats: { counters: ['xp', 'gone'] } },
      { add: { 'stats.xp': 1 } },
    );
    const change = applySchema(book, statsWith({ xp: { decimals: 2 } }));
    const [sum, late] = [players.add('p1', 'stats.xp', 1), codeOf(players.add('p1', 'stats.gone', 1))];
    expect((await Promise.all([change, sum, late])).slice(1)).toEqual([2, 'UNKNOWN_NAME']);
  });

  test('4 processes open a book that needs a change, and one is killed in the middle of it', async () => {
    const target = await store.freshTarget();
    await openForTest(target, { schema: statsWith({ cash: {} }) });
    const book = await openForTest(target);
    await book.apply(range(1500).map((index) => ({ type: 'player', id: `p${index}`, add: { 'stats.cash': 3 } })));
    const schema = playersWith({
      stats: { counters: { cash: { decimals: 2, ranked: true } } },
      badges: { flags: { saver: { unlock: { atLeast: { 'stats.cash': 3 } }, history: true } } },
    });
    const [doomed, ...users] = await Promise.all(range(4).map(() => startUser()));
    await expect(doomed.call('dieWhileOpening', target, { schema })).rejects.toThrow('SIGKILL');
    expect(await book.records('player').get('p0')).toEqual({ stats: { cash: 3 } });

    await Promise.all(users.map((user) => user.call('open', target, { schema, busyTimeoutMs: 60_000 })));
    expect(await book.records('player').summary('stats.cash')).toMatchObject({ min: 3, max: 3 });
    expect(await book.records('player').summary('badges.saver')).toEqual({ count: 1500, of: 1500 });
    expect(await book.records('player').history('p0')).toMatchObject([{ path: 'badges.saver', source: 'schema' }]);
    await expectSound(book);
  });
});
