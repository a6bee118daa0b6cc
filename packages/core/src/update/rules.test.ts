import { describe, expect, test } from 'vitest';
import { codeOf, recordOf, refusalOf, statsOf } from '../../test/helpers.js';

describe('counters', () => {
  test('the first submission is always taken', () => {
    const record = statsOf({ lap: { rule: 'min' }, depth: { rule: 'max', initial: 100 } });
    expect([61, 59, 60].map((lap) => record.submit('stats.lap', lap))).toEqual([61, 59, 59]);
    expect(record.submit('stats.depth', -5)).toBe(-5);
  });

  test('a first write of 0 is written, but is no change', () => {
    const record = statsOf({ lap: { rule: 'min' } });
    expect(record.update({ submit: { 'stats.lap': 0 } })).toEqual({ changes: [], replayed: false });
    expect(record.submit('stats.lap', 5)).toBe(0);
  });

  test('a refusal names the path, the bound and what the value would have become', () => {
    expect(refusalOf(() => statsOf({ coins: { min: 0, decimals: 1 } }).add('stats.coins', -0.5))).toMatchObject({
      code: 'OUT_OF_RANGE',
      message: '"stats.coins" cannot go below 0, but would become -0.5.',
      path: 'stats.coins',
      limit: 0,
      actual: -0.5,
    });
  });

  test('a period refuses a sum that it cannot hold exactly, though the all-time value could', () => {
    const record = statsOf({ xp: { periods: ['year'] } });
    record.set('stats.xp@2026', Number.MAX_SAFE_INTEGER);
    const refusal = refusalOf(() => record.update({ add: { 'stats.xp': 1 }, at: '2026-06-01' }));
    expect(refusal).toMatchObject({ code: 'OUT_OF_RANGE', path: 'stats.xp@2026' });
  });

  test('force overrides the guards but not the bounds', () => {
    const record = statsOf({ xp: { increaseOnly: true, min: 0 } });
    record.set('stats.xp', 9);
    expect(codeOf(() => record.reset('stats'))).toBe('RULE_BROKEN');
    expect(codeOf(() => record.update({ set: { 'stats.xp': -1 }, force: true }))).toBe('OUT_OF_RANGE');
    expect(record.update({ reset: ['stats'], force: true }).changes).toEqual([
      { path: 'stats.xp', before: 9, after: 0 },
    ]);
  });

  test('a ratio follows its parts, is rounded to its decimals, and meets no threshold while it has none', () => {
    const record = statsOf({ wins: {}, played: {}, rate: { ratio: ['wins', 'played'], decimals: 2 } });
    expect([record.get('stats.rate'), record.matches({ atMost: { 'stats.rate': 1 } })]).toEqual([0, false]);
    const { changes } = record.update({ add: { 'stats.wins': 2, 'stats.played': 3 } });
    expect(changes.map(({ path }) => path)).toEqual(['stats.wins', 'stats.played']);
    expect(record.get('stats')).toEqual({ wins: 2, played: 3, rate: 0.67 });
  });
});

describe('a verb that does not fit', () => {
  const record = recordOf({
    stats: { counters: { xp: { periods: ['day'] }, best: { rule: 'max' }, rate: { ratio: ['xp', 'best'] } } },
    style: { flags: ['left', 'right'], exclusive: { align: ['left', 'right'] } },
    games: { activities: ['maze'], properties: ['plays'] },
  });

  test.each([
    [{ add: { 'stats.best': 1 } }, 'Use "submit"'],
    [{ add: { 'style.left': 1 } }, 'Use "set"'],
    [{ set: { 'style.left': 1 } }, 'true or false'],
    [{ set: { 'stats.rate': 1 } }, 'read-only'],
    [{ reset: ['stats.rate'] }, 'read-only'],
    [{ set: { 'style.align': true } }, 'several values'],
    [{ add: { 'stats.xp@day': 1 } }, 'Use "at"'],
    [{ set: { 'stats.xp@*': 1 } }, 'only be reset'],
    [{ add: { 'games.*.plays': 1 } }, 'wildcard: true'],
    [{ reset: ['style.*'] }, 'wildcard: true'],
    [{ reset: ['stats.*'] }, 'wildcard: true'],
    [{ if: { atLeast: { 'style.left': 1 } } }, 'no threshold'],
    [{ if: { atLeast: { 'stats.xp': '5' } } }, 'a finite number or a path'],
    [{ ad: {} }, 'Did you mean "add"?'],
  ])('%j is BAD_VALUE', (update, hint) => {
    expect(refusalOf(() => record.update(update))).toMatchObject({
      code: 'BAD_VALUE',
      message: expect.stringContaining(hint),
    });
  });
});

describe('flags', () => {
  test('an exclusive group reads as its set flag, and a preset as all of its members', () => {
    const style = { presets: { alert: ['right', 'bold'] }, exclusive: { align: ['left', 'right'] } };
    const record = recordOf({ style: { flags: ['left', 'right', 'bold'], ...style } });
    const read = () => ['align', 'alert', '*'].map((name) => record.get(`style.${name}`));
    expect(read()).toEqual([null, false, 0]);
    record.set('style.left', true);
    record.set('style.alert', true);
    expect(read()).toEqual(['right', true, 2]);
  });

  test('false removes an open flag', () => {
    const record = recordOf({ items: { flags: 'open' } });
    record.update({ set: { 'items.key': true, 'items.map': true } });
    record.set('items.key', false);
    expect(record.get('items')).toEqual({ map: true });
  });

  test('unlocks cascade before "ensure", never revoke, and lose to a set', () => {
    const record = recordOf({
      stats: { counters: ['wins'] },
      badges: {
        flags: {
          collector: { unlock: { atLeast: { 'badges.*': 2 } } },
          legend: { unlock: { all: ['badges.veteran'] } },
          veteran: { unlock: { atLeast: { 'stats.wins': 10 } } },
        },
      },
    });
    record.update({ add: { 'stats.wins': 10 }, set: { 'badges.veteran': false } });
    expect(record.get('badges.*')).toBe(0);
    record.update({ add: { 'stats.wins': 0 }, ensure: { all: ['badges'] } });
    record.reset('stats');
    expect(record.get('badges.*')).toBe(3);
  });
});

describe('matrices', () => {
  test('the roll-up of "last" is the newest cell that is still written', () => {
    const record = recordOf({ games: { activities: 'open', properties: { level: { rule: 'last' } } } });
    for (const [game, level] of Object.entries({ b: 9, c: 4, a: 6 })) record.submit(`games.${game}.level`, level);
    expect(record.get('games.*.level')).toBe(6);
    record.reset('games.a.*');
    expect(record.get('games.*.level')).toBe(4);
    record.submit('games.b.level', 9);
    expect(record.get('games.*.level')).toBe(9);
  });

  test('a group in a filter stands for its members', () => {
    const record = recordOf({ games: { activities: ['maze', 'pinball'], properties: ['plays'] } });
    const judge = () => (['all', 'any', 'none'] as const).map((part) => record.matches({ [part]: ['games'] }));
    expect(judge()).toEqual([false, false, true]);
    record.add('games.maze.plays', 1);
    expect(judge()).toEqual([false, true, false]);
    record.add('games.pinball.plays', -1);
    expect(judge()).toEqual([true, true, false]);
  });
});

describe('ratios', () => {
  const ratioOf = (top: number, bottom: number, decimals: number, part = {}) => {
    const record = statsOf({ top: part, bottom: part, rate: { ratio: ['top', 'bottom'], decimals } });
    record.update({ set: { 'stats.top': top, 'stats.bottom': bottom } });
    return record.get('stats.rate');
  };

  test('the exact quotient is rounded, with halves away from zero', () => {
    expect([ratioOf(29, 200, 2), ratioOf(-29, 200, 2), ratioOf(5, -2, 0), ratioOf(-1, 1000, 2)]).toEqual([
      0.15, -0.15, -3, 0,
    ]);
    expect([ratioOf(1.005, 1, 2, { decimals: 3 }), ratioOf(1.005, 1, 2, { type: 'float' })]).toEqual([1.01, 1.01]);
    // The nearest float to this quotient is a half, but the quotient is just under one.
    expect(ratioOf(2 ** 52 - 1, 2 ** 53 - 1, 0)).toBe(0);
    expect(ratioOf(1e300, 1e-5, 9, { type: 'float' })).toBe(1e305);
  });

  test('every small quotient rounds as whole numbers say it should', () => {
    for (let bottom = 1; bottom <= 40; bottom++) {
      for (let top = 0; top <= 50; top++)
        expect(ratioOf(top, bottom * 5, 2)).toBe(Math.floor((200 * top + bottom * 5) / (bottom * 10)) / 100);
    }
  });
});

describe('an open matrix', () => {
  const guilds = {
    activities: 'open',
    properties: { xp: { periods: ['day'] }, raids: {}, rate: { ratio: ['xp', 'raids'] } },
  } as const;

  test('a write through "*" covers the activities that the subject has by then, in any period', () => {
    const record = recordOf({ guilds });
    record.add('guilds.south.raids', 4);
    const { changes } = record.update({ set: { 'guilds.*.xp@2026-01-01': 4 }, wildcard: true });
    expect(changes).toEqual([{ path: 'guilds.south.xp@2026-01-01', before: 0, after: 4 }]);
    record.update({ reset: ['guilds'], add: { 'guilds.*.raids': 1 }, wildcard: true });
    expect(record.get('guilds')).toEqual({});
  });

  test('in a filter, it stands for every property of the activities that the subject has', () => {
    const record = recordOf({ guilds });
    record.set('guilds.south.xp', 4);
    expect(record.matches({ all: ['guilds'] })).toBe(false);
    record.set('guilds.south.raids', 1);
    expect(record.matches({ all: ['guilds'] })).toBe(true);
  });
});

test('a reset of what was never written unlocks nothing', () => {
  const record = recordOf({
    stats: { counters: ['deaths'] },
    badges: { flags: { flawless: { unlock: { atMost: { 'stats.deaths': 0 } } } } },
  });
  expect(record.reset('stats').changes).toEqual([]);
});
