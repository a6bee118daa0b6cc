import { copyFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importTable } from '@statbook/store/files';
import { describeEachStore, openForTest, sqlite } from '../backends.js';
import { codeOf, eventsOf, eventually, expectSound } from '../helpers.js';
import { fullSchema, now, purchase, schema, table, writeStory } from './story.js';

const AT = '2026-03-10T12:00:00.000Z';
const BLANK = {
  stats: { xp: 0, coins: 0, lives: 3, lap: 0, heat: 0, serial: 0, wins: 0, played: 0, winRate: 0 },
  badges: { veteran: false, red: false, blue: false },
  items: {},
  games: { maze: { best: 0, plays: 0, won: false }, 'pin.ball': { best: 0, plays: 0, won: false } },
  guilds: {},
};
const withStats = (stats: object) => ({ ...BLANK, stats: { ...BLANK.stats, ...stats } });

const RECORDS = new Map<string, object>([
  [
    '007',
    {
      stats: {
        xp: 40,
        coins: 7.6,
        lives: 5,
        lap: 59.125,
        heat: 0.30000000000000004,
        serial: 9_007_199_254_740_991,
        wins: 3,
        played: 4,
        winRate: 0.75,
      },
      badges: { veteran: true, red: true, blue: false },
      items: { 'a.lamp': true },
      games: { maze: { best: 900, plays: 2, won: true }, 'pin.ball': { best: -5, plays: 0, won: false } },
      guilds: { '900719925474099301': { points: 8 } },
    },
  ],
  ['__proto__', withStats({ lap: 61 })],
  ['imported', withStats({ wins: 1, played: 2, winRate: 0.5 })],
  ['labelled', BLANK],
  ['😀', withStats({ xp: 40 })],
]);
const PATHS = {
  'stats.points': 40,
  'stats.xp@2026-03-01': 15,
  'stats.xp@2026-03-10': 25,
  'stats.xp@2026-W09': 15,
  'stats.xp@2026-W11': 25,
  'stats.xp@2026-03': 40,
  'stats.xp@2026': 40,
  'games.maze.plays@2026-03': 2,
  'games.*.plays@2026-03': 2,
  'games.*.plays': 2,
  'games.*.best': 900,
  'games.*.won': 1,
  'guilds.*.points': 8,
  'badges.*': 2,
  'items.*': 1,
  'badges.captain': true,
  'badges.team': 'red',
};
const REMOVED = {
  'stats.gems': 6,
  'stats.played@2026': 4,
  'badges.beta': true,
  'games.golf.plays': 5,
  'games.*.plays': 7,
};

async function expectStory(target: string) {
  const book = await openForTest(target, { now });
  const players = book.records('player');
  expect(await book.check()).toEqual({ ok: true, subjects: 7, values: 39, problems: [] });
  expect(await book.schema()).toEqual(schema);
  expect(await players.find()).toEqual([...RECORDS.keys()]);
  for (const [id, record] of RECORDS) expect(await players.get(id), id).toEqual(record);
  for (const [path, value] of Object.entries(PATHS)) expect(await players.get('007', path), path).toBe(value);
  expect(await book.records('server').get('007')).toEqual({ usage: { calls: 1 } });

  expect(await players.top('stats.xp')).toMatchObject([
    { id: '😀' },
    { id: '007', label: 'Zoë' },
    { id: '__proto__', value: 0 },
  ]);
  expect(await players.top('stats.lap')).toMatchObject([{ id: '007' }, { id: '__proto__' }]);
  expect(await players.history('007')).toMatchObject([
    { at: AT, path: 'stats.coins', before: 10.1, after: 7.6, source: 'library', reason: 'hat' },
    { at: AT, path: 'badges.veteran', before: false, after: true },
    { at: AT, path: 'stats.coins', before: 0, after: 10.1 },
  ]);
  expect(await players.history('__proto__')).toMatchObject([{ path: 'stats.lap', after: 61, source: 'cli' }]);
  expect(await players.update('007', purchase)).toEqual({
    changes: [{ path: 'stats.coins', before: 10.1, after: 7.6 }],
    replayed: true,
  });
  expect(await codeOf(importTable(book, 'player', table))).toBe('ALREADY_IMPORTED');

  const events = await eventsOf(book);
  await players.add('labelled', 'stats.xp', 40);
  expect((await players.top('stats.xp'))[2]).toMatchObject({ id: 'labelled', label: 'Only a label', rank: 1 });
  await eventually(() => expect(events).toMatchObject([{ id: 'labelled' }]));

  await openForTest(target, { now, schema: fullSchema });
  for (const [path, value] of Object.entries(REMOVED)) expect(await players.get('007', path), path).toBe(value);
  expect(await book.records('clan').get('007', 'usage.calls')).toBe(1);
  await expectSound(book);
}

describe('a book of format 1', () => {
  async function copyOfFixture() {
    const target = await sqlite.freshTarget();
    copyFileSync(new URL('fixtures/format-1.db', import.meta.url), target);
    return target;
  }

  test('still has every value, and takes more', async () => expectStory(await copyOfFixture()));

  test('has the tables and views that a new book gets, so a change to them needs a new format', async () => {
    const fresh = await sqlite.freshTarget();
    await openForTest(fresh, { schema });
    const layout = 'select name, sql, user_version from sqlite_schema, pragma_user_version order by name';
    expect(await sqlite.sql(fresh, layout)).toEqual(await sqlite.sql(await copyOfFixture(), layout));
  });
});

describeEachStore('the writes that made the book of format 1', (store) => {
  test('give the same values today', async () => {
    const target = await store.freshTarget();
    await writeStory(target);
    await expectStory(target);
  });
});
