import { expect, test } from 'vitest';
import { describeEachStore, openForTest } from '../backends.js';
import { playersWith, range } from '../helpers.js';

const schema = playersWith({
  stats: { counters: { xp: { ranked: true, max: 100, periods: ['year'] }, wins: {}, rate: { ratio: ['wins', 'xp'] } } },
  badges: { flags: ['left', 'right'], exclusive: { side: ['left', 'right'] } },
  games: { activities: 'open', properties: { plays: {}, best: { rule: 'max' } } },
});

const of = (name: string) => `subject = 'p1' and field = (select id from _fields where name = '${name}')`;

const DAMAGE: [what: string, sql: string, finding: RegExp][] = [
  [
    'a roll-up that is wrong',
    `update _cells set value = 9 where ${of('plays')} and member = '*'`,
    /"games.\*.plays" is 9, but its parts make it 5/,
  ],
  [
    'a roll-up that is missing',
    `delete from _cells where ${of('best')} and member = '*'`,
    /"games.\*.best" is unwritten/,
  ],
  ['a lost cell under a roll-up', `delete from _cells where ${of('plays')} and member = 'maze'`, /its parts make it 3/],
  [
    'a wrong count of flags',
    `update _cells set value = 0, score = 0 where ${of('')} and member = '*'`,
    /"badges.\*" is 0/,
  ],
  ['a wrong ratio', `update _cells set value = 3 where ${of('rate')}`, /"stats.rate" is 3, but its parts make it 0.5/],
  ['a wrong place on a board', `update _cells set score = -99 where ${of('xp')}`, /wrong place in its ranking/],
  ['a value that is off its board', `update _cells set score = null where ${of('xp')}`, /wrong place in its ranking/],
  ['a value out of bounds', `update _cells set value = 101, score = -101 where ${of('xp')}`, /outside its bounds/],
  ['a fraction in a whole number', `update _cells set value = 1.5 where ${of('wins')}`, /cannot be 1.5/],
  ['a flag that is neither set nor clear', `update _cells set value = 2 where ${of('')}`, /not true or false/],
  [
    'two flags of an exclusive group',
    `update _cells set value = 1, score = -1 where ${of('')}`,
    /several flags of the exclusive group "side"/,
  ],
  [
    'a period that does not exist',
    `update _cells set period = 'soon' where ${of('xp')} and period <> ''`,
    /period that does not exist/,
  ],
  ['a value of no field', `update _cells set field = 999 where ${of('wins')}`, /belongs to no field/],
  ['values of no subject', "delete from _subjects where subject = 'p1'", /values belong to no subject/],
  ['a field that has lost its id', "delete from _fields where name = 'wins'", /"player.stats.wins" has no id/],
  ['a record type that has lost its id', 'delete from _types', /"player" has no id/],
  ['a schema that cannot be read', "update _book set schema = '{'", /schema in the book cannot be read/],
];

describeEachStore('check', (store) => {
  async function fresh(subjects: number) {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema });
    const update = {
      set: { 'badges.left': true, 'badges.right': false },
      submit: { 'stats.xp': 4, 'stats.wins': 2, 'games.maze.plays': 2, 'games.golf.plays': 3, 'games.golf.best': 7 },
    };
    await book.apply(range(subjects).map((index) => ({ type: 'player', id: `p${index}`, ...update })));
    return { target, book };
  }

  test('counts the subjects and written values of a sound book', async () => {
    expect(await (await fresh(3)).book.check()).toEqual({ ok: true, subjects: 3, values: 24, problems: [] });
  });

  test.each(DAMAGE)('finds %s', async (_what, sql, finding) => {
    const { target, book } = await fresh(3);
    await store.sql(target, sql);
    expect(await book.check()).toMatchObject({
      ok: false,
      problems: expect.arrayContaining([expect.stringMatching(finding)]),
    });
  });

  test('lists the first 100 problems', async () => {
    const { target, book } = await fresh(150);
    await store.sql(target, 'update _cells set score = null');
    expect((await book.check()).problems).toHaveLength(100);
  });
});
