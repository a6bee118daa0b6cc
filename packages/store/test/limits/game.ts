// A schema with every kind of number, and random updates and filters for it. Amounts are small, so that ties are common.
import type { Filter, Schema, Update } from '@statbook/core';
import type { Random } from '../random.js';

export const gameSchema = (ranked: boolean): Schema => ({
  timeZone: 'Europe/Rome',
  records: {
    player: {
      stats: {
        counters: {
          xp: { ranked, periods: ['day', 'week'], keep: { day: 3 } },
          coins: { ranked, min: 0, decimals: 2, history: true },
          lives: { ranked, initial: 3, min: 0, max: 5, clamp: true },
          lap: { ranked, rule: 'min', periods: ['day'] },
          heat: { ranked, rule: 'last', type: 'float', periods: ['day'] },
          wins: { periods: ['week'] },
          played: { periods: ['week'] },
          winRate: { ranked, ratio: ['wins', 'played'] },
        },
      },
      badges: {
        flags: { veteran: { unlock: { atLeast: { 'stats.wins': 3 } } }, banned: {}, red: {}, blue: {} },
        presets: { outlaw: ['banned', 'red'] },
        exclusive: { team: ['red', 'blue'] },
      },
      items: { flags: 'open' },
      games: {
        activities: ['maze', 'pin.ball'],
        properties: {
          best: { ranked, rule: 'max', periods: ['week'] },
          plays: { ranked, periods: ['day'] },
          level: { ranked, rule: 'last' },
          won: { ranked, type: 'flag' },
          perPlay: { ranked, ratio: ['level', 'plays'], decimals: 1 },
        },
      },
      guilds: { activities: 'open', properties: { points: { ranked } } },
    },
  },
});

// UTF-8 puts the tilde before the emoji, and JavaScript's own order does not.
export const IDS = ['007', '7', 'B', '__proto__', 'a', 'a.b', "o'k", 'p1', 'p10', 'p2', 'é', '～', '😀', 'z'];

const inGames = (...properties: string[]) =>
  properties.flatMap((property) => ['maze', 'pin.ball'].map((game) => `games.${game}.${property}`));

const SUMS = ['stats.xp', 'stats.coins', 'stats.lives', 'stats.wins', 'stats.played', ...inGames('plays')];
const GUILDS = ['guilds.north.points', 'guilds.south.points'];
const SUBMITTED = ['stats.lap', 'stats.heat', ...inGames('best', 'level')];
const WRITTEN = [...SUMS, ...GUILDS, ...SUBMITTED];
const ROLL_UPS = ['best', 'plays', 'level', 'won', 'perPlay'].map((property) => `games.*.${property}`);
const DERIVED = ['stats.winRate', ...inGames('perPlay'), ...ROLL_UPS, 'guilds.*.points', 'badges.*', 'items.*'];

const PERIODIC = [
  ...['stats.xp', 'stats.lap', 'stats.heat', 'games.maze.plays', 'games.*.plays'].map((path) => `${path}@day`),
  ...['stats.xp', 'stats.winRate', 'games.maze.best', 'games.*.best'].map((path) => `${path}@week`),
];
export const NUMBERS = [...WRITTEN, ...DERIVED, ...PERIODIC];
export const FLAGS = [
  ...['veteran', 'banned', 'red', 'blue', 'outlaw'].map((flag) => `badges.${flag}`),
  ...['items.sword', 'items.lamp', ...inGames('won')],
];
export const GROUPS = ['stats', 'badges', 'items', 'games', 'guilds', 'games.maze.*', 'guilds.north.*', 'badges.team'];

export function randomFilter(random: Random): Filter {
  const names = () => random.several(1, 2, () => random.pick(random.pick([FLAGS, FLAGS, NUMBERS, GROUPS])));
  const limits = () => ({
    [random.pick(NUMBERS)]: random.chance(0.2) ? random.pick(NUMBERS) : random.whole(-1, 8) / 2,
  });
  const parts = [{ all: names() }, { any: names() }, { none: names() }, { atLeast: limits() }, { atMost: limits() }];
  return Object.assign({}, ...random.several(1, 2, () => random.pick(parts)));
}

function amountFor(random: Random, path: string) {
  const step = path === 'stats.coins' || path === 'stats.heat' ? 4 : 1;
  return random.whole(-1, 3) / step;
}

function randomWrite(random: Random): [verb: 'add' | 'submit' | 'set', path: string, value: number | boolean] {
  if (random.chance(0.25)) return ['set', random.pick(FLAGS), random.chance(0.7)];
  const verb = random.pick(['add', 'add', 'submit', 'submit', 'set'] as const);
  const path = random.pick({ add: [...SUMS, ...GUILDS], submit: WRITTEN, set: [...WRITTEN, 'stats.xp@week'] }[verb]);
  return [verb, path, amountFor(random, path)];
}

export function randomUpdate(random: Random, nowMs: number): Update {
  const update: Record<string, unknown> = {};
  for (const [verb, path, value] of random.several(0, 5, () => randomWrite(random)))
    update[verb] = { ...(update[verb] as object), [path]: value };
  if (random.chance(0.15)) update.reset = [random.pick(random.pick([WRITTEN, FLAGS, GROUPS, ['stats.xp@*']]))];
  if (random.chance(0.05)) Object.assign(update, { wildcard: true, add: { 'games.*.plays': 1, 'guilds.*.points': 1 } });
  if (random.chance(0.1)) update[random.pick(['if', 'ensure'])] = randomFilter(random);
  if (random.chance(0.1)) update.at = new Date(nowMs - random.whole(0, 100) * 3_600_000).toISOString();
  return update;
}
