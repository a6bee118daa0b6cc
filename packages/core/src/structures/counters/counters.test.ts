import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, recordOf, refusalOf, seeded } from '../../../test/helpers.js';
import { counters, Counters, type CountersDefinition } from '../../index.js';

const definition: CountersDefinition = counters({
  xp: { was: ['points'] },
  coins: { decimals: 1, min: 0, initial: 5 },
  health: { max: 5, clamp: true },
  lap: { rule: 'min' },
  mood: { rule: 'last', type: 'float' },
  rank: { increaseOnly: true, maxChange: 3 },
  rate: { ratio: ['xp', 'coins'] },
});

test('random writes do to counters, and through handles, what they do to a record', () => {
  const step = fc.tuple(
    fc.constantFrom(...(['add', 'submit', 'set', 'reset'] as const)),
    fc.constantFrom(...Object.keys(definition.counters), 'points', 'px'),
    fc.integer({ min: -16, max: 16 }).map((halves) => halves / 2),
    fc.boolean(),
  );
  const agrees = fc.property(fc.array(step, { size: 'medium' }), (steps) => {
    const [stats, record] = [new Counters(definition), recordOf({ stats: definition })];
    for (const [verb, name, value, isByHandle] of steps) {
      const path = `stats.${name}`;
      const code = codeOf(() => (verb === 'reset' ? record.reset(path) : record[verb](path, value)));
      const write = () => {
        if (verb === 'reset') return stats.reset(name);
        expect(isByHandle ? stats.handle(name)[verb](value) : stats[verb](name, value)).toBe(record.get(path));
      };
      expect(codeOf(write)).toBe(code);
      expect(Object.fromEntries(stats)).toEqual(record.get('stats'));
    }
    expect(stats.toJSON()).toEqual(record.toJSON()['stats']);
    expect(Counters.fromJSON(definition, JSON.parse(JSON.stringify(stats))).toJSON()).toEqual(stats.toJSON());
  });
  fc.assert(agrees, seeded(100));
});

test('every name starts at zero, and the tests of zero take each one in', () => {
  const stats = new Counters(counters({ b: {}, ['__proto__']: {}, rate: { ratio: ['b', 'b'] } }));
  expect([stats.anyNonZero(), stats.zeros()]).toEqual([false, ['b', '__proto__']]);
  stats.add('__proto__');
  expect([stats.anyNonZero(), stats.allNonZero(), stats.allNonZero('__proto__')]).toEqual([true, false, true]);
  stats.add('b', 0);
  expect([stats.isWritten('b'), JSON.stringify(stats)]).toEqual([true, '{"b":0,"__proto__":1}']);
  expect(['b', 'toString', 1].map((text) => stats.isName(text))).toEqual([true, false, false]);
});

test('a handle outlives a reset, and a clone goes its own way', () => {
  const stats = new Counters(definition);
  const xp = stats.handle('xp');
  xp.add();
  stats.add('rank');
  const copy = stats.clone();
  expect(codeOf(() => stats.reset())).toBe('RULE_BROKEN');
  expect(xp.get()).toBe(1);
  stats.reset(undefined, { force: true });
  expect([xp.add(5), stats.get('xp'), copy.get('xp'), stats.isWritten('rank')]).toEqual([5, 5, 1, false]);
});

test('merge folds by each rule, counts "initial" once, and is all or nothing', () => {
  const load = (json: object) => Counters.fromJSON(definition, json);
  const ours = load({ xp: 1, coins: 6, lap: 60, mood: 1 }).merge(load({ xp: 2, coins: 4.5, mood: 2, health: 3 }));
  expect(ours.toJSON()).toEqual({ xp: 3, coins: 5.5, lap: 60, mood: 2, health: 3 });
  expect(codeOf(() => ours.merge(load({ xp: 1, rank: 9 })))).toBe('RULE_BROKEN');
  expect(ours.get('xp')).toBe(3);

  const mergeFrom = (other: CountersDefinition) => ours.merge(Counters.fromJSON(other, { xp: 1 }));
  expect(mergeFrom(counters(['other', 'xp'])).get('xp')).toBe(4);
  expect(codeOf(() => mergeFrom(counters({ xp: { decimals: 2 } })))).toBe('BAD_VALUE');
});

test('bad JSON and wrong names are refused with the way out', () => {
  expect(refusalOf(() => Counters.fromJSON(definition, { px: 1 }))?.message).toBe(
    'Unknown counter "px" in these counters. Did you mean "xp"?',
  );
  expect(codeOf(() => Counters.fromJSON(definition, { coins: -1 }))).toBe('OUT_OF_RANGE');
  for (const json of ['{}', [], null, { xp: '1' }])
    expect(codeOf(() => Counters.fromJSON(definition, json))).toBe('BAD_VALUE');
});
