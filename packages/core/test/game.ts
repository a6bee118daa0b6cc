import { counters, defineSchema, flags, matrix } from '../src/index.js';

/** A schema with one of everything, for tests that need its types. */
export const schema = defineSchema({
  records: {
    player: {
      stats: counters({
        xp: { periods: ['day', 'week'] },
        coins: { min: 0, decimals: 2 },
        lap: { rule: 'min' },
        wins: { periods: ['week', 'month'] },
        played: { periods: ['week'] },
        winRate: { ratio: ['wins', 'played'] },
      }),
      badges: flags({ veteran: { unlock: { atLeast: { 'stats.wins': 10 } } }, banned: {} }),
      style: flags(['bold', 'left', 'right'], {
        presets: { alert: ['bold', 'left'] },
        exclusive: { align: ['left', 'right'] },
      }),
      games: matrix({
        activities: ['maze', 'v1.2@beta'],
        properties: { level: { rule: 'last' }, highScore: { rule: 'max', periods: ['year'] }, done: { type: 'flag' } },
      }),
      guilds: matrix({ activities: 'open', properties: { xp: { periods: ['month'] } } }),
      items: flags('open'),
    },
    team: { stats: counters(['goals']) },
  },
});

export type Game = typeof schema;
