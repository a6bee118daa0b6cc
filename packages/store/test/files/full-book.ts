import type { Schema } from '@statbook/core';
import type { Book } from '../../src/index.js';
import { applySchema } from '../../src/internal.js';

export const NOW = Date.UTC(2026, 11, 21, 12);
export const AWKWARD_IDS = [
  '0E12',
  '08',
  '007',
  '7',
  '12e3',
  'null',
  '__proto__',
  'a&<b',
  'bell\x07',
  '_x0041_',
  '=1+1',
  'a.b@example.org',
  'Zoë 🎲',
  '900719925474099301',
];

/** Uses every option that a schema has. */
export const fullSchema = {
  version: 3,
  timeZone: 'Europe/Rome',
  records: {
    player: {
      stats: {
        label: 'Statistics',
        description: 'Generated <sample> data',
        was: ['numbers'],
        counters: {
          xp: { ranked: true, periods: ['day', 'week', 'month', 'year'], keep: { day: 36_500 }, unit: 'points' },
          coins: { decimals: 2, initial: 10, min: 0, history: true, was: ['gold'] },
          lives: { min: 0, max: 3, clamp: true, maxChange: 5 },
          lap: { rule: 'min', type: 'float' },
          seed: { rule: 'last', once: true },
          wins: { increaseOnly: true },
          played: {},
          winRate: { ratio: ['wins', 'played'], decimals: 3 },
        },
      },
      badges: {
        flags: { veteran: { unlock: { atLeast: { 'stats.wins': 2 } } }, banned: { history: true }, red: {}, blue: {} },
        presets: { rogue: ['banned', 'red'] },
        exclusive: { team: ['red', 'blue'] },
      },
      games: {
        activities: ['maze', 'pinball'],
        properties: { level: { rule: 'last' }, best: { rule: 'max', ranked: true }, done: { type: 'flag' } },
      },
      guilds: { activities: 'open', properties: { messages: { periods: ['month'] } } },
      items: { flags: 'open' },
    },
    team: { stats: { counters: ['10', '9'] } },
  },
} satisfies Schema;

/** The full schema before some of its names were removed. */
export function earlierSchema(): Schema {
  const { player, team } = structuredClone(fullSchema.records);
  Object.assign(player.stats.counters, { karma: { decimals: 1 }, played: { periods: ['year'] } });
  Object.assign(player.badges.flags, { beta: {} });
  player.games.activities.push('snake');
  const quests = { activities: 'open', properties: { steps: { rule: 'max' } } } as const;
  return { ...fullSchema, records: { player: { ...player, quests }, team, pet: { stats: { counters: ['age'] } } } };
}

/** Fills a book that has the earlier schema, and then removes those names. */
export async function fillBook(book: Book) {
  const players = book.records('player');
  for (const id of AWKWARD_IDS) await players.add(id, 'stats.xp', 5);
  await players.update('ada', {
    label: ' "Ada" & <co>\r\n',
    at: '2026-01-31T23:30Z',
    add: {
      'stats.xp': 9,
      'stats.coins': 0.05,
      'stats.lives': 4,
      'stats.wins': 2,
      'stats.played': 3,
      'guilds.a.b@c.messages': 4,
    },
    submit: {
      'stats.lap': 0.1 + 0.2,
      'stats.seed': -Number.MAX_SAFE_INTEGER,
      'games.pinball.level': 7,
      'games.maze.best': 0,
    },
    set: { 'badges.rogue': true, 'badges.veteran': false, 'games.maze.done': true, 'items.rope ladder': true },
  });
  await players.submit('ada', 'games.maze.level', 2);
  await players.submit('ada', 'games.pinball.level', 7);
  await players.update('ada', {
    set: { 'stats.karma': 1.5, 'badges.beta': true, 'games.snake.best': 99, 'quests.cave.steps': 6 },
  });
  await players.update('quiet', { label: 'No values' });
  await book.records('team').add('ada', 'stats.9', 1);
  await book.records('pet').add('rex', 'stats.age', 4);
  await applySchema(book, fullSchema);
}
