import { afterEach, expect, test, vi } from 'vitest';
import { schema } from '../../../test/game.js';
import { codeOf } from '../../../test/helpers.js';
import { StatRecord } from '../../index.js';

afterEach(() => vi.useRealTimers());

function played() {
  const player = new StatRecord(schema, 'player');
  player.update({
    set: { 'badges.veteran': false, 'items.__proto__': true },
    add: { 'stats.wins': 10, 'stats.played': 40, 'guilds.a@b.xp': 2 },
    submit: { 'stats.lap': 0 },
    at: '2026-12-21',
  });
  return player;
}

test('JSON holds what is written, by name, with its periods', () => {
  expect(JSON.parse(JSON.stringify(played()))).toEqual({
    stats: { lap: 0, wins: 10, 'wins@2026-12': 10, 'wins@2026-W52': 10, played: 40, 'played@2026-W52': 40 },
    badges: { veteran: false },
    style: {},
    games: {},
    guilds: { 'a@b': { xp: 2, 'xp@2026-12': 2 } },
    items: { ['__proto__']: true },
  });
});

test('loading JSON brings back ratios and roll-ups, and unlocks nothing', () => {
  const loaded = StatRecord.fromJSON(schema, 'player', JSON.parse(JSON.stringify(played())));
  expect(loaded.toJSON()).toEqual(played().toJSON());
  expect([loaded.get('stats.winRate@2026-W52'), loaded.get('guilds.*.xp'), loaded.get('items.*')]).toEqual([
    0.25, 2, 1,
  ]);
  expect(StatRecord.fromJSON(schema, 'player', { stats: { wins: 10 } }).get('badges.*')).toBe(0);
  expect(StatRecord.fromJSON(schema, 'player', played().get()).get()).toEqual(played().get());
});

test.each([
  [{ stats: { px: 1 } }, 'UNKNOWN_NAME'],
  [{ stats: { coins: -1 } }, 'OUT_OF_RANGE'],
  [{ style: { left: true, right: true } }, 'RULE_BROKEN'],
  [{ games: { '*': { level: 1 } } }, 'BAD_VALUE'],
  [{ games: { maze: 1 } }, 'BAD_VALUE'],
  ['{}', 'BAD_VALUE'],
])('the JSON %j is %s', (json, code) => {
  expect(codeOf(() => StatRecord.fromJSON(schema, 'player', json))).toBe(code);
});

test('a record iterates by group, knows its paths, and a clone goes its own way', () => {
  const player = played();
  expect([...player]).toEqual(Object.entries(player.get()));
  expect(['stats.xp@day', 'stats.xp@*', 'stats.px', 7].map((text) => player.isName(text))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([player.clone().add('stats.wins', 1), player.get('stats.wins')]).toEqual([11, 10]);
});

test('a key counts once for 7 days, and a refusal does not use it up', () => {
  vi.useFakeTimers({ now: Date.parse('2026-05-01') });
  const player = new StatRecord(schema, 'player');
  expect(codeOf(() => player.update({ key: 'k', add: { 'stats.coins': -1 } }))).toBe('OUT_OF_RANGE');
  const { changes } = player.update({ key: 'k', add: { 'stats.coins': 1 } });
  expect(player.update({ add: { 'stats.coins': 1 }, key: 'k' })).toEqual({ changes, replayed: true });
  expect(codeOf(() => player.update({ key: 'k', add: { 'stats.coins': 2 } }))).toBe('KEY_REUSED');
  vi.setSystemTime('2026-05-08');
  player.update({ key: 'k', add: { 'stats.coins': 1 } });
  expect(player.get('stats.coins')).toBe(2);
});

test('a retry is known by what it means, as in a book', () => {
  const player = new StatRecord(schema, 'player');
  player.update({ key: 'k', add: { 'stats.coins': 0.3 } });
  const retry = player.update({ key: 'k', add: { 'stats.coins': 0.1 + 0.2 }, set: {}, force: false, wildcard: true });
  expect(retry.replayed).toBe(true);
});

test.each([{ force: true }, { at: '2026-01-01' }, { reason: 'gift' }, { label: 'Ada' }])(
  'with %j, it is another update',
  (part) => {
    const player = new StatRecord(schema, 'player');
    player.update({ key: 'k', add: { 'stats.coins': 1 } });
    expect(codeOf(() => player.update({ key: 'k', add: { 'stats.coins': 1 }, ...part }))).toBe('KEY_REUSED');
  },
);

test('writes under a clock that is years ahead drop no key', () => {
  vi.useFakeTimers({ now: Date.parse('2026-05-01') });
  const player = new StatRecord(schema, 'player');
  const send = (key: string) => player.update({ key, add: { 'stats.coins': 1 } }).replayed;
  for (let index = 0; index < 995; index++) send(`k${index}`);
  vi.setSystemTime('2099-01-01');
  for (let index = 0; index < 20; index++) send(`wrong${index}`);
  vi.setSystemTime('2026-05-02');
  expect(send('k0')).toBe(true);
});
