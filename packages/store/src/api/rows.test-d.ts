import { expectTypeOf, test } from 'vitest';
import { counters, defineSchema, type Filter, flags, matrix, type Path, type Result, StatRecord } from '@statbook/core';
import type { Book } from './book.js';
import type { BoardRow, BoardRowWith, ListRow, TopOptions } from './queries.js';
import type { Records } from './records.js';

const schema = defineSchema({
  records: {
    player: {
      stats: counters({ xp: { periods: ['day'] }, wins: {} }),
      badges: flags(['gold', 'silver'], { exclusive: { medal: ['gold', 'silver'] } }),
      guilds: matrix({ activities: 'open', properties: { xp: {} } }),
    },
    guild: { stats: counters(['members']) },
  },
});

declare const book: Book<typeof schema>;
declare const loose: Records;
declare const guild: string;
declare const texts: string[];
declare function valuesIn<Values>(rows: { values: Values }[]): Values;
const players = book.records('player');

test('values are typed by the paths given', async () => {
  const rows = await players.top('stats.xp', { with: ['stats.xp@7days', 'badges.gold', 'badges.medal', 'stats'] });
  expectTypeOf(valuesIn(rows)).toEqualTypeOf<{
    readonly 'stats.xp@7days': number;
    readonly 'badges.gold': boolean;
    readonly 'badges.medal': 'gold' | 'silver' | null;
    readonly stats: { xp: number; wins: number };
  }>();
  const near = await players.around('p1', 'stats.xp', { with: ['stats.wins'], where: { none: ['badges.gold'] } });
  expectTypeOf(valuesIn(near)).toEqualTypeOf<{ readonly 'stats.wins': number }>();
  const listed = await players.list({ with: [`guilds.${guild}.xp`] });
  expectTypeOf(valuesIn(listed)[`guilds.${guild}.xp`]).toEqualTypeOf<number | undefined>();
  // @ts-expect-error: it was not asked for
  void valuesIn(near)['stats.xp'];
});

test('paths may be kept in a variable', async () => {
  const columns = ['stats.wins', 'badges.gold'] as const;
  expectTypeOf(valuesIn(await players.list({ with: columns }))['badges.gold']).toEqualTypeOf<boolean>();
  const any: Path<typeof schema, 'player'>[] = ['stats.wins'];
  expectTypeOf(valuesIn(await players.top('stats.xp', { with: any }))['stats.wins']).toEqualTypeOf<number>();
  expectTypeOf(await loose.top('stats.xp', { with: texts })).toEqualTypeOf<BoardRowWith[]>();
  expectTypeOf(await loose.list({ with: texts })).toEqualTypeOf<ListRow[]>();
});

test('a wrong path or option does not compile', async () => {
  // @ts-expect-error: no such counter
  await players.top('stats.xp', { with: ['stats.wins', 'stats.wnis'] });
  // @ts-expect-error: it has no weeks
  await players.around('p1', 'stats.xp', { with: ['stats.xp@week'] });
  // @ts-expect-error: it can only be reset
  await players.list({ with: ['stats.xp@*'] });
  // @ts-expect-error: any text is no path
  await players.list({ with: texts });
  // @ts-expect-error: no such flag
  await players.list({ where: { all: ['badges.glod'] } });
  // @ts-expect-error: only `top` has pages
  await players.around('p1', 'stats.xp', { offset: 10 });
  // @ts-expect-error: a standing has no values
  await players.rank('p1', 'stats.xp', { with: ['stats.wins'] });
});

test('a board with no more paths has plain rows', async () => {
  const options: TopOptions<Filter<typeof schema, 'player'>> = { offset: 10 };
  expectTypeOf(await players.top('stats.xp')).toEqualTypeOf<BoardRow[]>();
  expectTypeOf(await players.top('stats.xp', options)).toEqualTypeOf<BoardRow[]>();
  expectTypeOf(await loose.around('p1', 'stats.xp', { limit: 3 })).toEqualTypeOf<BoardRow[]>();
  expectTypeOf<Awaited<ReturnType<Records['top']>>>().toEqualTypeOf<BoardRow[]>();
});

test('a merge names both sides, of one record type', async () => {
  expectTypeOf(await players.merge({ from: 'guest', into: 'p1' })).toEqualTypeOf<Result>();
  // @ts-expect-error: it needs `into`
  await players.merge({ from: 'guest' });
  const record = await players.checkout('p1');
  expectTypeOf(record.merge(new StatRecord(schema, 'player'))).toEqualTypeOf<Result>();
  record.merge(new StatRecord({ records: { player: { stats: { counters: ['xp'] } } } }, 'player'));
  (await loose.checkout('p1')).merge(record);
  // @ts-expect-error: a guild is no player
  record.merge(new StatRecord(schema, 'guild'));
});
