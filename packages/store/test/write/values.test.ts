import { expect, test } from 'vitest';
import { describeEachStore } from '../backends.js';
import { codeOf, expectSound, playersWith, range, refusalOf, statsWith } from '../helpers.js';

const schema = playersWith({
  stats: {
    counters: {
      xp: { periods: ['week'] },
      coins: { min: 0, decimals: 2 },
      lives: { initial: 3 },
      lap: { rule: 'min' },
      heat: { type: 'float' },
      wins: {},
      played: {},
      winRate: { ratio: ['wins', 'played'] },
    },
  },
  style: {
    flags: ['bold', 'left', 'right'],
    presets: { alert: ['bold', 'left'] },
    exclusive: { align: ['left', 'right'] },
  },
  games: { activities: ['maze', 'memory'], properties: { level: { rule: 'last' }, best: { rule: 'max' }, plays: {} } },
});

describeEachStore('values', (store) => {
  const freshPlayers = async () => (await store.freshBook(schema)).records('player');

  test('an unseen subject reads as every declared value, and reading makes no subject', async () => {
    const players = await freshPlayers();
    const unplayed = { level: 0, best: 0, plays: 0 };
    expect(await players.get('p1')).toEqual({
      stats: { xp: 0, coins: 0, lives: 3, lap: 0, heat: 0, wins: 0, played: 0, winRate: 0 },
      style: { bold: false, left: false, right: false },
      games: { maze: unplayed, memory: unplayed },
    });
    expect(await players.get('p1', 'games')).toEqual({ maze: unplayed, memory: unplayed });
    await Promise.all([players.checkout('p1'), players.rank('p1', 'stats.xp'), players.history('p1')]);
    expect(await players.count()).toBe(0);
  });

  test('add, submit and set give the new value', async () => {
    const players = await freshPlayers();
    expect(await players.add('p1', 'stats.lives', -1)).toBe(2);
    expect(await players.submit('p1', 'stats.lap', 70)).toBe(70);
    expect(await players.submit('p1', 'stats.lap', 80)).toBe(70);
    expect(await players.set('p1', 'stats.xp', 9)).toBe(9);
    expect(await players.set('p1', 'style.alert', true)).toBe(true);
  });

  test('a path reads a value, a ratio, a roll-up, an activity, a preset or an exclusive group', async () => {
    const players = await freshPlayers();
    await players.update('p1', {
      set: { 'style.alert': true },
      add: { 'stats.wins': 1, 'stats.played': 4, 'games.maze.plays': 2, 'games.memory.plays': 3 },
    });
    const paths = ['stats.winRate', 'games.*.plays', 'games.maze.*', 'style.alert', 'style.align', 'style.*'];
    const values = await Promise.all(paths.map((path) => players.get('p1', path)));
    expect(values).toEqual([0.25, 5, { level: 0, best: 0, plays: 2 }, true, 'left', 2]);
  });

  test('update and reset list their changes, and a refused update makes none', async () => {
    const players = await freshPlayers();
    await players.set('p1', 'style.left', true);
    expect((await players.update('p1', { set: { 'style.right': true } })).changes).toEqual([
      { path: 'style.left', before: true, after: false },
      { path: 'style.right', before: false, after: true },
    ]);
    const refusal = await refusalOf(players.update('p1', { set: { 'style.bold': true }, add: { 'stats.coins': -1 } }));
    expect(refusal).toMatchObject({ code: 'OUT_OF_RANGE', id: 'p1', path: 'stats.coins' });
    expect(await players.reset('p1', 'style', 'stats.xp')).toEqual({
      changes: [{ path: 'style.right', before: true, after: false }],
      replayed: false,
    });
  });

  test('a first write or a label makes a subject, but a reset, an empty update or a refusal does not', async () => {
    const players = await freshPlayers();
    await players.add('zero', 'stats.xp', 0);
    await players.update('labelled', { label: 'Ace' });
    await players.reset('reset', 'stats');
    await players.update('empty', {});
    await refusalOf(players.update('refused', { label: 'Ace', add: { 'stats.coins': -1 } }));
    expect(await players.find()).toEqual(['labelled', 'zero']);
  });

  test('a label stays until it is changed, and an empty one removes it', async () => {
    const players = await freshPlayers();
    await players.update('p1', { label: 'Zoë 🎲' });
    await players.add('p1', 'stats.xp', 1);
    expect(await players.top('stats.xp')).toMatchObject([{ label: 'Zoë 🎲' }]);
    await players.update('p1', { label: '' });
    expect((await players.top('stats.xp'))[0]).not.toHaveProperty('label');
  });

  test('delete erases values, label, history and keys, and only those of its subject', async () => {
    const book = await store.freshBook(schema);
    const players = book.records('player');
    const update = { add: { 'stats.coins': 5 }, key: 'gift', reason: 'gift', label: 'Ace' };
    await Promise.all([players.update('p1', update), players.update('p10', update)]);
    expect((await players.delete('p1')).changes).toEqual([{ path: 'stats.coins', before: 5, after: 0 }]);
    expect([await players.find(), await players.history('p1')]).toEqual([['p10'], []]);
    expect(await players.update('p1', { ...update, label: undefined })).toMatchObject({ replayed: false });
    expect((await players.top('stats.coins')).map(({ label }) => label)).toEqual(['Ace', undefined]);
    expect(await players.delete('nobody')).toEqual({ changes: [], replayed: false });
    await expectSound(book);
  });

  test('a number given as text is refused, and every figure is a number', async () => {
    const players = await freshPlayers();
    await players.set('p1', 'stats.xp', 100);
    for (const amount of ['5', NaN, Infinity, 5n, null, 1.5])
      expect(await codeOf(players.add('p1', 'stats.xp', amount as number))).toBe('BAD_VALUE');
    expect(await players.add('p1', 'stats.xp', 5)).toBe(105);
    await Promise.all([players.add('nine', 'stats.wins', 9), players.add('ten', 'stats.wins', 10)]);
    expect(await players.rank('ten', 'stats.wins')).toEqual({ rank: 1, value: 10, of: 2 });
  });

  test('exact values run to 2^53 - 1, and past that the whole update is undone', async () => {
    const players = await freshPlayers();
    await players.set('p1', 'stats.wins', 2_147_483_647);
    expect(await players.add('p1', 'stats.wins', 1)).toBe(2_147_483_648);
    await players.set('p1', 'stats.xp', Number.MAX_SAFE_INTEGER);
    expect(await codeOf(players.update('p1', { add: { 'stats.wins': 1, 'stats.xp': 2 } }))).toBe('OUT_OF_RANGE');
    expect(await players.get('p1', 'stats')).toMatchObject({ wins: 2_147_483_648, xp: Number.MAX_SAFE_INTEGER });
    expect(await players.top('stats.xp')).toMatchObject([{ value: Number.MAX_SAFE_INTEGER }]);
  });

  test('decimals are exact, and floats come back to the last bit', async () => {
    const players = await freshPlayers();
    for (let count = 0; count < 10; count++) await players.add('p1', 'stats.coins', 0.1);
    expect(await players.get('p1', 'stats.coins')).toBe(1);
    for (const heat of [0.1 + 0.2, Number.MIN_VALUE, -Number.MAX_VALUE, 2 ** 63]) {
      await players.set('p1', 'stats.heat', heat);
      expect(await players.get('p1', 'stats.heat')).toBe(heat);
    }
  });

  test('ids are exact text', async () => {
    const players = await freshPlayers();
    const ids = ['a.b@example.org', 'a', 'A', '__proto__', '007', '7', '12e3', 'null', 'NULL', '{a,"b\\"}', "'; --"];
    ids.push('900719925474099301', '900719925474099302', '\u00e9', 'e\u0301', 'a\u0001b', 'x'.repeat(512));
    await Promise.all(ids.map((id, index) => players.set(id, 'stats.xp', -index)));
    expect((await players.top('stats.xp', { among: ids, limit: 99 })).map(({ id }) => id)).toEqual(ids);
    for (const id of [7, '', ' a', 'a\0', '\ud800', undefined]) {
      expect(await codeOf(players.add(id as string, 'stats.xp', 1))).toBe('BAD_VALUE');
      expect(await codeOf(players.get(id as string))).toBe('BAD_VALUE');
    }
  });

  test('each of 130 flags is set alone', async () => {
    const flags = range(130).map((index) => `f${index + 1}`);
    const players = (await store.freshBook(playersWith({ bits: { flags } }))).records('player');
    for (const flag of ['f32', 'f33', 'f54', 'f64', 'f65', 'f130']) {
      await players.update('p1', { reset: ['bits'], set: { [`bits.${flag}`]: true } });
      expect(Object.entries(await players.get('p1', 'bits')).filter(([, isSet]) => isSet)).toEqual([[flag, true]]);
    }
  });

  test('record types keep apart subjects of the same id', async () => {
    const { player } = statsWith({ xp: { ranked: true } }).records;
    const book = await store.freshBook({ records: { player, guild: player } });
    await Promise.all([book.records('player').add('x', 'stats.xp', 1), book.records('guild').add('x', 'stats.xp', 2)]);
    await book.records('player').delete('x');
    expect(await book.records('guild').top('stats.xp')).toMatchObject([{ id: 'x', value: 2 }]);
    expect(await book.records('player').top('stats.xp')).toEqual([]);
    expect(() => book.records('playr')).toThrow(/Did you mean "player"/);
  });
});
