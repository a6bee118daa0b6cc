// Each kind of question, asked at random of the store and of the naive book.
import { expect } from 'vitest';
import type { Filter } from '@statbook/core';
import type { BoardRow, RankOptions, Records } from '@statbook/store';
import { DAY_MS, range } from '../helpers.js';
import { Random } from '../random.js';
import { FLAGS, GROUPS, IDS, NUMBERS, PERIODIC, randomFilter } from './game.js';
import { byteOrder, type NaiveBook } from './naive-book.js';
import { boardOf, foldedValue, summaryOf, windowOf } from './naive-queries.js';

export interface Scene {
  readonly random: Random;
  readonly naive: NaiveBook;
  readonly players: Records;
  /** Boards and filters that are asked about again and again, as a game's are, so that what the store keeps of them is put to use. */
  readonly favourites: readonly string[];
  readonly favouriteFilters: readonly Filter[];
}

const REPEATED_FILTERS = [{}, ...range(9).map((seed) => randomFilter(new Random(seed)))];

const dayFormat = new Intl.DateTimeFormat('en-CA', { timeZone: 'Europe/Rome' });

function periodAt(unit: string, timeMs: number) {
  const day = dayFormat.format(timeMs);
  if (unit === 'day') return day;
  const date = new Date(day);
  const thursday = new Date(date.getTime() + (3 - ((date.getUTCDay() + 6) % 7)) * DAY_MS);
  const week = Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0)) / (7 * DAY_MS)) + 1;
  return `${thursday.getUTCFullYear()}-W${String(week).padStart(2, '0')}`;
}

/** A number's path as it is asked for, and with its period by name. */
function randomNumber({ random, favourites }: Scene): [asked: string, named: string] {
  const path = random.pick(random.chance(0.6) ? favourites : NUMBERS);
  const [base, unit] = path.split('@');
  if (unit === undefined) return [path, path];
  const daysAgo = random.pick([0, 0, 0, 1, 3, 7]);
  const named = `${base}@${periodAt(unit, Date.now() - daysAgo * DAY_MS)}`;
  return [daysAgo === 0 ? path : named, named];
}

const randomWhere = (random: Random) => (random.chance(0.25) ? randomFilter(random) : undefined);

function randomBoard(scene: Scene) {
  const { random, naive } = scene;
  const [path, named] = randomNumber(scene);
  const options: RankOptions = {
    ties: random.pick([undefined, 'shared', 'dense', 'first'] as const),
    order: random.pick([undefined, undefined, 'asc', 'desc'] as const),
    where: randomWhere(random),
    among: random.chance(0.15) ? random.several(0, 9, () => random.pick([...IDS, 'nobody'])) : undefined,
  };
  return { path, options, board: boardOf(naive, named, options) };
}

/** Leaves out cursors, which are opaque, and the last digits of a float, which depend on the order of a sum. */
const plain = (answer: unknown): unknown =>
  JSON.parse(
    JSON.stringify(answer, (key, value) =>
      key === 'cursor' ? undefined : typeof value === 'number' ? Number(value.toFixed(9)) : value,
    ),
  );

function agree(question: unknown[], actual: unknown, expected: unknown) {
  expect(plain(actual), JSON.stringify(question)).toEqual(plain(expected));
}

export const questions: Record<string, (scene: Scene) => Promise<void>> = {
  async get({ random, naive, players }) {
    const [id, path] = [random.pick(IDS), random.pick(random.pick([NUMBERS, FLAGS, GROUPS]))];
    const { record } = naive.subject(id);
    expect(await players.get(id, path), `${id} ${path}`).toEqual(record.get(path));
    expect(await players.get(id), id).toEqual(record.get());
  },

  async top(scene) {
    const { path, options, board } = randomBoard(scene);
    const limit = scene.random.whole(2, 9);
    const rows: BoardRow[] = [];
    for (let pages = 0; rows.length === pages * limit && rows.length <= IDS.length; pages++)
      rows.push(...(await scene.players.top(path, { ...options, limit, after: rows.at(-1)?.cursor })));
    agree(['top', path, options, limit], rows, board);
  },

  async rank(scene) {
    const { path, options, board } = randomBoard(scene);
    for (const id of scene.random.several(3, 3, () => scene.random.pick(IDS))) {
      const row = board.find((held) => held.id === id);
      const expected = row === undefined ? null : { rank: row.rank, value: row.value, of: board.length };
      agree(['rank', id, path, options], await scene.players.rank(id, path, options), expected);
    }
  },

  async around(scene) {
    const { path, options, board } = randomBoard(scene);
    const [id, limit] = [scene.random.pick(IDS), scene.random.whole(1, 6)];
    const rows = await scene.players.around(id, path, { ...options, limit });
    agree(['around', id, path, options, limit], rows, windowOf(board, id, limit));
  },

  async find({ random, naive, players }) {
    const filter = random.chance(0.9) ? randomFilter(random) : undefined;
    const [limit, after] = [random.whole(1, 20), random.chance(0.3) ? random.pick(IDS) : undefined];
    const ids = naive.matching(filter).map(({ id }) => id);
    const page = ids.filter((id) => byteOrder(id, after ?? '') > 0).slice(0, limit);
    agree(['find', filter, limit, after], await players.find(filter, { limit, after }), page);
    agree(['count', filter], await players.count(filter), ids.length);
  },

  // Asked again and again, these are answered from a cache that follows the feed.
  async repeatedCount({ random, naive, players }) {
    const filter = random.pick(REPEATED_FILTERS);
    agree(['count', filter], await players.count(filter), naive.matching(filter).length);
  },

  async count({ random, naive, players, favouriteFilters }) {
    for (const filter of random.several(3, 3, () => random.pick(favouriteFilters)))
      agree(['count', filter], await players.count(filter), naive.matching(filter).length);
  },

  async summary(scene) {
    const { random, naive, players } = scene;
    const [[path, named], flag, where] = [randomNumber(scene), random.pick(FLAGS), randomWhere(random)];
    agree(['summary', path, where], await players.summary(path, { where }), summaryOf(naive, named, where));
    const subjects = naive.matching(where);
    const holders = subjects.filter(({ record }) => record.get(flag));
    const expected = { count: holders.length, of: subjects.length };
    agree(['summary', flag, where], await players.summary(flag, { where }), expected);
  },

  async series({ random, naive, players }) {
    const [path, every] = random.pick(PERIODIC).split('@');
    const id = random.chance(0.5) ? random.pick(IDS) : undefined;
    // Half days, so that no period is stepped over where the clocks change.
    const times = range(20).map((halfDays) => Date.now() - ((19 - halfDays) * DAY_MS) / 2);
    const expected = [...new Set(times.map((time) => periodAt(every, time)))].map((period) => {
      const named = `${path}@${period}`;
      return { period, value: id === undefined ? foldedValue(naive, named) : naive.subject(id).record.get(named) };
    });
    const points = await players.series(path, { every: every as 'day', from: new Date(times[0]), id });
    agree(['series', path, every, id], points, expected);
  },

  async history({ random, naive, players }) {
    const id = random.pick(IDS);
    const entries = await players.history(id, { limit: 10_000 });
    const expected = naive.subject(id).changes.filter(({ path }) => path === 'stats.coins');
    const actual = entries.map(({ path, before, after }) => ({ path, before, after }));
    agree(['history', id], actual, expected.reverse());
  },
};
