import { expectTypeOf, test } from 'vitest';
import {
  type CounterOptions,
  counters,
  type CountersDefinition,
  defineSchema,
  type Duration,
  type Filter,
  matrix,
  type MatrixDefinition,
  type PeriodUnit,
  type Schema,
} from '../index.js';

declare const text: string;
declare const amount: number;
declare const unit: PeriodUnit;
declare const duration: Duration;
declare const options: CounterOptions;
declare const filter: Filter;
const xp = { periods: ['day'] } as const;

test('a cooldown is a duration', () => {
  counters({ a: { cooldown: '60s' }, b: { cooldown: '1d' }, c: { cooldown: `${amount}m` }, d: { cooldown: duration } });
  // @ts-expect-error: no such unit
  counters({ xp: { cooldown: '1w' } });
  // @ts-expect-error: not whole
  counters({ xp: { cooldown: '1.5h' } });
  // @ts-expect-error: a negative one
  counters({ xp: { cooldown: '-5s' } });
});

test('hours and minutes need keep', () => {
  counters({
    calls: { periods: ['minute', 'hour', 'day'], keep: { minute: 60, hour: amount } },
    errors: { periods: ['hour'], keep: { hour: 48 } },
    errorRate: { ratio: ['errors', 'calls'], periods: ['hour'] },
  });
  // @ts-expect-error: keep is missing
  counters({ calls: { periods: ['hour'] } });
  // @ts-expect-error: none for minutes
  counters({ calls: { periods: ['hour', 'minute'], keep: { hour: 48 } } });
});

test('a time is no amount', () => {
  counters({ seen: { type: 'time', rule: 'max', initial: 0 } });
  // @ts-expect-error: times have no sum
  counters({ seen: { type: 'time', rule: 'sum' } });
  // @ts-expect-error: no decimals
  counters({ seen: { type: 'time', decimals: 2 } });
  // @ts-expect-error: no periods
  counters({ seen: { type: 'time', periods: ['day'] } });
  // @ts-expect-error: no part of a ratio
  counters({ xp, seen: { type: 'time' }, rate: { ratio: ['xp', 'seen'] } });
  // @ts-expect-error: nor of a level
  counters({ seen: { type: 'time' }, level: { levels: { of: 'seen', thresholds: [1] } } });
});

test('a streak counts a period of a sibling', () => {
  counters({ xp, played: xp, rate: { ratio: ['xp', 'played'] }, run: { streak: { of: 'rate', every: 'day' } } });
  // @ts-expect-error: no such sibling
  counters({ xp, run: { streak: { of: 'px', every: 'day' } } });
  // @ts-expect-error: xp has no weeks
  counters({ xp, run: { streak: { of: 'xp', every: 'week' } } });
  // @ts-expect-error: only one part of the ratio has days
  counters({ xp, played: {}, rate: { ratio: ['xp', 'played'] }, run: { streak: { of: 'rate', every: 'day' } } });
  // @ts-expect-error: a streak is no part of a ratio
  counters({ xp, run: { streak: { of: 'xp', every: 'day' } }, rate: { ratio: ['xp', 'run'] } });
});

test('a level follows a sibling', () => {
  counters({
    xp,
    run: { streak: { of: 'xp', every: 'day' } },
    tier: { levels: { of: 'run', thresholds: [3] } },
    title: { levels: { of: 'tier', thresholds: [1] } },
  });
  // @ts-expect-error: no such sibling
  counters({ xp, level: { levels: { of: 'px', thresholds: [1] } } });
  // @ts-expect-error: of itself
  counters({ level: { levels: { of: 'level', thresholds: [1] } } });
  // @ts-expect-error: a longer cycle
  counters({ a: { levels: { of: 'b', thresholds: [1] } }, b: { levels: { of: 'a', thresholds: [1] } } });
});

test('thresholds rise', () => {
  counters({ xp, level: { levels: { of: 'xp', thresholds: [-20, -3, 0, 0.25, 0.5, 9, 10, 19, 21, 100, 1e21] } } });
  // @ts-expect-error: one falls
  counters({ xp, level: { levels: { of: 'xp', thresholds: [100, 250, 199] } } });
  // @ts-expect-error: to fewer digits
  counters({ xp, level: { levels: { of: 'xp', thresholds: [100, 99] } } });
  // @ts-expect-error: one repeats
  counters({ xp, level: { levels: { of: 'xp', thresholds: [5, 5] } } });
});

test('a former name, or a number, names a sibling too', () => {
  counters({
    xp: { periods: ['day'], was: ['points'] },
    7: xp,
    rate: { ratio: ['points', '7'] },
    run: { streak: { of: 'points', every: 'day' } },
    rateRun: { streak: { of: 'rate', every: 'day' } },
    level: { levels: { of: '7', thresholds: [1] } },
  });
});

test('the unlock of a matrix flag names properties', () => {
  const activities = 'open';
  const type = 'flag';
  const known = { xp, goal: {}, seen: { type: 'time' }, banned: { type } } as const;
  const unlock = { none: ['banned'], atLeast: { xp: 'goal', 'xp@7days': 5, 'xp@day-1': 1, seen: 'now-1d' } } as const;
  matrix({ activities, properties: { ...known, role: { type, unlock } } });
  // @ts-expect-error: no such property
  matrix({ activities, properties: { ...known, role: { type, unlock: { all: ['baned'] } } } });
  // @ts-expect-error: a whole path
  matrix({ activities, properties: { ...known, role: { type, unlock: { atLeast: { 'guilds.g1.xp': 1 } } } } });
  // @ts-expect-error: an undeclared period
  matrix({ activities, properties: { ...known, role: { type, unlock: { atLeast: { 'xp@4weeks': 1 } } } } });
  // @ts-expect-error: a flag has no threshold
  matrix({ activities, properties: { ...known, role: { type, unlock: { atLeast: { banned: 1 } } } } });
  // @ts-expect-error: a wrong name as the limit
  matrix({ activities, properties: { ...known, role: { type, unlock: { atLeast: { xp: 'gaol' } } } } });
});

test('a schema of plain data is checked too', () => {
  // @ts-expect-error: of counters
  defineSchema({ records: { player: { stats: { counters: { calls: { periods: ['hour'] } } } } } });
  // @ts-expect-error: of a matrix
  defineSchema({ records: { player: { games: { activities: 'open', properties: { xp: { cooldown: '.5s' } } } } } });
});

test('what is widened is left to the check at run time', () => {
  const level = { levels: { of: 'xp', thresholds: [1, 2] } };
  counters({
    xp,
    level,
    run: { streak: { of: text, every: unit } },
    tier: { levels: { of: 'level', thresholds: [5, amount, 6] } },
  });
  counters({ a: { periods: [unit] }, b: { periods: [] as 'hour'[] }, c: { ...options, periods: ['hour'] } });
  counters({
    xp: options,
    run: { streak: { of: 'xp', every: 'week' } },
    level: { levels: { of: 'old', thresholds: [1] } },
  });
  counters({ xp, rate: { ratio: [text, text] }, run: { streak: { of: 'rate', every: 'day' } } });
  counters({ [text]: xp, run: { streak: { of: 'xp', every: 'day' } } });
  counters({ tier1: xp, level: { levels: { of: `tier${amount}`, thresholds: [1] } } });
  counters({ ...(amount > 0 && { xp }), run: { streak: { of: 'xp', every: 'day' } } });
  matrix({
    activities: 'open',
    properties: {
      xp,
      a: { type: 'flag', unlock: filter },
      b: { type: 'flag', unlock: { all: [text], atLeast: { [text]: 'now', xp: text } } },
    },
  });
  expectTypeOf(defineSchema({} as Schema)).toEqualTypeOf<Schema>();
  defineSchema(JSON.parse(text));
  counters(JSON.parse(text));
  matrix(JSON.parse(text));
});

test('a generic function can call the builders', () => {
  const whole = <const C extends CountersDefinition['counters']>(names: C) =>
    defineSchema({ records: { player: { stats: counters(names) } } });
  const part = <const O extends CounterOptions, const P extends readonly PeriodUnit[]>(given: O, periods: P) =>
    counters({ given, xp: { periods }, run: { streak: { of: 'xp', every: 'day' } } });
  const each = <T extends 'float', N extends string, D extends Duration, U extends PeriodUnit>(
    type: T,
    name: N,
    cooldown: D,
    every: U,
  ) => [
    counters({ xp: { type, rule: 'sum' } }),
    counters({ xp: { cooldown } }),
    counters({ xp: { periods: [every] } }),
    counters({ xp, rate: { ratio: [name, 'xp'] } }),
    counters({ xp, run: { streak: { of: name, every } } }),
    counters({ xp, level: { levels: { of: name, thresholds: [1] } } }),
    matrix({ activities: [name], properties: { xp, role: { type: 'flag', unlock: { all: [name] } } } }),
  ];
  each('float', 'xp', '1s', 'day');
  const schemaOf = <S extends Schema>(schema: S): S => defineSchema(schema);
  const matrixOf = <M extends MatrixDefinition>(definition: M): M => matrix(definition);
  expectTypeOf(schemaOf(whole(['xp'])).records.player.stats.counters).toEqualTypeOf<readonly ['xp']>();
  expectTypeOf(part({}, ['day']).counters.xp.periods).toEqualTypeOf<readonly ['day']>();
  matrixOf(matrix({ activities: 'open', properties: ['xp'] }));
  expectTypeOf(counters<['xp']>(['xp']).counters).toEqualTypeOf<['xp']>();
  expectTypeOf(([] as Schema[]).map(defineSchema)).toEqualTypeOf<Schema[]>();
  expectTypeOf<Parameters<typeof defineSchema>[0]>().toEqualTypeOf<Schema>();
});
