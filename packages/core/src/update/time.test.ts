import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { codeOf, recordOf, refusalOf, statsOf } from '../../test/helpers.js';
import { type CounterOptions, Counters, Matrix, type Schema, StatRecord } from '../index.js';

beforeEach(() => void vi.useFakeTimers({ now: Date.parse('2026-03-10T12:00Z') }));
afterEach(() => vi.useRealTimers());

const day = { periods: ['day'] } as const;

test.each<[Record<string, unknown>, string]>([
  [{ xp: { cooldown: '1.5h' } }, 'a duration such as "60s"'],
  [{ xp: { cooldown: '0s' } }, 'and not 0'],
  [{ xp: { periods: ['minute'] } }, 'Add keep: { minute: 60 }'],
  [{ xp: {}, level: { levels: { of: 'px', thresholds: [1] } } }, 'Did you mean "xp"?'],
  [{ xp: {}, level: { levels: { of: 'xp', thresholds: [100, 100] } } }, 'must rise, but 100 follows 100'],
  [{ xp: {}, level: { levels: { of: 'xp' } } }, '"thresholds" is missing'],
  [
    { a: { levels: { of: 'b', thresholds: [1] } }, b: { levels: { of: 'a', thresholds: [1] } } },
    'cycle: "b" of "a" of "b"',
  ],
  [{ xp: day, run: { streak: { of: 'xp', every: 'week' } } }, 'Add it to the "periods" of "xp"'],
  [{ run: { streak: { of: 'run', every: 'day' } } }, 'is a streak and has no periods'],
  [{ xp: day, run: { streak: { of: 'xp', every: 'day' }, history: true } }, 'a streak takes no "history"'],
  [{ seen: { type: 'time', rule: 'sum' } }, 'cannot be added up'],
  [{ seen: { type: 'time' }, xp: {}, rate: { ratio: ['xp', 'seen'] } }, 'which is a time'],
  [{ xp: { whenZero: 'numerator' } }, 'is for a ratio'],
])('the counters %j are refused with the way out', (counters, text) => {
  const error = refusalOf(() => statsOf(counters as Record<string, CounterOptions>));
  expect([error?.code, error?.message]).toEqual(['BAD_SCHEMA', expect.stringContaining(text)]);
});

test.each([
  ['@7days', undefined],
  ['@day-6', undefined],
  ['@8days', 'BAD_SCHEMA'],
  ['@day-7', 'BAD_SCHEMA'],
])('an unlock on %s, with seven days kept, is %s', (period, code) => {
  const badges = { flags: { keen: { unlock: { atLeast: { [`stats.xp${period}`]: 1 } } } } };
  expect(codeOf(() => recordOf({ stats: { counters: { xp: { ...day, keep: { day: 7 } } } }, badges }))).toBe(code);
});

test.each([
  ['0days', 'BAD_VALUE'],
  ['2026-03-09..2026-03-08', 'BAD_VALUE'],
  ['2026-03-09..2026-04', 'BAD_VALUE'],
  ['2026-03-09..', 'BAD_VALUE'],
  ['2026-03-11..day', 'BAD_VALUE'],
  ['day-999999', 'BAD_VALUE'],
  ['10001days', 'LIMIT'],
  ['1990-01-01..day', 'LIMIT'],
  ['4weeks', 'UNKNOWN_NAME'],
  ['10000days', undefined],
])('a read of @%s is %s', (period, code) => {
  expect(codeOf(() => statsOf({ xp: day }).get(`stats.xp@${period}`))).toBe(code);
});

test('a real name wins over new syntax', () => {
  const record = recordOf({
    games: { activities: 'open', properties: { xp: { periods: ['year'] }, 2026: {} } },
    now: { counters: { until: { type: 'time', initial: 5 } } },
  });
  record.add('games.a.xp@2025..2026', 3);
  expect(record.get('games')).toEqual({ 'a.xp@2025.': { xp: 0, 2026: 3 } });
  expect(record.matches({ atMost: { 'now.until': 'now.until' }, atLeast: { 'now.until': 'now-36500d' } })).toBe(true);
});

describe('a time', () => {
  test.each([
    ['now-1d', '2026-03-09T12:00Z'],
    ['2026-07-01T09:00', '2026-07-01T07:00Z'],
    [new Date(5), '1970-01-01T00:00:00.005Z'],
  ])('%s is %s in Rome', (given, instant) => {
    expect(statsOf({ seen: { type: 'time' } }, 'Europe/Rome').set('stats.seen', given)).toBe(Date.parse(instant));
  });

  test.each(['now+10', 'now + 1m', 'tomorrow', '1773144000000', 0.5, 1e18, true])('is not %s', (given) => {
    expect(codeOf(() => statsOf({ seen: { type: 'time' } }).set('stats.seen', given))).toBe('BAD_VALUE');
  });

  test('is not compared with a word', () => {
    const error = refusalOf(() => statsOf({ seen: { type: 'time' } }).matches({ atMost: { 'stats.seen': 'soon' } }));
    expect(error?.message).toContain('takes a time');
  });

  test('is shown as a date in a refusal', () => {
    const record = statsOf({ until: { type: 'time' } });
    record.set('stats.until', 'now+1h');
    expect(refusalOf(() => record.update({ if: { atMost: { 'stats.until': 'now' } } }))?.message).toContain(
      'at most 2026-03-10T12:00:00.000Z, got 2026-03-10T13:00:00.000Z',
    );
  });
});

test('a cooldown that started under a clock far ahead does not block', () => {
  const record = statsOf({ xp: { cooldown: '60s' } });
  record.add('stats.xp', 1);
  vi.setSystemTime('2025-03-10T12:00Z');
  expect([record.add('stats.xp', 1), codeOf(() => record.add('stats.xp', 1))]).toEqual([2, 'RULE_BROKEN']);
});

test('a record drops its old minutes', () => {
  const record = statsOf({ calls: { periods: ['minute'], keep: { minute: 5 } } });
  for (let minute = 0; minute < 5000; minute++) {
    vi.advanceTimersByTime(60_000);
    record.add('stats.calls', 1);
  }
  expect(record.get('stats.calls@5minutes')).toBe(5);
  // Under an earlier clock, whatever is still held counts as kept.
  vi.setSystemTime('2026-01-01');
  expect(JSON.stringify(record).split('@').length).toBeLessThan(2100);
});

test('JSON holds a cooldown, and a run that is longer than keep', () => {
  const counters = {
    xp: { ...day, keep: { day: 1 }, cooldown: '1h' },
    run: { streak: { of: 'xp', every: 'day' } },
  } as const;
  const schema: Schema = { records: { player: { stats: { counters } } } };
  const record = new StatRecord(schema, 'player');
  for (const date of [10, 11, 12]) {
    vi.setSystemTime(`2026-03-${date}T12:00Z`);
    record.add('stats.xp', 1);
  }
  const json = { stats: { xp: 3, 'xp@2026-03-12': 1, 'xp@cooldown': Date.now(), 'run@2026-03-12': 3 } };
  const copy = StatRecord.fromJSON(schema, 'player', json);
  expect([record.toJSON(), copy.get('stats.run'), codeOf(() => copy.add('stats.xp', 1))]).toEqual([
    json,
    3,
    'RULE_BROKEN',
  ]);
});

describe('outside a record', () => {
  const fields = { xp: { cooldown: '60s' }, level: { levels: { of: 'xp', thresholds: [2, 4] }, initial: 1 } } as const;

  test('counters keep a cooldown through handles and JSON, until a reset', () => {
    const stats = new Counters({ counters: fields });
    stats.handle('xp').add(2);
    const copy = Counters.fromJSON({ counters: fields }, stats.toJSON());
    expect([copy.get('level'), codeOf(() => copy.add('xp')), codeOf(() => stats.handle('xp').add())]).toEqual([
      2,
      'RULE_BROKEN',
      'RULE_BROKEN',
    ]);
    copy.reset('xp');
    expect([copy.get('level'), copy.add('xp')]).toEqual([1, 1]);
  });

  test('a matrix has a cooldown for each activity, and the level of its total', () => {
    const definition = { activities: 'open', properties: fields } as const;
    const guilds = new Matrix(definition);
    for (const guild of ['a', 'b']) guilds.add(guild, 'xp', 2);
    const copy = Matrix.fromJSON(definition, guilds.toJSON());
    expect([copy.row('a'), copy.total('level'), codeOf(() => copy.add('a', 'xp'))]).toEqual([
      { xp: 2, level: 2 },
      3,
      'RULE_BROKEN',
    ]);
    vi.advanceTimersByTime(60_000);
    expect(copy.add('a', 'xp')).toBe(3);
  });

  test('a streak is refused, since it would stay 0', () => {
    expect(codeOf(() => new Counters({ counters: { xp: day, run: { streak: { of: 'xp', every: 'day' } } } }))).toBe(
      'BAD_SCHEMA',
    );
  });
});
