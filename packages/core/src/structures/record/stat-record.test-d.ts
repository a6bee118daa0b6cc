import { expectTypeOf, test } from 'vitest';
import { type Game, schema } from '../../../test/game.js';
import { counters, type Filter, flags, type Path, type Schema, StatRecord, type Update } from '../../index.js';

const player = new StatRecord(schema, 'player');
declare const text: string;
declare const id: number;

test('a value has the type of its path', () => {
  expectTypeOf(player.get('stats.xp')).toEqualTypeOf<number>();
  expectTypeOf(player.get('badges.veteran')).toEqualTypeOf<boolean>();
  expectTypeOf(player.get('badges.*')).toEqualTypeOf<number>();
  expectTypeOf(player.get('style.alert')).toEqualTypeOf<boolean>();
  expectTypeOf(player.get('style.align')).toEqualTypeOf<'left' | 'right' | null>();
  expectTypeOf(player.get('badges')).toEqualTypeOf<{ veteran: boolean; banned: boolean }>();
  expectTypeOf(player.get('games.v1.2@beta.done')).toEqualTypeOf<boolean>();
  expectTypeOf(player.get('games.*.done')).toEqualTypeOf<number>();
  expectTypeOf(player.get('games.maze.*')).toEqualTypeOf<{ level: number; highScore: number; done: boolean }>();
  expectTypeOf(player.get().guilds).toEqualTypeOf<Record<string, { xp: number }>>();
  expectTypeOf(player.set('badges.banned', true)).toEqualTypeOf<boolean>();
  expectTypeOf(new StatRecord(schema, 'team').get()).toEqualTypeOf<{ stats: { goals: number } }>();
});

test('open names take template strings', () => {
  expectTypeOf(player.get(`items.${text}`)).toEqualTypeOf<boolean>();
  expectTypeOf(player.get(`guilds.${text}.xp@month`)).toEqualTypeOf<number>();
  player.add(`guilds.${id}.xp`, 1);
  player.update({ add: { [`guilds.${text}.xp`]: 1 }, set: { [`items.${text}`]: true }, reset: [`guilds.${text}.*`] });
  // @ts-expect-error: the property is still checked
  player.add(`guilds.${text}.px`, 1);
  // @ts-expect-error: these activities are declared
  player.get(`games.${text}.level`);
});

test('a wrong name or verb does not compile', () => {
  // @ts-expect-error: no such record type
  new StatRecord(schema, 'plaeyr');
  // @ts-expect-error: no such counter
  player.add('stats.px', 1);
  // @ts-expect-error: any string might be wrong
  player.get(text);
  // @ts-expect-error: a number for a flag
  player.set('badges.banned', 1);
  // @ts-expect-error: a boolean for a counter
  player.set('stats.xp', true);
  // @ts-expect-error: add on a keep-best counter
  player.add('games.maze.highScore', 1);
  // @ts-expect-error: a write to a ratio
  player.submit('stats.winRate', 1);
  // @ts-expect-error: an exclusive group is only read
  player.set('style.align', true);
  // @ts-expect-error: one wrong path among right ones
  player.reset('stats.xp', 'stats.winRate');
  // @ts-expect-error: a preset of a flag that is not declared
  flags(['a'], { presets: { both: ['a', 'b'] } });
});

test('only declared periods compile', () => {
  player.get('stats.xp@2026-W51');
  player.get('stats.xp@2026-01-05');
  player.get(`stats.xp@${text}`);
  player.get('stats.winRate@week');
  player.get('stats@month');
  player.get('games.v1.2@beta.highScore@2026');
  player.reset('stats.xp@*', 'games@year', 'badges');
  player.reset('stats@*', 'stats.*@*', 'guilds.g2.*@*', 'games.v1.2@beta.*@*', 'badges@*');
  // @ts-expect-error: xp has no months
  player.get('stats.xp@month');
  // @ts-expect-error: nor by name
  player.get('stats.xp@2026-12');
  // @ts-expect-error: only one part of the ratio has months
  player.get('stats.winRate@month');
  // @ts-expect-error: coins have no periods at all
  player.get(`stats.coins@${text}`);
  // @ts-expect-error: add writes the periods by itself
  player.add('stats.xp@week', 1);
  // @ts-expect-error: only a reset takes every period
  player.get('stats.xp@*');
});

test('updates and filters are checked path by path', () => {
  player.update({
    if: { none: ['badges.banned'], any: ['games'] },
    reset: ['stats.xp@*'],
    set: { 'style.alert': true, 'stats.xp@day': 0, 'games.*.done': false },
    add: { 'stats.xp': 1 },
    submit: { 'stats.lap': 59 },
    ensure: { atMost: { 'stats.xp@week': 'stats.coins', 'badges.*': 1 } },
    at: new Date(),
  });
  // @ts-expect-error: one wrong path among right ones
  player.update({ add: { 'stats.xp': 1, 'stats.px': 1 } });
  // @ts-expect-error: beside a computed key too
  player.update({ add: { [text]: 1, 'stats.px': 1 } });
  // @ts-expect-error: a number for a flag
  player.update({ set: { 'badges.banned': 1 } });
  // @ts-expect-error: add on a keep-best counter
  player.update({ add: { 'stats.lap': 1 } });
  // @ts-expect-error: text for a number
  player.update({ add: { 'stats.xp': '1' } });
  // @ts-expect-error: a misspelt part
  player.update({ add: { 'stats.xp': 1 }, ensrue: {} });
  // @ts-expect-error: an undeclared period
  player.update({ ensure: { atMost: { 'stats.xp@year': 1 } } });
  // @ts-expect-error: a flag has no threshold
  player.matches({ atLeast: { 'badges.banned': 1 } });
  // @ts-expect-error: a wrong path as the limit
  player.matches({ atLeast: { 'stats.xp': 'stats.px' } });
  // @ts-expect-error: a wrong path in a list
  player.matches({ all: ['badges.banned', 'badges.baned'] });
});

test('an update or filter can be declared apart from its use', () => {
  const filter: Filter<Game, 'player'> = { all: ['badges.veteran'], atLeast: { 'stats.xp@week': 5 } };
  const update: Update<Game, 'player'> = { if: filter, add: { 'guilds.7.xp': 1 }, set: { 'items.key': true } };
  player.update(update);
  player.update({ ...update, reason: 'gift' });
  player.matches(filter);
  const loose: Update = update;
  player.update(loose);
  // @ts-expect-error: no such counter
  const wrong: Update<Game, 'player'> = { add: { 'stats.px': 1 } };
  player.update(wrong);
});

test('isName narrows text to a path', () => {
  const team = new StatRecord(schema, 'team');
  if (team.isName(text)) expectTypeOf(text).toEqualTypeOf<'stats' | 'stats.goals'>();
  if (player.isName(text)) player.get(text);
  expectTypeOf<Path<Game, 'team', 'add'>>().toEqualTypeOf<'stats.goals'>();
});

test('names from run time are any strings', () => {
  const loose: StatRecord = player;
  loose.add(text, 1);
  new StatRecord(schema as Schema, text).update({ set: { anything: true } });
  const mixed = new StatRecord({ records: { user: { stats: counters([text]), plain: { flags: { 7: {} } } } } }, 'user');
  expectTypeOf(mixed.add(`stats.${text}`, 1)).toEqualTypeOf<number>();
  expectTypeOf(mixed.get('plain.7')).toEqualTypeOf<boolean>();
});
