// STATBOOK_MODEL_SEEDS=50 tries more seeds.
import { afterEach, expect, test, vi } from 'vitest';
import { StatbookError } from '@statbook/core';
import type { Book, BookEvent } from '@statbook/store';
import { applySchema } from '@statbook/store/internal';
import { describeEachStore, openForTest } from '../backends.js';
import { eventsOf, eventually, expectSound, range } from '../helpers.js';
import type { Child } from '../processes/child.js';
import { userOf } from '../processes/start-user.js';
import { Random } from '../random.js';
import { gameSchema, IDS, NUMBERS, randomFilter, randomKeyedUpdate, randomUpdate, randomWrite } from './game.js';
import { NaiveBook } from './naive-book.js';
import { questions } from './questions.js';

const SEEDS = range(Number(process.env.STATBOOK_MODEL_SEEDS ?? 1));
const ROUNDS = 120;
const HOUR_MS = 3_600_000;

type Call = [on: 'book' | 'players', method: string, ...args: unknown[]];
type Writer = (...call: Call) => Promise<unknown>;

const inThisProcess =
  (book: Book): Writer =>
  (on, method, ...args) =>
    (on === 'book' ? book : book.records('player'))[method](...args);

const inAnotherProcess =
  (child: Child): Writer =>
  async (...call) =>
    (await Promise.all([child.call('setClock', Date.now()), child.call(...call)]))[1];

/** A random write, and the same write on the naive book. */
function randomCall(random: Random, naive: NaiveBook): [Call, () => unknown] {
  const id = random.pick(IDS);
  const roll = random.whole(1, 100);
  if (roll <= 2) return [['players', 'delete', id], () => (naive.delete(id), expect.anything())];
  if (roll <= 5) {
    const [update, where] = [randomUpdate(random, Date.now()), random.chance(0.6) ? randomFilter(random) : undefined];
    return [['players', 'updateAll', update, { where }], () => naive.updateAll(update, where)];
  }
  const anyUpdate = () => ({
    ...(random.chance(0.15) ? randomKeyedUpdate(random) : randomUpdate(random, Date.now())),
    ...(random.chance(0.05) && { label: random.pick(['Ace', 'Zoë']) }),
  });
  if (roll <= 20) {
    const updates = random.several(1, 4, () => ({ type: 'player', id: random.pick([id, ...IDS]), ...anyUpdate() }));
    return [['book', 'apply', updates], () => naive.apply(updates)];
  }
  if (roll <= 45) {
    const [verb, path, value] = randomWrite(random);
    const run = () => (naive.update(id, { [verb]: { [path]: value } }), naive.subject(id).record.get(path));
    return [['players', verb, id, path, value], run];
  }
  const update = anyUpdate();
  return [['players', 'update', id, update], () => naive.update(id, update)];
}

async function outcomeOf(action: () => unknown) {
  try {
    return await action();
  } catch (error) {
    if (error instanceof StatbookError) return error.code;
    throw error;
  }
}

/** Makes several calls without waiting between them, so that they share transactions. */
async function writeAtOnce(random: Random, naive: NaiveBook, writer: Writer) {
  const calls = random.several(1, 12, () => randomCall(random, naive));
  const expected = await Promise.all(calls.map(([, run]) => outcomeOf(run)));
  const actual = await Promise.all(calls.map(([call]) => outcomeOf(() => writer(...call))));
  for (const [index, [call]] of calls.entries()) expect(actual[index], JSON.stringify(call)).toEqual(expected[index]);
}

function bySubject(events: readonly BookEvent[]) {
  const found = new Map<string, unknown[]>();
  for (const event of events) {
    // When the clock jumps, an empty change may be trimmed unread. A gap that hid any other would show as its absence.
    if (event.kind === 'gap') continue;
    if (event.kind === 'schema' || (event.kind === 'change' && event.changes.length === 0)) continue;
    const id = 'id' in event ? event.id : event.kind;
    found.set(id, [...(found.get(id) ?? []), event.kind === 'change' ? event.changes : event.kind]);
  }
  return found;
}

afterEach(() => void vi.useRealTimers());

describeEachStore('random writes and queries', (store) => {
  const runs = SEEDS.flatMap((seed) => [true, false].map((ranked, index) => ({ seed: seed * 2 + index, ranked })));

  test.each(runs)('agree with records in memory (seed $seed, ranked: $ranked)', async ({ seed, ranked }) => {
    // The run crosses the end of summer time in the book's zone.
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2026-10-20T09:00Z') });
    const random = new Random(seed);
    const naive = new NaiveBook(gameSchema(ranked));
    const target = await store.freshTarget();
    const books = [await openForTest(target, { schema: gameSchema(ranked) }), await openForTest(target)];
    const writers = [...books.map(inThisProcess), inAnotherProcess(await userOf(target))];
    const favourites = random.several(8, 8, () => random.pick(NUMBERS));
    const favouriteFilters = [{}, { any: ['stats.xp@day'] }, ...random.several(6, 6, () => randomFilter(random))];
    const events = await eventsOf(books[1]);

    for (const round of range(ROUNDS)) {
      if (random.chance(0.15)) {
        // A watcher that is hours behind would be told of a gap.
        await eventually(() => expect(bySubject(events)).toEqual(naive.events));
        vi.setSystemTime(Date.now() + random.whole(1, 30) * HOUR_MS);
      }
      vi.setSystemTime(Date.now() + 1000);
      if (round === ROUNDS - 20) await applySchema(books[1], gameSchema(!ranked));
      await writeAtOnce(random, naive, random.pick(writers));
      const players = random.pick(books).records('player');
      const asked = Object.values(questions).map((ask) =>
        ask({ random: new Random(random.whole(0, 2 ** 32)), naive, players, favourites, favouriteFilters }),
      );
      await Promise.all(asked);
    }
    await eventually(() => expect(bySubject(events)).toEqual(naive.events));
    await expectSound(books[0]);
  });
});
