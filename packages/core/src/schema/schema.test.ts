import { expect, test } from 'vitest';
import { refusalOf } from '../../test/helpers.js';
import { counters, defineSchema, flags, matrix } from '../index.js';
import { compileSchema } from './compile-schema.js';

const faultOf = (group: unknown) => refusalOf(() => compileSchema({ records: { player: { group } } }));

test('the builders give plain data', () => {
  expect(counters(['xp'], { label: 'Stats' })).toEqual({ counters: ['xp'], label: 'Stats' });
  expect(flags(['a'], { presets: { all: ['a'] } })).toEqual({ flags: ['a'], presets: { all: ['a'] } });
  expect(matrix({ activities: 'open', properties: ['xp'] })).toEqual({ activities: 'open', properties: ['xp'] });
});

test('every fault of a schema is reported at once', () => {
  const stats = { counters: { xp: { rnaked: true }, coins: { min: 5, max: 1 }, rate: { ratio: ['xp', 'cions'] } } };
  expect(
    refusalOf(() => defineSchema({ timeZone: 'Mars/Olympus', records: { player: { stats } } } as never)),
  ).toMatchObject({
    code: 'BAD_SCHEMA',
    message: [
      'The schema has 4 faults:',
      '- schema: "timeZone" takes an IANA zone such as "Europe/Rome", got "Mars/Olympus".',
      '- player.stats.xp: unknown option "rnaked". Did you mean "ranked"?',
      '- player.stats.coins: "min" (5) is above "max" (1).',
      '- player.stats.rate: "ratio" names "cions", which is not in this group. Did you mean "coins"?',
    ].join('\n'),
  });
});

test.each([
  [{ counter: [] }, 'Did you mean "counters"?'],
  [{ counters: ['a', 'a'] }, 'used twice'],
  [{ counters: { a: {}, b: { was: ['a'] } } }, 'used twice'],
  [{ counters: ['a@b'] }, 'cannot hold "@"'],
  [{ counters: ['*'] }, 'cannot be "*"'],
  [{ counters: { a: { decimals: 10 } } }, 'from 0 to 9'],
  [{ counters: { a: { decimals: 1 + Number.EPSILON } } }, 'from 0 to 9'],
  [{ counters: { a: { min: 0.5 } } }, 'a whole number'],
  [{ counters: { a: { initial: 5, max: 1 } } }, 'lies outside'],
  [{ counters: { a: { clamp: true } } }, '"clamp" needs'],
  [{ counters: { a: { keep: { day: 1 } } } }, 'not in "periods"'],
  [{ counters: { a: { type: 'flag' } } }, 'group of flags'],
  [{ counters: { a: { ratio: ['a', 'a'] } } }, 'a ratio itself'],
  [{ counters: { a: {}, b: { ratio: ['a', 'a'], min: 0 } } }, 'a ratio takes no "min"'],
  [{ activities: ['a'] }, 'needs both'],
  [{ activities: 'open', properties: ['a.b'] }, 'cannot hold "."'],
  [{ flags: ['a'], presets: { both: ['a', 'b'] } }, 'not a flag'],
  [{ flags: ['a'], presets: { a: ['a'] } }, 'already the name'],
  [{ flags: 'open', presets: { all: ['*'] } }, 'cannot be "*"'],
  [{ flags: ['a', 'b'], presets: { p: ['a', 'b'] }, exclusive: { e: ['a', 'b'] } }, 'sets two flags'],
  [{ flags: { a: { unlock: { all: ['group.b'] } }, b: { unlock: { any: ['group.a'] } } } }, 'cycle'],
  [{ flags: { a: { unlock: { all: ['group.b'] } }, b: {} }, exclusive: { e: ['a'] } }, 'cannot have an unlock'],
  [{ flags: { a: { unlock: {} } } }, 'names no path'],
  [{ flags: { a: { unlock: { all: ['gruop.a'] } } } }, 'Did you mean "group"?'],
])('%j is a bad group', (group, hint) => {
  expect(faultOf(group)).toMatchObject({ code: 'BAD_SCHEMA', message: expect.stringContaining(hint) });
});
