import { expectTypeOf, test } from 'vitest';
import {
  type CounterOptions,
  counters,
  defineSchema,
  type Filter,
  matrix,
  type Path,
  StatRecord,
  type Update,
  type Value,
} from '../../index.js';

const schema = defineSchema({
  records: {
    player: {
      stats: counters({
        xp: { periods: ['day', 'week', 'month', 'year'], cooldown: '60s' },
        calls: { periods: ['minute', 'hour'], keep: { minute: 60, hour: 48 } },
        level: { levels: { of: 'xp', thresholds: [100, 250, 500] } },
        streak: { streak: { of: 'xp', every: 'day' } },
        mutedUntil: { type: 'time', initial: 0 },
      }),
      guilds: matrix({
        activities: 'open',
        properties: {
          xp: { periods: ['day'] },
          level: { levels: { of: 'xp', thresholds: [100] } },
          seen: { type: 'time', rule: 'max' },
          regular: { type: 'flag', unlock: { atLeast: { level: 1 } } },
        },
      }),
    },
  },
});
type Timed = typeof schema;

const player = new StatRecord(schema, 'player');
declare const text: string;
declare const count: number;
declare const options: CounterOptions;

test('a period is named, current or counted back', () => {
  player.get('stats.calls@hour');
  player.get('stats.calls@2026-12-21T18Z');
  player.get('stats.calls@2026-12-21T18:30Z');
  player.get(`stats.calls@minute-${count}`);
  player.set('stats.xp@week-1', 0);
  player.reset('stats@day-7', 'guilds.*.xp@day-1');
  // @ts-expect-error: xp has no hours
  player.get('stats.xp@2026-12-21T18Z');
  // @ts-expect-error: calls have no days
  player.get('stats.calls@day-1');
  // @ts-expect-error: add writes the periods by itself
  player.add('stats.xp@day-1', 1);
  // @ts-expect-error: nothing after the mark
  player.get('stats.xp@');
});

test('a window reads as its counter, roll-up or group does', () => {
  expectTypeOf(player.get('stats.xp@7days')).toEqualTypeOf<number>();
  expectTypeOf(player.get('guilds.*.xp@2026-03-15..2026-04-14')).toEqualTypeOf<number>();
  expectTypeOf(player.get('stats@2026..2027').xp).toEqualTypeOf<number>();
  player.get('stats.xp@1day');
  player.get(`stats.xp@${count}months`);
  player.get('stats.xp@2026-W01..2026-W09');
  player.get('stats.xp@week-8..week-5');
  player.get('stats.xp@2026-W01..week');
  player.get('stats.calls@2026-12-21T18:30Z..2026-12-21T18:45Z');
  player.get(`guilds.${text}.xp@${text}..${text}`);
  player.get(`stats.xp@2026-03..${text}`);
  player.update({ if: { any: ['stats@24hours'] }, ensure: { atMost: { 'stats.calls@5minutes': 'stats.xp@2years' } } });
});

test('a window is of a declared period, and is not written', () => {
  // @ts-expect-error: xp has no hours
  player.get('stats.xp@24hours');
  // @ts-expect-error: nor has it months in a guild
  player.get('guilds.*.xp@2026-03..2026-04');
  // @ts-expect-error: the ends are of two kinds
  player.get('stats.xp@2026-03..2026-04-14');
  // @ts-expect-error: add on what is read-only
  player.add('stats.xp@7days', 1);
  // @ts-expect-error: submit on what is read-only
  player.submit('stats.xp@7days', 1);
  // @ts-expect-error: set on what is read-only
  player.set('stats.xp@2026..2027', 1);
  // @ts-expect-error: reset on what is read-only
  player.reset('stats@7days');
  // @ts-expect-error: in an update
  player.update({ set: { 'stats.xp@7days': 0 } });
});

test('an activity may look like a range', () => {
  expectTypeOf(player.get('guilds.a@2026..2027.regular')).toEqualTypeOf<boolean>();
  expectTypeOf(player.get('guilds.a@2026..regular')).toEqualTypeOf<boolean>();
});

test('a time is written and compared in any form, and read as a number', () => {
  expectTypeOf(player.get('stats.mutedUntil')).toEqualTypeOf<number>();
  expectTypeOf(player.set('stats.mutedUntil', 'now+10m')).toEqualTypeOf<number>();
  expectTypeOf(player.submit('guilds.g1.seen', new Date())).toEqualTypeOf<number>();
  // @ts-expect-error: a time for a counter
  player.set('stats.xp', 'now');
  player.update({
    if: { atMost: { 'stats.mutedUntil': 'now', 'guilds.*.seen': new Date() } },
    set: { 'stats.mutedUntil': 'now+10m', 'guilds.g1.seen': text },
    submit: { 'guilds.g2.seen': new Date() },
    ensure: { atLeast: { 'stats.mutedUntil': 'guilds.g1.seen' } },
  });
  player.update({ set: { [`guilds.${text}.seen`]: 'now' }, if: { atMost: { [`guilds.${text}.seen`]: 'now' } } });
  // @ts-expect-error: add on a time
  player.update({ add: { 'stats.mutedUntil': 1 } });
  // @ts-expect-error: a time for a counter
  player.update({ set: { 'stats.xp': 'now' } });
  // @ts-expect-error: nor submitted
  player.update({ submit: { 'stats.xp': new Date() } });
  // @ts-expect-error: nor as its limit
  player.matches({ atLeast: { 'stats.xp': 'now' } });
});

test('so it is in an update or filter that is declared apart', () => {
  const filter: Filter<Timed, 'player'> = { atMost: { 'stats.mutedUntil': new Date(), 'stats.xp@7days': 5 } };
  const update: Update<Timed, 'player'> = {
    if: filter,
    set: { 'stats.mutedUntil': 'now' },
    submit: { 'guilds.g1.seen': 'now' },
  };
  player.update(update);
  // @ts-expect-error: a time for a counter
  const wrong: Update<Timed, 'player'> = { submit: { 'stats.xp': 'now' } };
  player.update(wrong);
});

test('levels and streaks are only read', () => {
  expectTypeOf(player.get('guilds.*.level')).toEqualTypeOf<number>();
  player.matches({ atLeast: { 'stats.level': 2, 'stats.streak': 7 } });
  expectTypeOf<Path<Timed, 'player', 'add'>>().toEqualTypeOf<
    'stats.xp' | 'stats.calls' | `guilds.${string}.xp` | 'guilds.*.xp'
  >();
  // @ts-expect-error: submit on what is read-only
  player.submit('stats.level', 1);
  // @ts-expect-error: set on what is read-only
  player.set('stats.streak', 1);
  // @ts-expect-error: reset on what is read-only
  player.reset('guilds.*.level');
  // @ts-expect-error: a level has no periods
  player.get('stats.level@day');
});

test('what is not known until run time may be a time', () => {
  const loose: StatRecord = player;
  loose.update({ if: { atMost: { seen: new Date() } }, set: { seen: 'now' } });
  expectTypeOf(loose.set(text, new Date())).toEqualTypeOf<Value>();
  const mixed = new StatRecord({ records: { user: { stats: counters({ seen: options }) } } }, 'user');
  mixed.update({ set: { 'stats.seen': 'now' } });
  expectTypeOf(mixed.set('stats.seen', 1)).toEqualTypeOf<number>();
});

test('a program that reads a plain update or filter meets no new type', () => {
  expectTypeOf<NonNullable<Update['set']>[string]>().toEqualTypeOf<Value>();
  expectTypeOf<NonNullable<Update['submit']>[string]>().toEqualTypeOf<number>();
  expectTypeOf<NonNullable<Filter['atMost']>[string]>().toEqualTypeOf<number | string>();
});
