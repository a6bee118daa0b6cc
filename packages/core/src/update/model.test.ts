import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusalOf, seeded } from '../../test/helpers.js';
import * as naive from '../../test/naive-record.js';
import { StatRecord } from '../index.js';
import { applyPlan, compileSchema, findType, MemoryValues, planUpdate, repairDerived } from '../internal.js';

const { CELLS, DAYS, optionsOf, periodsOf, RATIOS, TOTALS } = naive;
const inPeriods = (paths: string[]) => [
  ...new Set(paths.flatMap((path) => DAYS.flatMap((day) => periodsOf(path, day)))),
];
const STORED = [...CELLS, ...inPeriods(CELLS)];
const DERIVED = [...TOTALS, ...inPeriods(TOTALS), ...RATIOS];
const WRITABLE = [...CELLS, ...TOTALS.filter((path) => path.startsWith('g'))];
const isFlag = (path: string) => optionsOf(path).type === 'flag';
const NUMBERS = [...STORED.filter((path) => !isFlag(path)), ...DERIVED];

const oneOf = (paths: string[]) => fc.constantFrom(...paths);
const sometimes = <T>(arbitrary: fc.Arbitrary<T>, odds: number) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: odds }, { arbitrary, weight: 1 });
const small = fc.integer({ min: -4, max: 9 });

function writesOf(paths: string[]) {
  const entry = fc.tuple(oneOf(paths), small).map(([path, amount]) => {
    if (isFlag(path)) return [path, amount > 0];
    return [path, path === 'stats.coins' ? amount * 1.1 : amount];
  });
  return fc.array(entry, { maxLength: 3 }).map(Object.fromEntries);
}

const somePaths = sometimes(fc.array(oneOf([...STORED, ...DERIVED]), { maxLength: 2 }), 2);
const thresholds = sometimes(fc.dictionary(oneOf(NUMBERS), fc.oneof(small, oneOf(NUMBERS)), { maxKeys: 1 }), 1);
const filters = fc.record({ all: somePaths, any: somePaths, none: somePaths, atLeast: thresholds, atMost: thresholds });
const numeric = WRITABLE.filter((path) => !isFlag(path));
const updates = fc.record({
  if: sometimes(filters, 8),
  reset: sometimes(fc.array(oneOf([...STORED, 'stats', 'games', 'items', 'stats.xp@*']), { maxLength: 3 }), 2),
  set: writesOf([...WRITABLE, 'badges.alert', 'badges.right', ...inPeriods(['stats.xp', 'games.maze.plays'])]),
  add: writesOf(numeric.filter((path) => !['max', 'min'].includes(optionsOf(path).rule ?? ''))),
  submit: writesOf(numeric),
  ensure: sometimes(filters, 8),
  force: sometimes(fc.constant(true), 5),
  at: oneOf(DAYS),
  wildcard: fc.constant(true),
});
const sequences = fc.array(updates, { minLength: 10, maxLength: 30 });

const readAll = (record: { get(path: string): unknown }, paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, record.get(path)]));

function predict(model: naive.NaiveRecord, update: Parameters<typeof model.updated>[0]) {
  try {
    return { next: model.updated(update), code: undefined };
  } catch (error) {
    if (error instanceof naive.Refusal) return { next: model, code: error.message };
    throw error;
  }
}

test('random updates give the values, changes and refusals of a naive model', () => {
  const outcomes = new Set();
  const agrees = fc.property(sequences, filters, (sequence, filter) => {
    const record = new StatRecord(naive.schema, 'player');
    let model = new naive.NaiveRecord();
    for (const update of sequence) {
      const { next, code } = predict(model, update);
      let changes = {};
      const refusal = refusalOf(() => {
        changes = Object.fromEntries(record.update(update).changes.map(({ path, ...change }) => [path, change]));
      });
      outcomes.add(code);
      expect(refusal?.code).toBe(code);

      const changed = STORED.filter((path) => model.get(path) !== next.get(path));
      expect(changes).toEqual(
        Object.fromEntries(changed.map((path) => [path, { before: model.get(path), after: next.get(path) }])),
      );
      // After a refusal the model is the one from before, so this also shows that nothing changed.
      model = next;
      expect(readAll(record, STORED)).toEqual(readAll(model, STORED));
      for (const path of DERIVED) expect(record.get(path), path).toBeCloseTo(Number(model.get(path)), 9);
      expect(record.matches(filter)).toBe(model.matches(filter));
    }
  });
  fc.assert(agrees, seeded(150));
  expect(outcomes).toEqual(new Set([undefined, 'OUT_OF_RANGE', 'RULE_BROKEN', 'CONDITION_FAILED']));
});

test('the stored roll-ups and ratios are always those that a full recount gives', () => {
  const type = findType(compileSchema(naive.schema), 'player');
  const staysTrue = fc.property(sequences, (sequence) => {
    const values = new MemoryValues();
    for (const [moment, update] of sequence.entries()) {
      const plan = planUpdate(type, update);
      const occasion = { calendar: type.calendar, nowMs: 0, atMs: plan.atMs ?? 0, moment };
      refusalOf(() => applyPlan(plan, values, occasion).forEach(({ cell, after }) => values.put(cell, after)));
      expect(repairDerived(type.fields, values).map(({ cell }) => cell.path)).toEqual([]);
    }
  });
  fc.assert(staysTrue, seeded(100));
});
