import { expectTypeOf, test } from 'vitest';
import { counters, defineSchema, matrix, type Value } from '@statbook/core';
import type { Book } from './book.js';
import type { FlagSummary, NumberSummary, TimeSummary } from './queries.js';
import type { Records } from './records.js';

export const schema = defineSchema({
  records: {
    player: {
      stats: counters({
        xp: { periods: ['day'] },
        level: { levels: { of: 'xp', thresholds: [100, 250] } },
        streak: { streak: { of: 'xp', every: 'day' } },
        mutedUntil: { type: 'time', initial: 0 },
      }),
      guilds: matrix({ activities: 'open', properties: { seen: { type: 'time', rule: 'max' } } }),
    },
  },
});

declare const book: Book<typeof schema>;
declare const text: string;
const players = book.records('player');

test('a window is only read', async () => {
  expectTypeOf(await players.get('p1', 'stats.xp@7days')).toEqualTypeOf<number>();
  expectTypeOf(await players.summary('stats.xp@7days')).toEqualTypeOf<NumberSummary>();
  await players.top('stats.xp@2026-03-15..2026-04-14', { where: { atLeast: { 'stats.xp@7days': 1 } } });
  await players.history('p1', { path: 'stats.xp@day-1' });
  // @ts-expect-error: it has no history
  await players.history('p1', { path: 'stats.xp@7days' });
  // @ts-expect-error: nor a series
  await players.series('stats.xp@7days', { every: 'day' });
  // @ts-expect-error: a write to it
  await players.set('p1', 'stats.xp@7days', 1);
});

test('a time is written in any form, and read as a number', async () => {
  expectTypeOf(await players.set('p1', 'stats.mutedUntil', 'now+10m')).toEqualTypeOf<number>();
  expectTypeOf(await players.submit('p1', `guilds.${text}.seen`, new Date())).toEqualTypeOf<number>();
  expectTypeOf(await players.summary('stats.mutedUntil')).toEqualTypeOf<TimeSummary>();
  expectTypeOf((await players.summary('guilds.*.seen')).sum).toEqualTypeOf<null>();
  await players.count({ atMost: { 'stats.mutedUntil': new Date() } });
  await players.commit(await players.checkout('p1'), { if: { atMost: { 'stats.mutedUntil': 'now' } } });
  await book.apply([{ type: 'player', id: 'p1', set: { 'stats.mutedUntil': new Date() } }]);
  // @ts-expect-error: add on a time
  await players.add('p1', 'stats.mutedUntil', 1);
  // @ts-expect-error: a boolean for a time
  await players.set('p1', 'stats.mutedUntil', true);
  // @ts-expect-error: a time for a counter
  await players.set('p1', 'stats.xp', 'now');
  // @ts-expect-error: nor submitted
  await players.submit('p1', 'stats.xp', new Date());
});

test('levels and streaks are ranked, but not written', async () => {
  await players.top('stats.level');
  await players.rank('p1', 'stats.streak');
  expectTypeOf(await players.summary('stats.streak')).toEqualTypeOf<NumberSummary>();
  // @ts-expect-error: a write to a level
  await players.set('p1', 'stats.level', 1);
  // @ts-expect-error: a write to a streak
  await players.add('p1', 'stats.streak', 1);
});

test('a plain book takes times, and gives the types that it always gave', async () => {
  const plain: Book = book;
  const records: Records = players;
  expectTypeOf(await records.set('p1', text, new Date())).toEqualTypeOf<Value>();
  expectTypeOf(await records.summary(text)).toEqualTypeOf<NumberSummary | FlagSummary>();
  await records.submit('p1', text, 'now');
  await records.top(text, { where: { atMost: { seen: new Date() } } });
  await records.update('p1', { set: { seen: 'now' }, submit: { seen: new Date() } });
  await plain.apply([{ type: text, id: text, set: { seen: 'now' } }]);
});
