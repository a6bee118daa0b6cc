import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { StatRecord } from '../src/index.js';
import { Calendar } from '../src/periods/calendar.js';
import { compileSchema } from '../src/schema/compile-schema.js';
import { schema } from './every-rule.js';
import { codeOf, seeded } from './helpers.js';

// `codeOf` lets any exception through that is not a StatbookError, and that is what fails these tests.

const prototypes = () => [Object, Array, Function].map(({ prototype }) => Reflect.ownKeys(prototype));
const untouched = prototypes();
afterAll(() => expect(prototypes()).toEqual(untouched));

const HOSTILE = ['__proto__', 'constructor', 'prototype', 'toString', '', ' ', '*', '\0', '\ud800', 'x'.repeat(300)];
const words = (...known: string[]) => fc.constantFrom(...known, ...HOSTILE);
const anything = fc.anything({
  key: fc.oneof(words(), fc.string()),
  maxDepth: 2,
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withSparseArray: true,
});
const mostly = (arbitrary: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary, weight: 8 }, { arbitrary: anything, weight: 1 });

const paths = fc
  .tuple(
    words('stats', 'games', 'guilds', 'badges', 'items'),
    fc.array(words('xp', 'rate', 'maze', 'plays', 'done', 'alert', 'side', '*', 'a@b'), { maxLength: 2 }),
    fc.option(words('day', 'week', '*', '2026-01', '2026-01-31', '9999-W99', '0000'), { freq: 2 }),
  )
  .map(([group, rest, period]) => [group, ...rest].join('.') + (period === null ? '' : `@${period}`));

/** Data with one of its parts, at any depth, swapped for something else. */
function mutate(data: unknown, route: number[], part: unknown): unknown {
  const [step, ...rest] = route;
  if (step === undefined || typeof data !== 'object' || data === null) return part;
  const entries = Object.entries(data).map(([key, value], index, { length }) => [
    key,
    index === step % length ? mutate(value, rest, part) : value,
  ]);
  return Array.isArray(data) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

function outcomesOf<T>(inputs: fc.Arbitrary<T>, attempt: (input: never) => unknown, runs = 3000) {
  const codes = new Set<string | undefined>();
  fc.assert(
    fc.property(inputs, (input) => void codes.add(codeOf(() => attempt(input as never)))),
    seeded(runs),
  );
  return [...codes].sort();
}

test('any path is read or refused', () => {
  const record = new StatRecord(schema, 'player');
  const codes = outcomesOf(mostly(paths), (path) => record.get(path));
  expect(codes).toEqual(['BAD_VALUE', 'LIMIT', 'UNKNOWN_NAME', undefined]);
});

test('any update is applied or refused', () => {
  const record = new StatRecord(schema, 'player');
  const list = mostly(fc.array(mostly(paths), { maxLength: 2 }));
  const table = mostly(fc.dictionary(paths, mostly(fc.oneof(fc.integer(), fc.boolean(), paths)), { maxKeys: 1 }));
  const oneOf = (parts: Record<string, fc.Arbitrary<unknown>>) =>
    fc.oneof(...Object.entries(parts).map(([name, part]) => fc.record({ [name]: part })));
  const filter = mostly(oneOf({ all: list, any: list, none: list, atLeast: table, atMost: table }));
  const parts = { if: filter, ensure: filter, reset: list, set: table, add: table, submit: table };
  const update = oneOf({ ...parts, at: anything, key: anything, label: anything });
  const inputs = mostly(update.map((given) => ({ ...given, wildcard: true })));
  const codes = outcomesOf(inputs, (given) => [record.update(given), record.get()], 6000);
  expect(codes).toEqual(expect.arrayContaining(['BAD_VALUE', 'CONDITION_FAILED', 'UNKNOWN_NAME', undefined]));
});

test('any time is refused, or falls in periods that can be named', () => {
  const calendar = new Calendar('Pacific/Kiritimati');
  const texts = fc.stringMatching(/^\d{4}-[01]\d-[0-3]\d([T ][0-2]\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/);
  const codes = outcomesOf(mostly(fc.oneof(texts, fc.date())), (time) => {
    const timeMs = calendar.readTime(time);
    expect(`${calendar.periodAt('day', timeMs)} ${calendar.periodAt('week', timeMs)}`).toMatch(
      /^[1-9]\d{3}-\d\d-\d\d [1-9]\d{3}-W\d\d$/,
    );
  });
  expect(codes).toEqual(['BAD_VALUE', undefined]);
});

test('any schema is refused, or works and survives JSON', () => {
  const keys = words('ratio', 'rule', 'min', 'was', 'unlock', 'flags', 'counters', 'periods', 'keep', 'all');
  const parts = fc.oneof(
    anything,
    keys,
    paths,
    fc.array(keys),
    fc.dictionary(keys, fc.oneof(anything, fc.constant({}))),
  );
  const schemas = fc
    .tuple(fc.array(fc.nat(20), { maxLength: 8, size: 'max' }), parts)
    .map(([route, part]) => mutate(schema, route, part));
  const codes = outcomesOf(schemas, (input) => {
    const clean = compileSchema(input).schema;
    const copy = JSON.parse(JSON.stringify(clean));
    for (const type of Object.keys(clean.records)) {
      expect(new StatRecord(copy, type).get()).toEqual(new StatRecord(clean, type).get());
    }
  });
  expect(codes).toEqual(['BAD_SCHEMA', 'LIMIT', undefined]);
});

test('any record type is found or refused', () => {
  expect(outcomesOf(anything, (type) => new StatRecord(schema, type), 300)).toEqual(['UNKNOWN_NAME']);
});
