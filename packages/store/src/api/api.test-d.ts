import { expectTypeOf, test } from 'vitest';
import { counters, defineSchema, flags, matrix, type StatRecord, type Update } from '@statbook/core';
import type { Book, SubjectUpdate } from './book.js';
import type { FlagSummary, NumberSummary, TopOptions } from './queries.js';
import type { Records } from './records.js';

export const schema = defineSchema({
  records: {
    player: {
      stats: counters({ xp: { periods: ['week'] }, best: { rule: 'max' } }),
      badges: flags(['veteran']),
      guilds: matrix({ activities: 'open', properties: ['xp'] }),
    },
    team: { stats: counters(['goals']) },
  },
});

declare const book: Book<typeof schema>;
declare const text: string;
const players = book.records('player');

test('a result has the type of its path', async () => {
  expectTypeOf(await players.get('p1', 'badges.veteran')).toEqualTypeOf<boolean>();
  expectTypeOf(await book.records('team').get('t1')).toEqualTypeOf<{ stats: { goals: number } }>();
  expectTypeOf(await players.set('p1', 'stats.xp', 1)).toEqualTypeOf<number>();
  expectTypeOf(await players.summary('stats.xp@week')).toEqualTypeOf<NumberSummary>();
  expectTypeOf(await players.summary('badges.veteran')).toEqualTypeOf<FlagSummary>();
  expectTypeOf((await players.checkout('p1')).get('stats.xp')).toEqualTypeOf<number>();
});

test('every call takes what the schema declares', async () => {
  await players.top(`guilds.${text}.xp`, { limit: 3, where: { none: ['badges.veteran'] } });
  await players.top('badges.*', {} as TopOptions);
  await players.find();
  await players.history('p1');
  await players.history('p1', { path: 'stats' });
  await players.reset('p1', 'stats.xp@*', 'badges');
  await players.reset('p1', 'stats@*', 'guilds.g2.*@*', `guilds.${text}.*@*`, 'guilds.*.xp@*', 'guilds@*');
  await players.update('p1', { reset: ['stats@*', 'guilds.g2.*@*'] });
  await players.updateAll({ reset: ['stats'] }, { where: { atLeast: { 'stats.xp@week': 1 } } });
  await players.commit(await players.checkout('p1'), { key: 'match', if: { all: ['badges'] } });
  await players.update('p1', {} as Update);
  await book.apply([
    { type: 'player', id: 'p1', add: { 'stats.xp': 1 } },
    { type: 'team', id: 't1', add: { 'stats.goals': 1 } },
  ]);
  await book.apply([text].map((id) => ({ type: 'player', id, add: { 'stats.xp': 1 } })));
  await book.apply([] as SubjectUpdate<typeof schema>[]);
  await book.apply([] as SubjectUpdate[]);
});

test('and nothing else', async () => {
  // @ts-expect-error: no such record type
  book.records('plaeyr');
  // @ts-expect-error: no such counter
  await players.add('p1', 'stats.px', 1);
  // @ts-expect-error: add on a keep-best counter
  await players.update('p1', { add: { 'stats.best': 1 } });
  // @ts-expect-error: an undeclared period
  await players.top('stats.xp@day');
  // @ts-expect-error: a group cannot be ranked
  await players.rank('p1', 'stats');
  // @ts-expect-error: a wrong name in the filter
  await players.around('p1', 'stats.xp', { where: { all: ['badges.vetran'] } });
  // @ts-expect-error: a wrong name in the filter
  await players.count({ atLeast: { 'stats.px': 1 } });
  // @ts-expect-error: a wrong path
  await players.history('p1', { path: 'stats.px' });
  // @ts-expect-error: a commit takes no writes of its own
  await players.commit(await players.checkout('p1'), { key: 'match', add: { 'stats.xp': 1 } });
  // @ts-expect-error: a counter of another record type
  await book.apply([{ type: 'team', id: 't1', add: { 'stats.xp': 1 } }]);
  // @ts-expect-error: no such record type
  await book.apply([{ type: 'plaeyr', id: 'p1' }]);
});

test('a typed book is a plain book, whose names are any strings', async () => {
  const plain: Book = book;
  const records: Records = players;
  const record: StatRecord = await players.checkout('p1');
  await records.commit(record);
  await plain.apply([{ type: text, id: text, add: { anything: 1 } }]);
  expectTypeOf(await plain.records(text).summary(text)).toEqualTypeOf<NumberSummary | FlagSummary>();
});
