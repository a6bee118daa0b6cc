import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { codeOf, recordOf, refusalOf, statsOf } from '../../test/helpers.js';
import { type CounterOptions, type RecordDefinition, StatRecord } from '../index.js';

const march = (day: number) => new Date(Date.UTC(2026, 2, day, 12));

beforeEach(() => void vi.useFakeTimers({ now: march(10) }));
afterEach(() => vi.useRealTimers());

function pairOf(groups: RecordDefinition) {
  const schema = { records: { player: groups } };
  const make = (): StatRecord => new StatRecord(schema, 'player' as string);
  const reloaded = (record: StatRecord): StatRecord => StatRecord.fromJSON(schema, 'player' as string, record.toJSON());
  return { into: make(), from: make(), make, reloaded };
}

const countersOf = (counters: Record<string, CounterOptions>) => pairOf({ stats: { counters } });

test.each<[CounterOptions, into: number | undefined, from: number, expected: number]>([
  [{ initial: 100 }, 50, 30, 180],
  [{ initial: 0.1, type: 'float' }, undefined, 0.2, 0.1 + 0.2],
  [{ decimals: 2 }, 0.1, 0.2, 0.3],
  [{ rule: 'max' }, -5, -9, -5],
  [{ rule: 'min' }, 70, 61, 61],
  [{ rule: 'min' }, undefined, 61, 61],
  [{ max: 5, clamp: true }, 3, 4, 5],
  [{ maxChange: 10, increaseOnly: true, cooldown: '60s' }, 10, 10, 20],
  [{ once: true }, 1, 2, 1],
  [{ once: true }, undefined, 2, 2],
  [{ type: 'time', rule: 'min' }, 2000, 1000, 1000],
])('under %j, %s and %s merge to %s', (options, held, given, expected) => {
  const { into, from } = countersOf({ x: options });
  if (held !== undefined) into.submit('stats.x', held);
  from.submit('stats.x', given);
  const before = from.toJSON();
  into.merge(from);
  expect([into.get('stats.x'), from.toJSON()]).toEqual([expected, before]);
});

test('past a bound, nothing changes', () => {
  const { into, from } = countersOf({ a: {}, coins: { initial: 100, min: 0 } });
  for (const record of [into, from]) record.update({ add: { 'stats.a': 1, 'stats.coins': -60 } });
  expect(refusalOf(() => into.merge(from))).toMatchObject({ code: 'OUT_OF_RANGE', path: 'stats.coins', actual: -20 });
  expect(into.get('stats')).toEqual({ a: 1, coins: 40 });
});

test('the last value is the later one, within a millisecond and through a chain of merges', () => {
  const { into, from, make } = countersOf({ x: { rule: 'last' } });
  const third = make();
  from.set('stats.x', 1);
  into.set('stats.x', 2);
  into.merge(from);
  expect(into.get('stats.x')).toBe(2);
  from.set('stats.x', 3);
  third.update({ set: { 'stats.x': 4 }, at: march(1) });
  into.merge(from);
  into.merge(third);
  expect(into.get('stats.x')).toBe(4);
});

test('the roll-up of a last value is that of the record that wrote last', () => {
  const { into, from, make } = pairOf({ games: { activities: 'open', properties: { x: { rule: 'last' } } } });
  const later = make();
  from.set('games.c.x', 1);
  for (const [game, value] of [
    ['a', 5],
    ['b', 6],
    ['a', 5],
  ] as const)
    into.set(`games.${game}.x`, value);
  later.set('games.d.x', 7);
  into.merge(from);
  expect(into.get('games.*.x')).toBe(5);
  into.merge(later);
  expect(into.get('games.*.x')).toBe(7);
});

test('a roll-up that fell back to an older activity is not the newer for it', () => {
  const { into, from } = pairOf({ games: { activities: 'open', properties: { x: { rule: 'last' } } } });
  from.set('games.a.x', 1);
  from.set('games.b.x', 2);
  into.set('games.c.x', 3);
  from.reset('games.b.x');
  into.merge(from);
  expect(into.get('games.*.x')).toBe(3);
});

test('a record that has met a wrong clock does not win every last value from then on', () => {
  const { into, from } = countersOf({ x: { rule: 'last' }, y: {} });
  vi.setSystemTime('2036-01-01');
  into.add('stats.y', 1);
  vi.setSystemTime(march(10));
  into.set('stats.x', 1);
  from.set('stats.x', 2);
  into.merge(from);
  expect(into.get('stats.x')).toBe(2);
});

test('a value that loses still tries the unlocks that read it', () => {
  const { into, from } = pairOf({
    stats: { counters: { stage: { rule: 'last' } } },
    badges: { flags: { far: { unlock: { atLeast: { 'stats.stage': 5 } } } } },
  });
  from.set('stats.stage', 1);
  into.update({ set: { 'stats.stage': 5, 'badges.far': false } });
  expect(into.merge(from).changes).toEqual([{ path: 'badges.far', before: false, after: true }]);
});

test('a once value that stays takes no periods of the other', () => {
  const { into, from } = countersOf({ bonus: { once: true, periods: ['day'] } });
  from.update({ add: { 'stats.bonus': 5 }, at: march(9) });
  into.add('stats.bonus', 7);
  expect([into.merge(from).changes, into.get('stats.bonus@7days')]).toEqual([[], 7]);
});

test('flags are united, but for the choice in an exclusive group', () => {
  const exclusive = { team: ['red', 'blue'], size: ['small', 'big'] };
  const { into, from } = pairOf({ flags: { flags: ['red', 'blue', 'small', 'big', 'vip'], exclusive } });
  into.update({ set: { 'flags.red': true, 'flags.vip': false, 'flags.small': false } });
  from.update({ set: { 'flags.blue': true, 'flags.vip': true, 'flags.big': true } });
  into.merge(from);
  expect(['team', 'size', 'vip', '*'].map((name) => into.get(`flags.${name}`))).toEqual(['red', 'big', true, 3]);
});

test('ratios, levels and unlocks follow from the two together', () => {
  const properties = {
    wins: { periods: ['day'] },
    plays: {},
    rate: { ratio: ['wins', 'plays'] },
    level: { levels: { of: 'wins', thresholds: [3] } },
    hot: { type: 'flag', unlock: { atLeast: { 'wins@7days': 3, plays: 1 } } },
  } as const;
  const { into, from } = pairOf({ games: { activities: 'open', properties } });
  into.update({ add: { 'games.maze.wins': 1, 'games.maze.plays': 6 } });
  from.update({ add: { 'games.maze.wins': 2, 'games.golf.wins': 3 }, at: march(8) });
  expect(into.merge(from).changes).toContainEqual({ path: 'games.maze.level', before: 0, after: 1 });
  expect(into.get('games.maze.*')).toEqual({ wins: 3, plays: 6, rate: 0.5, level: 1, hot: true });
  expect([into.get('games.golf.hot'), into.get('games.*.rate')]).toEqual([false, 1]);
});

test('the later cooldown stands, unless it came from a wrong clock', () => {
  const { into, from, make } = countersOf({ xp: { cooldown: '60s' } });
  const wrong = make();
  into.add('stats.xp', 1);
  vi.setSystemTime('2036-01-01');
  wrong.add('stats.xp', 1);
  vi.setSystemTime(+march(10) + 30_000);
  from.add('stats.xp', 1);
  into.merge(from);
  into.merge(wrong);
  expect(refusalOf(() => into.add('stats.xp', 1))?.retryAt).toBe('2026-03-10T12:01:30.000Z');
});

describe('streaks', () => {
  function played(keep: number, intoDays: Record<number, number>, fromDays: Record<number, number>) {
    const streak = { of: 'xp', every: 'day' } as const;
    const pair = countersOf({
      xp: { periods: ['day'], keep: { day: keep } },
      run: { streak },
      best: { streak: { ...streak, best: true } },
    });
    for (const [record, days] of [
      [pair.into, intoDays],
      [pair.from, fromDays],
    ] as const) {
      for (const [day, xp] of Object.entries(days)) {
        vi.setSystemTime(march(Number(day)));
        record.add('stats.xp', xp);
      }
    }
    vi.setSystemTime(march(6));
    pair.into.merge(pair.from);
    return pair;
  }

  test('runs that meet are joined, beyond the periods that are kept', () => {
    expect(played(2, { 5: 1, 6: 1 }, { 1: 1, 2: 1, 3: 1, 4: 1 }).into.get('stats')).toMatchObject({ run: 6, best: 6 });
  });

  test('a run that is no longer kept joins only a best streak', () => {
    expect(played(2, { 3: 1, 4: 1, 5: 1, 6: 1 }, { 1: 1, 2: 1 }).into.get('stats')).toMatchObject({ run: 4, best: 6 });
  });

  test('a period whose value loses brings no run', () => {
    const streak = { of: 'mood', every: 'day' } as const;
    const { into, from } = countersOf({ mood: { rule: 'last', periods: ['day'] }, run: { streak } });
    from.submit('stats.mood', 1);
    into.submit('stats.mood', 0);
    into.merge(from);
    expect(into.get('stats.run')).toBe(0);
  });

  test('a write and a merge under a wrong clock lose no run', () => {
    const { into, from } = played(2, { 3: 1, 4: 1, 5: 1, 6: 1 }, {});
    vi.setSystemTime('2036-01-01');
    from.add('stats.xp', 1);
    into.merge(from);
    vi.setSystemTime(march(6));
    expect(into.get('stats.run')).toBe(4);
  });

  test('a day that comes to 0 cuts the run, and the best stays what either had', () => {
    const { into, reloaded } = played(30, { 1: 1, 2: 1, 3: 1, 4: 1 }, { 4: -1, 5: 1, 6: 1 });
    expect(into.get('stats')).toMatchObject({ run: 2, best: 4 });
    expect(reloaded(into).get('stats')).toMatchObject({ run: 2, best: 4 });
    into.reset('stats.xp@*');
    expect(into.get('stats.best')).toBe(0);
  });
});

test('a record of another schema is matched by path, or refused', () => {
  const into = statsOf({ coins: { decimals: 2, was: ['gold'] }, lap: { rule: 'min' } });
  const other = (counters: Record<string, CounterOptions>) => {
    const record = statsOf(counters);
    for (const name of Object.keys(counters)) record.submit(`stats.${name}`, 3);
    return record;
  };
  expect(into.merge(other({ gold: {} })).changes).toEqual([{ path: 'stats.coins', before: 0, after: 3 }]);
  expect(codeOf(() => into.merge(other({ coins: {}, gems: {} })))).toBe('UNKNOWN_NAME');
  expect(codeOf(() => into.merge(other({ lap: { rule: 'max' } })))).toBe('BAD_VALUE');
  expect(codeOf(() => into.merge(other({ coins: { initial: 1 } })))).toBe('BAD_VALUE');
  expect(codeOf(() => into.merge(into))).toBe('BAD_VALUE');
  expect(codeOf(() => into.merge({ stats: { coins: 1 } } as never))).toBe('BAD_VALUE');
  expect(into.merge(recordOf({})).changes).toEqual([]);
  expect(into.get('stats.coins')).toBe(3);
});

test('a cooldown that only the other schema has is passed over, and a streak must be counted alike', () => {
  const guestWith = (counters: Record<string, CounterOptions>) => {
    const record = statsOf(counters);
    record.add('stats.xp', 3);
    return record;
  };
  const merged = statsOf({ xp: {} }).merge(guestWith({ xp: { cooldown: '1h' } }));
  expect(merged.changes).toEqual([{ path: 'stats.xp', before: 0, after: 3 }]);

  const withStreak = (streak: object) => ({
    xp: { periods: ['day', 'week'] },
    run: { streak: { of: 'xp', ...streak } },
  });
  const into = statsOf(withStreak({ every: 'day' }));
  for (const streak of [{ every: 'week' }, { every: 'day', atLeast: 2 }])
    expect(() => into.merge(guestWith(withStreak(streak)))).toThrow('"stats.run" cannot be merged');
});

test('flags that only this schema makes exclusive are refused together', () => {
  const into = recordOf({ team: { flags: ['red', 'blue'], exclusive: { side: ['red', 'blue'] } } });
  const from = recordOf({ team: { flags: ['red', 'blue'] } });
  from.update({ set: { 'team.red': true, 'team.blue': true } });
  expect(codeOf(() => into.merge(from))).toBe('RULE_BROKEN');
  from.set('team.red', false);
  into.merge(from);
  expect(into.get('team')).toEqual({ red: false, blue: true });
});

test('the days of another time zone are refused, but its hours are not', () => {
  const played = (timeZone: string, xp: CounterOptions) => {
    const record: StatRecord = new StatRecord(
      { timeZone, records: { p: { stats: { counters: { xp } } } } },
      'p' as string,
    );
    record.add('stats.xp', 1);
    return record;
  };
  const [days, hours]: CounterOptions[] = [{ periods: ['day'] }, { periods: ['hour'], keep: { hour: 2 } }];
  expect(() => played('UTC', days).merge(played('Asia/Tokyo', days))).toThrow(/period in Asia\/Tokyo/);
  expect(played('UTC', days).merge(played('Etc/UTC', days)).changes).toHaveLength(2);
  expect(played('UTC', hours).merge(played('Asia/Tokyo', hours)).changes).toHaveLength(2);
});
