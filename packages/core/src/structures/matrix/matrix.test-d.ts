import { expectTypeOf, test } from 'vitest';
import { matrix, Matrix } from '../../index.js';

const properties = { best: { rule: 'max' }, done: { type: 'flag' } } as const;
const games = new Matrix(matrix({ activities: ['maze', 'pinball'], properties }));
declare const text: string;

test('a cell has the type of its property', () => {
  expectTypeOf(games.get('maze', 'done')).toEqualTypeOf<boolean>();
  expectTypeOf(games.row('maze')).toEqualTypeOf<{ best: number; done: boolean }>();
  expectTypeOf(games.column('best')).toEqualTypeOf<Record<'maze' | 'pinball', number>>();
  if (games.isName(text)) games.submit(text, 'best', 1);
  new Matrix(matrix({ activities: 'open', properties })).set(text, 'done', true);
  const loose: Matrix = games;
  expectTypeOf(loose.get(text, text)).toEqualTypeOf<number | boolean>();
});

const guilds = new Matrix(
  matrix({
    activities: 'open',
    properties: { xp: {}, level: { levels: { of: 'xp', thresholds: [100] } }, seen: { type: 'time' } },
  }),
);

test('a level is read-only, and a time takes no add', () => {
  expectTypeOf(guilds.row(text)).toEqualTypeOf<{ xp: number; level: number; seen: number }>();
  const loose: Matrix = guilds;
  loose.set(text, text, 'now');
  expectTypeOf(guilds.set(text, 'seen', 'now+10m')).toEqualTypeOf<number>();
  guilds.submit(text, 'seen', new Date());
  // @ts-expect-error: a time for a counter
  guilds.submit(text, 'xp', 'now');
  // @ts-expect-error: a write to a level
  guilds.submit(text, 'level', 1);
  // @ts-expect-error: add on a time
  guilds.add(text, 'seen');
});

test('a wrong name or verb does not compile', () => {
  // @ts-expect-error: no such activity
  games.row('mase');
  // @ts-expect-error: the two names the wrong way round
  games.get('best', 'maze');
  // @ts-expect-error: add on a keep-best property
  games.add('maze', 'best');
  // @ts-expect-error: a number for a flag
  games.set('maze', 'done', 1);
});
