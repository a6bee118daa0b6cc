// The writes that made the fixtures of format 2. Those files stand for what users have, and are never made again.
import type { Schema } from '@statbook/core';
import { open } from '@statbook/store';
import { save } from '@statbook/store/files';

export const now = () => Date.parse('2026-03-10T12:00Z');

const properties = {
  xp: { periods: ['day'], keep: { day: 2 }, cooldown: '1h', ranked: true },
  level: { levels: { of: 'xp', thresholds: [10, 50] }, initial: 1, ranked: true },
  streak: { streak: { of: 'xp', every: 'day' }, ranked: true },
  best: { streak: { of: 'xp', every: 'day', best: true } },
  regular: { type: 'flag', unlock: { atLeast: { streak: 4 } } },
} as const;
const counters = {
  calls: { periods: ['minute', 'hour'], keep: { minute: 5, hour: 24 } },
  seen: { type: 'time', rule: 'max' },
  deaths: {},
  perDeath: { ratio: ['calls', 'deaths'], whenZero: 'numerator' },
} as const;

export const schema: Schema = {
  records: { player: { stats: { counters }, guilds: { activities: 'open', properties } } },
};

/** @param stem The path of the files to make, less their extensions. */
export async function writeStory(stem: string) {
  let nowMs = 0;
  const book = await open(`${stem}.db`, { schema, now: () => nowMs });
  const players = book.records('player');
  for (const daysAgo of [8, 7, 6, 5, 2, 1, 0]) {
    nowMs = now() - daysAgo * 86_400_000;
    await players.update('a', { add: { 'guilds.g.xp': 5, 'stats.calls': 1 }, submit: { 'stats.seen': 'now' } });
  }
  for (const format of ['json', 'xml']) await save(book, `${stem}.${format}`);
  await book.compact();
  await book.close();
}
