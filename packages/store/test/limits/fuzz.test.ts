import { expect, test } from 'vitest';
import { StatbookError } from '@statbook/core';
import { describeEachStore } from '../backends.js';
import { expectSound, range } from '../helpers.js';
import { Random } from '../random.js';
import { FLAGS, gameSchema, GROUPS, IDS, NUMBERS, randomFilter, randomUpdate } from './game.js';

const ROUNDS = 1500 * Number(process.env.STATBOOK_MODEL_SEEDS ?? 1);

const NUMBERS_AT_EDGES = [0, -0, -1, 0.5, 1e-320, 2 ** 31, 2 ** 53, -(2 ** 63), 1e21, 1e308, -1e308, NaN, Infinity];
const TEXTS = ['', ' ', '*', '\0', '\ud800', "'", '%', '__proto__', 'constructor', 'stats.xp@', 'stats.xp@*', '*.*.*'];
const TIMES = [
  '0000',
  '0001-01-01',
  '9999',
  '9999-W53',
  '9999-12-31T23:59Z',
  '2026-02-30',
  new Date(NaN),
  new Date(8.64e15),
  new Date(-8.64e15),
  new Date(-1),
];
const OTHERS = [
  undefined,
  null,
  true,
  1n,
  Symbol('s'),
  () => 1,
  [],
  [[]],
  [null],
  new Array(2),
  {},
  new Map(),
  Object.create(null),
  JSON.parse('{"__proto__":{"polluted":1}}'),
];

function callsFrom(random: Random) {
  const rubbish = (): unknown => random.pick(random.pick<unknown[]>([NUMBERS_AT_EDGES, TEXTS, TIMES, OTHERS]));
  /** The value, but now and then with rubbish in its place or somewhere inside it. */
  const spoil = (value: unknown): unknown => {
    if (random.chance(0.06)) return rubbish();
    if (Array.isArray(value)) return value.map(spoil);
    if (typeof value !== 'object' || value === null || value instanceof Date) return value;
    const entries = Object.entries(value).filter(() => random.chance(0.75));
    return Object.fromEntries(
      entries.map(([key, inner]) => [random.chance(0.02) ? random.pick(TEXTS) : key, spoil(inner)]),
    );
  };
  const id = () => random.pick(IDS);
  const path = () => random.pick(random.pick([NUMBERS, NUMBERS, NUMBERS, FLAGS, GROUPS]));
  const time = () => random.pick([...TIMES, '2026-03', new Date()]);
  const number = () => random.pick(NUMBERS_AT_EDGES);
  const cursor = (...parts: unknown[]) => Buffer.from(JSON.stringify(parts)).toString('base64url');
  const where = () =>
    random.chance(0.7) ? randomFilter(random) : { [random.pick(['atLeast', 'atMost'])]: { [path()]: number() } };
  const board = () => ({
    ties: 'first',
    order: 'asc',
    ...(random.chance(0.5) && { where: where(), among: [id(), id()] }),
  });
  const update = () => ({
    ...randomUpdate(random, Date.now()),
    ...(random.chance(0.3) && { at: time(), key: id(), label: id(), reason: id() }),
  });
  const args: Record<string, () => unknown[]> = {
    get: () => [id(), path()],
    add: () => [id(), path(), number()],
    set: () => [id(), path(), number()],
    reset: () => [id(), path(), path()],
    update: () => [id(), update()],
    updateAll: () => [update(), { where: where() }],
    apply: () => [range(2).map(() => ({ type: 'player', id: id(), ...update() }))],
    commit: () => [{}, { key: 'k' }],
    top: () => [path(), { ...board(), limit: 3, after: cursor(number(), number(), random.pick([...TEXTS, 'p1'])) }],
    rank: () => [id(), path(), board()],
    around: () => [id(), path(), { ...board(), limit: random.pick([3, number()]) }],
    find: () => [where(), { limit: 3, after: id() }],
    summary: () => [path(), { where: where() }],
    series: () => [
      random.pick(['stats.xp', 'stats.heat', 'stats.winRate', path()]),
      { every: random.pick(['day', 'week']), from: time(), to: time(), id: id() },
    ],
    history: () => [id(), { path: path(), limit: 3, after: cursor(number(), number()) }],
  };
  return range(ROUNDS).map(() => {
    const method = random.pick(Object.keys(args));
    return [method, args[method]().map(spoil)] as const;
  });
}

describeEachStore('rubbish', (store) => {
  test('in any argument gives an answer or a refusal, and never reaches the database as a fault', async () => {
    const book = await store.freshBook(gameSchema(true));
    const faults = new Map<string, unknown>();
    let answers = 0;
    for (const [method, args] of callsFrom(new Random(1))) {
      // A promise must come back even so: a throw would escape a caller's `catch`.
      const call: Promise<unknown> = (method === 'apply' ? book : book.records('player'))[method](...args);
      await call.then(
        () => answers++,
        (error) => {
          if (!(error instanceof StatbookError) || error.code === 'STORAGE')
            faults.set(`${method}: ${error.message}`, args);
        },
      );
    }
    expect(faults).toEqual(new Map());
    expect(answers).toBeGreaterThan(ROUNDS / 5);
    expect({}).not.toHaveProperty('polluted');
    await expectSound(book);
  });
});
