import type { Schema } from '@statbook/core';
import type { BookEvent } from '@statbook/store';
import type { Random } from '../packages/store/test/random.js';

const PLAYERS = 2000;

export const schema: Schema = {
  records: {
    player: {
      stats: { counters: { xp: { ranked: true, periods: ['day'] }, coins: {} } },
      badges: { flags: { veteran: { unlock: { atLeast: { 'stats.xp': 100 } } } } },
      games: { activities: ['maze', 'golf'], properties: { plays: {}, best: { rule: 'max', ranked: true } } },
    },
  },
};

export const randomPlayer = (random: Random) => `p${random.whole(1, PLAYERS)}`;

/** The xp that an event tells of. */
export function xpOf(event: BookEvent) {
  const change = event.kind === 'change' ? event.changes.find(({ path }) => path === 'stats.xp') : undefined;
  return change === undefined ? 0 : Number(change.after) - Number(change.before);
}
