import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, recordOf, refusalOf, seeded } from '../../../test/helpers.js';
import { matrix, Matrix, type MatrixDefinition } from '../../index.js';

const ACTIVITIES = ['maze', 'a.b', '__proto__'];
const properties: MatrixDefinition['properties'] = {
  plays: { min: 0 },
  wear: { initial: 5, decimals: 1 },
  mass: { type: 'float' },
  best: { rule: 'max' },
  time: { rule: 'min', initial: 9 },
  seed: { once: true },
  done: { type: 'flag' },
  rate: { ratio: ['done', 'plays'] },
};

test.each([[ACTIVITIES], ['open' as const]])(
  'random writes do what they do to a record, with activities %j',
  (activities) => {
    const definition: MatrixDefinition = { activities, properties };
    const step = fc.tuple(
      fc.constantFrom(...(['add', 'submit', 'set', 'reset'] as const)),
      fc.constantFrom(...ACTIVITIES, ' '),
      fc.constantFrom(...Object.keys(properties)),
      fc.oneof(fc.integer({ min: -5, max: 9 }), fc.constantFrom(0.1, 0.7, true, false)),
    );
    const agrees = fc.property(fc.array(step, { size: 'medium' }), (steps) => {
      const [games, record] = [new Matrix(definition), recordOf({ games: definition })];
      for (const [verb, activity, property, given] of steps) {
        const [path, value] = [`games.${activity}.${property}`, given as number];
        const code = codeOf(() => (verb === 'reset' ? record.reset(path) : record[verb](path, value)));
        const write = () => {
          if (verb === 'reset') return games.reset(activity, property);
          expect(games[verb](activity, property, value)).toBe(record.get(path));
        };
        expect(codeOf(write)).toBe(code);
        expect(games.total(property)).toBe(record.get(`games.*.${property}`));
      }
      expect(Object.fromEntries(games)).toEqual(record.get('games'));
      expect(games.toJSON()).toEqual(record.toJSON()['games']);
      expect([...Matrix.fromJSON(definition, JSON.parse(JSON.stringify(games)))]).toEqual([...games]);
      expect([...new Matrix(definition).merge(games)]).toEqual([...games]);
    });
    fc.assert(agrees, seeded(100));
  },
);

const arcade = matrix({
  activities: { pinball: { was: ['flipper'] }, maze: {} },
  properties: { level: { rule: 'last' }, plays: {}, done: { type: 'flag' } },
});

test('rows and columns are whole and in declared order, and reading writes nothing', () => {
  const games = new Matrix(arcade);
  games.add('maze', 'plays');
  expect(JSON.stringify(games.column('plays'))).toBe('{"pinball":0,"maze":1}');
  expect(JSON.stringify(games.row('pinball'))).toBe('{"level":0,"plays":0,"done":false}');
  expect([games.isWritten('pinball', 'plays'), games.toJSON()]).toEqual([false, { maze: { plays: 1 } }]);
});

test('the total of "last" is the newest cell, in a clone too', () => {
  const games = new Matrix(arcade);
  games.submit('pinball', 'level', 1);
  games.submit('maze', 'level', 7);
  games.submit('pinball', 'level', 2);
  const copy = games.clone();
  games.reset('pinball');
  expect([games.total('level'), copy.total('level')]).toEqual([7, 2]);
  games.reset();
  expect(games.toJSON()).toEqual({});
});

test('merge adds sums, takes the last, and keeps a flag that either has', () => {
  const ours = Matrix.fromJSON(arcade, { maze: { level: 5, plays: 1, done: true } });
  ours.merge(Matrix.fromJSON(arcade, { maze: { level: 2, plays: 2, done: false }, flipper: { done: true } }));
  expect(ours.toJSON()).toEqual({ pinball: { done: true }, maze: { level: 2, plays: 3, done: true } });
});

test('a refusal names the cell, and leaves no row behind', () => {
  const guilds = new Matrix(matrix({ activities: 'open', properties: { coins: { min: 0 } } }));
  expect(refusalOf(() => guilds.add('7', 'coins', -1))).toMatchObject({ code: 'OUT_OF_RANGE', path: '7.coins' });
  expect(codeOf(() => guilds.add(7 as never, 'coins'))).toBe('BAD_VALUE');
  expect([...guilds]).toEqual([]);
  expect([guilds.isName('any'), guilds.isName('*'), guilds.isProperty('coins')]).toEqual([true, false, true]);
});

test('a million cells can be declared', () => {
  const names = Array.from({ length: 1000 }, (_, index) => `n${index}`);
  const grid = new Matrix(matrix({ activities: names, properties: names }));
  grid.add('n999', 'n998', 3);
  expect([grid.total('n998'), grid.get('n0', 'n0')]).toEqual([3, 0]);
});
