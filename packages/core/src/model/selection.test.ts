import { expect, test } from 'vitest';
import { codeOf, recordOf, refusalOf } from '../../test/helpers.js';

const player = () =>
  recordOf({
    stats: { counters: { xp: { periods: ['week'], was: ['points'] }, 'mined.stone': {} } },
    games: { activities: ['maze'], properties: ['plays'] },
    guilds: { activities: 'open', properties: { xp: { periods: ['year'] } } },
  });

test.each([
  ['stats.px', 'Unknown counter "px" in player.stats. Did you mean "xp"?'],
  ['stat.xp', 'Unknown group "stat" in player. Did you mean "stats"?'],
  ['xp', 'Did you mean "stats.xp"?'],
  ['games.plays', 'Did you mean "games.*.plays"?'],
  ['games.Maze.plays', 'Did you mean "maze"?'],
  ['stats.xp@day', 'Choose from "week".'],
  ['stats.constructor', 'Choose from "xp", "mined.stone".'],
])('%s is unknown, and the message shows the way out', (path, hint) => {
  expect(refusalOf(() => player().get(path))).toMatchObject({
    code: 'UNKNOWN_NAME',
    path,
    message: expect.stringContaining(hint),
  });
});

test.each(['007', 'a.b@example.org', '__proto__', '900719925474099301', 'x@year', '*.x'])(
  'the open activity %s is ordinary',
  (name) => {
    const record = player();
    record.add(`guilds.${name}.xp`, 2);
    expect(Object.entries(record.get('guilds') ?? {})).toEqual([[name, { xp: 2 }]]);
    expect(record.get(`guilds.${name}.xp@year`)).toBe(2);
  },
);

test.each(['', ' a', 'a\0', '\ud800'])('the open activity %j is refused', (name) => {
  expect(codeOf(() => player().add(`guilds.${name}.xp`, 1))).toBe('BAD_VALUE');
});

test('a counter may hold dots, and answers to its former name', () => {
  const record = player();
  record.update({ add: { 'stats.mined.stone': 1, 'stats.points': 2 } });
  expect(record.get()).toEqual({ stats: { xp: 2, 'mined.stone': 1 }, games: { maze: { plays: 0 } }, guilds: {} });
});
