import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { codeOf, refusalOf, seeded } from '../../../test/helpers.js';
import { counters, flags, type FlagsDefinition, FlagSet } from '../../index.js';

const namesOf = (count: number) => Array.from({ length: count }, (_, index) => `f${String(index).padStart(4, '0')}`);

// Of 2,000 flags, a set is sparse up to three and packed from there, so every pairing of the two forms comes up.
describe.each<[string, FlagsDefinition, string[]]>([
  ['130 flags', flags(namesOf(130)), namesOf(130).filter((_, bit) => [0, 1, 30, 31].includes(bit % 32))],
  ['2,000 flags', flags(namesOf(2000)), namesOf(2000).filter((_, bit) => bit % 223 === 31)],
  ['open flags', flags('open'), ['007', '__proto__', 'a.b', 'é', '～', '😀']],
])('with %s', (_title, definition, pool) => {
  const subsets = fc.shuffledSubarray(pool);
  const forms = fc.constantFrom<(names: string[]) => Iterable<string> & object>(
    (names) => new FlagSet(definition, names),
    (names) => new FlagSet(flags(names), names),
    (names) => names,
    (names) => new Set(names),
  );

  test('the algebra is that of Set', () => {
    const agrees = fc.property(subsets, subsets, forms, (left, right, form) => {
      const [a, b] = [new Set(left), new Set(right)];
      const where = (holds: (inA: boolean, inB: boolean) => boolean) => pool.filter((n) => holds(a.has(n), b.has(n)));
      const [set, other] = [new FlagSet(definition, left), form(right)];
      const either = where((inA, inB) => inA || inB);
      const both = where((inA, inB) => inA && inB);
      const onlyA = where((inA, inB) => inA && !inB);
      const onlyB = where((inA, inB) => !inA && inB);

      expect([...set.union(other)]).toEqual(either);
      expect([...set.clone().addAll(other)]).toEqual(either);
      expect([...set.intersection(other)]).toEqual(both);
      expect([...set.difference(other)]).toEqual(onlyA);
      expect([...set.clone().removeAll(other)]).toEqual(onlyA);
      expect([...set.symmetricDifference(other)]).toEqual(where((inA, inB) => inA !== inB));
      expect(set.missing(other)).toEqual(onlyB);
      expect([set.any(other), set.none(other)]).toEqual([both.length > 0, both.length === 0]);
      expect([set.all(other), set.isSubsetOf(other)]).toEqual([onlyB.length === 0, onlyA.length === 0]);
      expect([set.equals(other), set.equals(form(left))]).toEqual([both.length === either.length, true]);
      expect([new Set(set), new Set(other)]).toEqual([a, b]);
    });
    fc.assert(agrees, seeded());
  });

  test('single changes are those of Set', () => {
    const steps = fc.array(fc.tuple(fc.constantFrom('add', 'delete', 'toggle'), fc.constantFrom(...pool)), {
      size: 'medium',
    });
    const agrees = fc.property(steps, (sequence) => {
      const [set, model] = [new FlagSet(definition), new Set<string>()];
      for (const [verb, name] of sequence) {
        if (verb === 'delete') expect(set.delete(name)).toBe(model.delete(name));
        else if (verb === 'toggle') expect(set.toggle(name)).toBe(!model.delete(name) && model.add(name).has(name));
        else expect(set.add(name).size).toBe(model.add(name).size);
      }
      expect(pool.filter((name) => set.has(name))).toEqual(pool.filter((name) => model.has(name)));
      expect(FlagSet.fromJSON(definition, JSON.parse(JSON.stringify(set))).equals(model)).toBe(true);
      expect(FlagSet.fromBigInt(definition, pool, set.toBigInt(pool)).equals(model)).toBe(true);
    });
    fc.assert(agrees, seeded(100));
  });

  test('a set can be combined with itself in place', () => {
    const set = new FlagSet(definition, pool);
    expect([set.addAll(set).size, set.removeAll(set).size]).toEqual([pool.length, 0]);
  });
});

const style: FlagsDefinition = flags(
  { bold: { was: ['strong'] }, left: {}, right: {} },
  { presets: { alert: ['bold', 'right'] }, exclusive: { align: ['left', 'right'] } },
);

test('with no argument, the tests cover every flag; with an empty list, none', () => {
  const set = new FlagSet(flags(['a', 'b']), ['b']);
  expect([set.any(), set.all(), set.none(), set.missing()]).toEqual([true, false, false, ['a']]);
  expect([set.any([]), set.all([]), set.all('a', ['b']), set.add('a').all()]).toEqual([false, true, false, true]);
  set.clear();
  expect(set.none()).toBe(true);
});

test('a preset stands for its flags, and a flag clears its exclusive siblings', () => {
  const set = new FlagSet(style, ['left', 'strong']);
  expect(set.has('alert')).toBe(false);
  expect([...set.add('alert')]).toEqual(['bold', 'right']);
  expect([...set.addAll(['left'])]).toEqual(['bold', 'left']);
  expect([set.delete('alert'), [...set]]).toEqual([true, ['left']]);
});

test('two exclusive flags at once are refused, and a refusal changes nothing', () => {
  const set = new FlagSet(style, ['left']);
  expect(codeOf(() => set.addAll(['alert', 'left']))).toBe('RULE_BROKEN');
  expect(codeOf(() => set.union(['right']))).toBe('RULE_BROKEN');
  expect(codeOf(() => set.symmetricDifference(['right']))).toBe('RULE_BROKEN');
  expect(refusalOf(() => set.addAll(['right', 'blod']))?.message).toBe(
    'Unknown flag "blod" in this flag set. Did you mean "bold"?',
  );
  expect([...set]).toEqual(['left']);
});

test('a mask follows the order given, and loses no bit in silence', () => {
  const order = ['right', null, 'bold'];
  expect(new FlagSet(style, ['bold', 'right']).toBigInt(order)).toBe(0b101n);
  expect(codeOf(() => new FlagSet(style, ['left']).toBigInt(order))).toBe('BAD_VALUE');
  expect(codeOf(() => new FlagSet(style).toBigInt(['bold', 'bold']))).toBe('BAD_VALUE');
  for (const mask of [0b10n, 0b1000n, -1n, 1]) {
    expect(codeOf(() => FlagSet.fromBigInt(style, order, mask as bigint))).toBe('BAD_VALUE');
  }
});

test('JSON is by name, so it survives a new order', () => {
  const json = JSON.stringify(new FlagSet(flags(['a', 'b', 'c']), ['c']));
  expect([...FlagSet.fromJSON(flags(['c', 'd', 'a']), JSON.parse(json))]).toEqual(['c']);
});

test('what is no name, list or definition of flags is refused', () => {
  const [set, open] = [new FlagSet(style), new FlagSet(flags('open'))];
  expect(['bold', 'alert', 'align', 'constructor', 7].map((text) => set.isName(text))).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
  for (const wrong of [undefined, null, 7, {}, '*', ''] as never[]) {
    expect(codeOf(() => set.add(wrong))).toBe('UNKNOWN_NAME');
    for (const verb of ['add', 'any', 'addAll', 'union'] as const)
      expect(codeOf(() => open[verb](wrong))).toBe('BAD_VALUE');
    expect(codeOf(() => new FlagSet(wrong))).toBe('BAD_SCHEMA');
  }
  expect(codeOf(() => new FlagSet(counters(['xp']) as never))).toBe('BAD_SCHEMA');
});
