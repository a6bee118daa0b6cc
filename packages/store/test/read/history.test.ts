import { expect, test } from 'vitest';
import type { HistoryEntry } from '@statbook/store';
import { withSource } from '@statbook/store/internal';
import { describeEachStore } from '../backends.js';
import { clockAt, codeOf, playersWith, range } from '../helpers.js';

const schema = playersWith({
  stats: {
    counters: { coins: { history: true, decimals: 2, periods: ['day'] }, xp: {}, rate: { ratio: ['coins', 'xp'] } },
  },
  badges: { flags: { banned: { history: true }, seen: {} } },
  games: { activities: 'open', properties: { plays: { history: true } } },
});
const brief = (entries: HistoryEntry[]) => entries.map(({ path, before, after }) => `${path} ${before} ${after}`);

describeEachStore('history', (store) => {
  const freshBook = () => store.freshBook(schema, clockAt('2026-03-01T12:00Z').options);

  test('keeps the changes of fields that ask for it, newest first, without their periods or roll-ups', async () => {
    const players = (await freshBook()).records('player');
    await players.update('p1', { add: { 'stats.coins': 1.25, 'stats.xp': 1 }, set: { 'badges.seen': true } });
    await players.add('p1', 'stats.coins', 0);
    await players.set('p1', 'badges.banned', true);
    await players.add('p1', 'games.maze.plays', 1);
    await players.reset('p1', 'stats.coins');
    const entries = await players.history('p1');
    expect(brief(entries)).toEqual([
      'stats.coins 1.25 0',
      'games.maze.plays 0 1',
      'badges.banned false true',
      'stats.coins 0 1.25',
    ]);
    expect(entries[2]).toEqual({
      at: '2026-03-01T12:00:00.000Z',
      path: 'badges.banned',
      before: false,
      after: true,
      source: 'library',
      cursor: expect.any(String),
    });
  });

  test('keeps every change of an update that has a reason, under its own time', async () => {
    const players = (await freshBook()).records('player');
    await players.add('p1', 'stats.coins', 1);
    await players.update('p1', { add: { 'stats.xp': 5 }, reason: 'refund', at: '2020-01-01T00:00Z' });
    expect(await players.history('p1')).toMatchObject([
      { path: 'stats.xp', reason: 'refund', at: '2020-01-01T00:00:00.000Z' },
      { path: 'stats.coins' },
    ]);
  });

  test("keeps an operator's every edit of one subject, but not an edit of everyone", async () => {
    const players = withSource(await freshBook(), 'cli', { audited: true }).records('player');
    await players.add('p1', 'stats.xp', 5);
    await players.updateAll({ add: { 'stats.xp': 1, 'stats.coins': 1 } });
    expect(await players.history('p1')).toMatchObject([
      { path: 'stats.coins', source: 'cli' },
      { path: 'stats.xp', after: 5, source: 'cli' },
    ]);
  });

  test('is narrowed by a value, an activity, a roll-up or a group', async () => {
    const players = (await freshBook()).records('player');
    await players.update('p1', { add: { 'games.maze.plays': 1, 'games.golf.plays': 2, 'stats.coins': 3 } });
    const under = async (path: string) => (await players.history('p1', { path })).map(({ after }) => after);
    const paths = ['stats.coins', 'games.maze.*', 'games.*.plays', 'games', 'badges'];
    expect(await Promise.all(paths.map(under))).toEqual([[3], [1], [2, 1], [2, 1], []]);
    expect(await codeOf(players.history('p1', { path: 'stats.rate' }))).toBe('BAD_VALUE');
  });

  test('pages through changes made in one transaction, 100 at a time', async () => {
    const players = (await freshBook()).records('player');
    await Promise.all(range(130).map(() => players.add('p1', 'stats.coins', 1)));
    const first = await players.history('p1');
    await players.add('p1', 'stats.coins', 1);
    const second = await players.history('p1', { after: first.at(-1)?.cursor });
    expect(first).toHaveLength(100);
    expect([...first, ...second].map(({ before }) => before)).toEqual(range(130).reverse());
  });

  test('stays in order when the clock goes back', async () => {
    const clock = clockAt('2026-03-01T12:00Z');
    const players = (await store.freshBook(schema, clock.options)).records('player');
    for (const time of ['2026-03-01T12:00Z', '2026-03-01T11:00Z', '2026-03-01T12:00Z']) {
      clock.moveTo(time);
      await players.add('p1', 'stats.coins', 1);
    }
    expect((await players.history('p1')).map(({ after }) => after)).toEqual([3, 2, 1]);
  });
});
