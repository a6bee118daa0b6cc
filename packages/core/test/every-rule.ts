import type { CounterOptions, Filter, Schema } from '../src/index.js';

const COUNTERS: Record<string, CounterOptions> = {
  xp: { periods: ['day', 'month'] },
  coins: { decimals: 2, min: 0, max: 30, initial: 5 },
  health: { initial: 10, min: 0, max: 10, clamp: true, periods: ['day'] },
  best: { rule: 'max', periods: ['day'] },
  lap: { rule: 'min', periods: ['month'] },
  mood: { rule: 'last', periods: ['day'] },
  rank: { increaseOnly: true, maxChange: 6 },
  seed: { once: true },
};
const PROPERTIES: Record<string, CounterOptions> = {
  plays: { periods: ['day'] },
  score: { rule: 'max' },
  time: { rule: 'min', initial: 7 },
  done: { type: 'flag' },
};
const ACTIVITIES = ['maze', 'a.b@c'];
const UNLOCKS: Record<string, Filter> = {
  rich: { atLeast: { 'stats.coins': 12 } },
  fast: { atMost: { 'stats.lap': 2 } },
  star: { all: ['badges.rich'], atLeast: { 'games.*.plays': 5 } },
};
const FLAGS = ['star', 'left', 'right', 'bold', 'rich', 'fast'];

/** A loosely typed schema with most of the rules. */
export const schema: Schema = {
  records: {
    player: {
      stats: { counters: { ...COUNTERS, rate: { ratio: ['xp', 'coins'] } } },
      games: { activities: ACTIVITIES, properties: { ...PROPERTIES, mean: { ratio: ['score', 'plays'] } } },
      guilds: { activities: 'open', properties: PROPERTIES },
      badges: {
        flags: Object.fromEntries(FLAGS.map((name) => [name, UNLOCKS[name] ? { unlock: UNLOCKS[name] } : {}])),
        presets: { alert: ['left', 'bold'] },
        exclusive: { side: ['left', 'right'] },
      },
      items: { flags: 'open' },
    },
  },
};
