import { describe, expect, test } from 'vitest';
import type { BoardRow } from '@statbook/store';
import { describeEachStore, openForTest } from '../backends.js';
import { codeOf, playersWith, range, refusalOf } from '../helpers.js';

const schemaOf = (ranked: boolean) =>
  playersWith({
    stats: { counters: { xp: { ranked }, lap: { ranked, rule: 'min', decimals: 1 }, other: {} } },
    badges: { flags: ['banned'] },
  });
const idsOf = (rows: BoardRow[]) => rows.map(({ id }) => id);
const ranksOf = (rows: BoardRow[]) => rows.map(({ rank }) => rank);

describeEachStore('rankings', (store) => {
  describe.each([true, false])('ranked: %s', (ranked) => {
    async function boardOf(scores: Record<string, number>, path = 'stats.xp') {
      const players = (await store.freshBook(schemaOf(ranked))).records('player');
      for (const [id, score] of Object.entries(scores)) await players.submit(id, path, score);
      return players;
    }

    test('ties are numbered by each rule, and adding 0 moves nobody', async () => {
      const players = await boardOf({ d: 9, c: 7, b: 7, a: 3 });
      await players.add('c', 'stats.xp', 0);
      const expected = { shared: [1, 2, 2, 4], dense: [1, 2, 2, 3], first: [1, 2, 3, 4] };
      for (const ties of ['shared', 'dense', 'first'] as const) {
        const rows = await players.top('stats.xp', { ties });
        expect([idsOf(rows), ranksOf(rows)]).toEqual([['d', 'c', 'b', 'a'], expected[ties]]);
        for (const { id, rank, value } of rows)
          expect(await players.rank(id, 'stats.xp', { ties })).toEqual({ rank, value, of: 4 });
      }
      expect(ranksOf(await players.top('stats.xp'))).toEqual(expected.shared);
      expect(idsOf(await players.top('stats.xp', { order: 'asc' }))).toEqual(['a', 'c', 'b', 'd']);
    });

    test('a board holds only those who wrote the value, lowest first under "min"', async () => {
      const players = await boardOf({ slow: 61.5, fast: 59.9, reset: 1 }, 'stats.lap');
      await Promise.all([players.add('idle', 'stats.other', 1), players.reset('reset', 'stats.lap')]);
      expect(await players.top('stats.lap')).toMatchObject([{ id: 'fast', value: 59.9 }, { id: 'slow' }]);
      expect([await players.rank('idle', 'stats.lap'), await players.around('idle', 'stats.lap')]).toEqual([null, []]);
    });

    test('pages hold each subject once, and a window slides at the ends', async () => {
      const players = await boardOf({ a: 9, b: 8, c: 8, d: 8, e: 8, f: 5, g: 5, h: 2, i: 1, j: 1, k: 0 });
      const rows: BoardRow[] = [];
      while (rows.length < 11) rows.push(...(await players.top('stats.xp', { limit: 3, after: rows.at(-1)?.cursor })));
      expect([idsOf(rows).join(''), ranksOf(rows)]).toEqual(['abcdefghijk', [1, 2, 2, 2, 2, 6, 6, 8, 9, 9, 11]]);
      expect(await players.top('stats.xp')).toEqual(rows.slice(0, 10));
      expect(await players.around('b', 'stats.xp', { limit: 4 })).toEqual(rows.slice(0, 4));
      expect(await players.around('f', 'stats.xp', { limit: 3 })).toEqual(rows.slice(4, 7));
      expect(await players.around('k', 'stats.xp', { limit: 3 })).toEqual(rows.slice(8));
    });

    test('a cursor outlives the row that gave it', async () => {
      const players = await boardOf({ a: 3, b: 2, c: 1 });
      const [, { cursor }] = await players.top('stats.xp');
      await players.delete('b');
      expect(await players.top('stats.xp', { after: cursor })).toMatchObject([{ id: 'c', rank: 2 }]);
    });

    test('where and among rank within their own subjects', async () => {
      const players = await boardOf({ a: 4, b: 3, c: 2, d: 1 });
      await players.set('a', 'badges.banned', true);
      const where = { none: ['badges.banned'] };
      expect(await players.rank('c', 'stats.xp', { where })).toEqual({ rank: 2, value: 2, of: 3 });
      expect(await players.rank('a', 'stats.xp', { where })).toBeNull();
      expect(idsOf(await players.top('stats.xp', { where, among: ['d', 'a', 'c', 'd', 'x'] }))).toEqual(['c', 'd']);
      expect(await players.top('stats.xp', { among: [] })).toEqual([]);
      const among = [...range(70_000).map((index) => `friend${index}`), 'd'];
      expect(await players.rank('d', 'stats.xp', { among })).toEqual({ rank: 1, value: 1, of: 1 });
    });

    test('those that one updateAll leaves equal are listed by id', async () => {
      const players = await boardOf({ c: 3, a: 1, b: 2 });
      await players.updateAll({ set: { 'stats.xp': 0 } });
      expect(idsOf(await players.top('stats.xp'))).toEqual(['a', 'b', 'c']);
    });
  });

  test('rank stays true on a board of thousands of values, through bulk work by another connection', async () => {
    const target = await store.freshTarget();
    const [writer, reader] = [await openForTest(target, { schema: schemaOf(true) }), await openForTest(target)];
    const size = 11_000;
    const scores = range(size).map((index) => (index * 7919) % size);
    await writer.apply(scores.map((xp) => ({ type: 'player', id: `p${xp}`, set: { 'stats.xp': xp } })));
    const expectRanks = async (bonus: number, of: number) => {
      for (const xp of [0, 511, 512, 1024, 5000, of - 1])
        expect(await reader.records('player').rank(`p${xp}`, 'stats.xp')).toEqual({
          rank: of - xp,
          value: xp + bonus,
          of,
        });
    };
    await expectRanks(0, size);
    await writer.records('player').updateAll({ add: { 'stats.xp': 5 } });
    await expectRanks(5, size);
    await writer.records('player').updateAll({ reset: ['stats'] }, { where: { atLeast: { 'stats.xp': 9005 } } });
    await expectRanks(5, 9000);
  });

  test('what cannot be ranked is refused with the way out', async () => {
    const players = (await store.freshBook(schemaOf(true))).records('player');
    expect((await refusalOf(players.top('badges.banned'))).message).toMatch(/use "find"/);
    expect((await refusalOf(players.top('stats.px'))).message).toMatch(/Did you mean "xp"/);
    expect(await codeOf(players.top('stats'))).toBe('BAD_VALUE');
    expect(await codeOf(players.top('stats.xp', { after: 'p1' }))).toBe('BAD_VALUE');
  });
});
