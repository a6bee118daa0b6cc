import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, seeded } from '../../test/helpers.js';
import type { CounterOptions, Filter, RecordDefinition, Update } from '../index.js';
import { MemoryValues } from '../model/values.js';
import { compileSchema, findType } from '../schema/compile-schema.js';
import { checkOut, takeJournal } from '../structures/record/stat-record.js';
import { applyPlan } from '../update/apply-plan.js';
import type { Write } from '../update/draft.js';
import { planUpdate } from '../update/plan.js';
import { applyReplay, planReplay } from './replay.js';

const HOUR_MS = 3_600_000;

const typeOf = (groups: RecordDefinition) => findType(compileSchema({ records: { player: groups } }), 'player');
const unlocking = (...filters: Filter[]) => ({
  flags: { banned: {}, ...Object.fromEntries(filters.map((unlock, index) => [`b${index}`, { unlock }])) },
});

test.each<[string, CounterOptions, Filter[], (step: number) => Update]>([
  ['plain adds', { periods: ['day'] }, [], () => ({ add: { 'stats.a': 1 } })],
  ['adds of either sign within bounds', { min: -9 }, [], (step) => ({ add: { 'stats.a': step % 3 ? -1 : 2 } })],
  ['float adds', { type: 'float', min: 0 }, [{ atLeast: { 'stats.a': 50 } }], () => ({ add: { 'stats.a': 0.1 } })],
  ['small steps under maxChange', { maxChange: 1, increaseOnly: true }, [], () => ({ add: { 'stats.a': 1 } })],
  ['clamped adds', { max: 500, clamp: true }, [], () => ({ add: { 'stats.a': 1 } })],
  ['earning and spending', {}, [{ atLeast: { 'stats.a': 50 } }], (step) => ({ add: { 'stats.a': step % 2 ? -1 : 2 } })],
  [
    'two counters that unlock a flag together',
    {},
    [{ atLeast: { 'stats.a': 50, 'stats.b': 50 }, none: ['badges.banned'] }, { atLeast: { 'badges.*': 1 } }],
    (step) => ({ add: { [step % 2 ? 'stats.a' : 'stats.b']: 1 } }),
  ],
  [
    'several values at once',
    { rule: 'max' },
    [],
    (step) => ({ submit: { 'stats.a': step % 7 }, set: { 'stats.b': step } }),
  ],
])('%s take the same room however many they are', (_, options, unlocks, updateAt) => {
  const type = typeOf({ stats: { counters: { a: options, b: {} } }, badges: unlocking(...unlocks) });
  const record = checkOut(type, new MemoryValues(), () => 0);
  for (let step = 0; step < 2000; step++) record.update(updateAt(step));
  expect(takeJournal(record).entries().length).toBeLessThanOrEqual(8);
});

test('a step takes no key and no time of its own', () => {
  const record = checkOut(typeOf({ stats: { counters: ['a'] } }), new MemoryValues(), Date.now);
  expect([{ key: 'k' }, { at: '2026-01-01' }].map((update) => codeOf(() => record.update(update)))).toEqual([
    'USAGE',
    'USAGE',
  ]);
});

test.each<[string, Filter]>([
  ['the time', { atLeast: { 'stats.xp': 2, 'stats.until': 'now' } }],
  ['the level of a best time', { atLeast: { 'stats.xp': 2 }, atMost: { 'stats.level': 0 } }],
])('a flag that %s allows only halfway through a match is earned at the commit too', (_, unlock) => {
  const counters = {
    xp: {},
    lap: { rule: 'min' },
    level: { levels: { of: 'lap', thresholds: [1] } },
    until: { type: 'time', initial: 35 },
  } as const;
  const type = typeOf({ stats: { counters }, badges: unlocking(unlock) });
  let nowMs = 0;
  const record = checkOut(type, new MemoryValues(), () => (nowMs += 10));
  const add = { add: { 'stats.xp': 1 } };
  for (const step of [add, add, { submit: { 'stats.lap': 5 } }, add]) record.update(step);
  expect(record.get('badges.b0')).toBe(true);

  const context = () => ({ ...type.calendar.clockAt(nowMs), sequence: 1 });
  const { writes } = applyReplay(
    planReplay([type, type], [takeJournal(record)]),
    { steps: [] },
    new MemoryValues(),
    context,
  );
  expect(writes.map(({ cell }) => cell.path)).toContain('badges.b0');
});

const NUMBERS = ['stats.a', 'stats.b', 'games.x.p', 'games.y.p'];
const small = fc.integer({ min: -4, max: 6 });
const some = <T>(arbitrary: fc.Arbitrary<T>) => fc.oneof(fc.constant(undefined), fc.constant(undefined), arbitrary);

const counter = fc
  .record({
    rule: some(fc.constantFrom('max', 'min', 'last')),
    initial: some(fc.constantFrom(-2, 3)),
    bounds: some(fc.constantFrom({ min: -3, max: 9 }, { min: -3, max: 9, clamp: true }, { min: -5 })),
    guard: some(some(fc.constantFrom({ maxChange: 4 }, { increaseOnly: true }))),
  })
  .map(({ bounds, guard, ...rest }) => ({ ...rest, ...bounds, ...guard, periods: ['day'] }) as CounterOptions);

const read = fc.constantFrom(...NUMBERS, 'stats.a', 'stats.a@day', 'games.*.p', 'badges.*');
const filterAfter = (flags: string[]) =>
  fc
    .array(
      fc.oneof(
        {
          weight: 6,
          arbitrary: fc
            .tuple(read, fc.oneof(small, small, read))
            .map(([path, limit]) => ({ atLeast: { [path]: limit } })),
        },
        { weight: 2, arbitrary: fc.tuple(read, small).map(([path, limit]) => ({ atMost: { [path]: limit } })) },
        { weight: 2, arbitrary: fc.constantFrom(...flags, 'stats.b').map((path) => ({ all: [path] })) },
        { weight: 2, arbitrary: fc.constantFrom(...flags).map((path) => ({ none: [path] })) },
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((parts: Filter[]) =>
      parts.reduce((all, part) => ({ ...all, ...part, atLeast: { ...all.atLeast, ...part.atLeast } })),
    );

const schemas = fc
  .tuple(counter, counter, counter, filterAfter(['badges.banned']), filterAfter(['badges.b0']))
  .map(([a, b, p, ...unlocks]) =>
    typeOf({
      stats: { counters: { a, b } },
      games: { activities: 'open', properties: { p } },
      badges: unlocking(...unlocks),
    }),
  );

const write = fc
  .tuple(fc.constantFrom('submit', 'submit', 'submit', 'add', 'set'), fc.constantFrom(...NUMBERS, 'stats.a'), small)
  .map(([verb, path, amount]): Update => ({ [verb]: { [path]: amount } }));
const update = fc.oneof(
  { weight: 20, arbitrary: write },
  {
    weight: 2,
    arbitrary: fc
      .tuple(write, write)
      .map(([one, other]) => ({ ...one, ...other, submit: { ...one.submit, ...other.submit } })),
  },
  {
    weight: 1,
    arbitrary: fc.constantFrom<Update>(
      { reset: ['games.x.p'] },
      { reset: ['badges'] },
      { set: { 'badges.banned': true } },
    ),
  },
);
const match = fc.array(
  fc.tuple(
    update,
    fc.nat(40).map((roll) => (roll === 0 ? 20 : 0)),
  ),
  { minLength: 8, maxLength: 30 },
);

test('joined steps do to any stored values what the steps would one by one', () => {
  const outcomes = new Set();
  const isInvisible = fc.property(schemas, match, fc.array(write, { maxLength: 4 }), (type, steps, others) => {
    let [nowMs, sequence] = [0, 0];
    const context = (atMs = nowMs) => ({ calendar: type.calendar, nowMs: atMs, atMs, sequence: ++sequence });
    const keep = (values: MemoryValues, writes: Write[]) =>
      writes.forEach(({ cell, after }) => values.put(cell, after));
    const run = (values: MemoryValues, made: Update, atMs: number) =>
      keep(values, applyPlan(planUpdate(type, made), values, context(atMs)));
    const unitsIn = (values: MemoryValues) =>
      Object.fromEntries([...values].map(([{ path }, { units }]) => [path, units]));

    const stored = new MemoryValues();
    for (const made of others) codeOf(() => run(stored, made, 0));
    const record = checkOut(type, new MemoryValues(), () => nowMs);
    const accepted = steps.flatMap(([made, hours]) => {
      nowMs += hours * HOUR_MS;
      return codeOf(() => record.update(made)) ? [] : [[made, nowMs] as const];
    });

    const [oneByOne, joined] = [new MemoryValues(stored), new MemoryValues(stored)];
    const expected = codeOf(() => accepted.forEach(([made, atMs]) => run(oneByOne, made, atMs)));
    const replay = planReplay([type, type], [takeJournal(record)]);
    const refusal = codeOf(() => keep(joined, applyReplay(replay, { steps: [] }, stored, context).writes));
    outcomes.add(expected);
    // Where two steps are each refused, either may be the one that is reported.
    expect(refusal === undefined).toBe(expected === undefined);
    if (expected === undefined) expect(unitsIn(joined)).toEqual(unitsIn(oneByOne));
  });
  fc.assert(isInvisible, seeded(Number(process.env.STATBOOK_MODEL_SEEDS ?? 1) * 3000));
  expect(outcomes).toEqual(new Set([undefined, 'OUT_OF_RANGE', 'RULE_BROKEN']));
});
