// The writes that made fixtures/format-1.db. That file stands for the books that users have, and is never made again.
import type { RecordDefinition, Schema } from '@statbook/core';
import { open } from '@statbook/store';
import { importTable } from '@statbook/store/files';
import { applySchema, withSource } from '@statbook/store/internal';

export const now = () => Date.parse('2026-03-10T12:00Z');
export const purchase = { key: 'order-1', add: { 'stats.coins': -2.5 }, reason: 'hat' };
export const table = { name: 'wins.csv', content: Buffer.from('id,wins,played\nimported,1,2\n') };

const counters = {
  xp: { was: ['points'], ranked: true, periods: ['day', 'week', 'month', 'year'], keep: { day: 30 }, label: 'XP' },
  coins: { decimals: 2, min: 0, history: true, unit: '¤' },
  lives: { initial: 3, max: 5, clamp: true },
  lap: { rule: 'min', decimals: 3, ranked: true },
  heat: { rule: 'last', type: 'float' },
  serial: { once: true, increaseOnly: true },
  wins: { maxChange: 10 },
  played: {},
  winRate: { ratio: ['wins', 'played'], ranked: true },
} as const;
const badges = {
  flags: { veteran: { unlock: { atLeast: { 'stats.wins': 3 } }, history: true }, red: {}, blue: {} },
  presets: { captain: ['veteran', 'red'] },
  exclusive: { team: ['red', 'blue'] },
} as const;
const properties = {
  best: { rule: 'max', ranked: true },
  plays: { periods: ['month'] },
  won: { type: 'flag' },
} as const;
const player: RecordDefinition = {
  stats: { counters },
  badges,
  items: { flags: 'open' },
  games: { activities: ['maze', 'pin.ball'], properties },
  guilds: { activities: 'open', properties: ['points'] },
};
const server = { usage: { counters: ['calls'] } };

export const schema: Schema = { version: 2, timeZone: 'Asia/Tokyo', records: { player, server } };

/** With a counter, a period, a flag, an activity and a record type that the book has had removed but not pruned. */
export const fullSchema: Schema = {
  ...schema,
  records: {
    player: {
      ...player,
      stats: { counters: { ...counters, played: { periods: ['year'] }, gems: {} } },
      badges: { ...badges, flags: { ...badges.flags, beta: {} } },
      games: { activities: ['maze', 'pin.ball', 'golf'], properties },
    },
    server,
    clan: server,
  },
};

export async function writeStory(target: string) {
  const first = await open(target, {
    now,
    schema: { timeZone: 'Asia/Tokyo', records: { player: { stats: { counters: ['points'] } } } },
  });
  await first.records('player').add('😀', 'stats.points', 40);
  await first.close();

  const book = await open(target, { now, schema: fullSchema });
  const players = book.records('player');
  await players.update('007', { add: { 'stats.xp': 15 }, at: '2026-02-28T16:00Z', label: 'Zoë' });
  await players.update('007', {
    set: {
      'badges.red': true,
      'badges.beta': true,
      'items.a.lamp': true,
      'games.maze.won': true,
      'stats.serial': Number.MAX_SAFE_INTEGER,
    },
    add: { 'stats.xp': 25, 'stats.coins': 10.1, 'stats.lives': 9, 'stats.wins': 3, 'stats.played': 4, 'stats.gems': 6 },
    submit: {
      'stats.lap': 59.125,
      'stats.heat': 0.1 + 0.2,
      'games.maze.best': 900,
      'games.pin.ball.best': -5,
      'games.maze.plays': 2,
      'games.golf.plays': 5,
      'guilds.900719925474099301.points': 8,
    },
  });
  await players.update('007', purchase);
  await withSource(book, 'cli', { audited: true }).records('player').set('__proto__', 'stats.lap', 61);
  await players.add('__proto__', 'stats.xp', 0);
  await players.update('labelled', { label: 'Only a label' });
  await book.apply(['server', 'clan'].map((type) => ({ type, id: '007', add: { 'usage.calls': 1 } })));
  await applySchema(book, schema);
  await importTable(book, 'player', table);
  await book.close();
}
