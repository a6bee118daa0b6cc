// What cooldowns, streaks, levels and windows cost: in a write, in a quota and on a board.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Redis } from 'ioredis';
import { type Book, type CounterOptions, open, type Records } from '../dist/lib/index.mjs';
import { checkEqual, type Comparison, type Figure, type Results, timeMs, turnAbout } from './measure.js';
import { withRedis } from './redis.js';
import { Caller, inFolder, ROUNDS, seededRandom, subjectId, SUBJECTS } from './workload.js';

const [MINUTE_MS, HOUR_MS, DAY_MS] = [60_000, 3_600_000, 86_400_000];
const START_MS = Date.UTC(2026, 5, 15, 12);
const BOARD_SUBJECTS = 100_000;
const UPDATES_AT_ONCE = 5000;
const QUOTA = 1e9;

const QUOTA_SCRIPT = `
  local hours = {}
  for ago = 0, 23 do hours[ago + 1] = ARGV[1] - ago end
  local used = 0
  for _, calls in ipairs(redis.call('hmget', KEYS[1], unpack(hours))) do used = used + (tonumber(calls) or 0) end
  if used >= tonumber(ARGV[2]) then return 0 end
  redis.call('hincrby', KEYS[1], ARGV[1], 1)
  return redis.call('hincrby', KEYS[1], 'all', 1)`;

const idsUpTo = (count: number): string[] => Array.from({ length: count }, (_, index) => subjectId(index));

function shuffled(ids: readonly string[]): string[] {
  const random = seededRandom(3);
  return ids
    .map((id) => ({ id, order: random() }))
    .sort((a, b) => a.order - b.order)
    .map(({ id }) => id);
}

function openStats(path: string, counters: Record<string, CounterOptions>, now: () => number): Promise<Book> {
  return open(path, { schema: { records: { player: { stats: { counters } } } }, now }) as Promise<Book>;
}

async function addToEach(book: Book, ids: readonly string[], atMs: number, amount: () => number): Promise<void> {
  for (let start = 0; start < ids.length; start += UPDATES_AT_ONCE) {
    const some = ids.slice(start, start + UPDATES_AT_ONCE);
    await book.apply(some.map((id) => ({ type: 'player', id, add: { 'stats.xp': amount() }, at: new Date(atMs) })));
  }
}

const totalOf = async (players: Records): Promise<unknown> => Reflect.get(await players.summary('stats.xp'), 'sum');

async function compareAdds(folder: string): Promise<Comparison[]> {
  const xp = { periods: ['day'] } as const;
  const all = {
    xp: { ...xp, cooldown: '60s' },
    streak: { streak: { of: 'xp', every: 'day' } },
    level: { levels: { of: 'xp', thresholds: Array.from({ length: 100 }, (_, level) => 5 * (level + 1) ** 2) } },
  } as const;
  const ids = shuffled(idsUpTo(SUBJECTS));
  const adder = async (name: string, counters: Record<string, CounterOptions>): Promise<[Book, Caller<string>]> => {
    let nowMs = START_MS;
    const book = await openStats(join(folder, name), counters, () => nowMs);
    const players = book.records('player');
    return [book, new Caller((id: string) => ((nowMs += 1000), players.add(id, 'stats.xp', 1)))];
  };
  const sides = [await adder('all.db', all), await adder('day.db', { xp })] as const;
  const [[, ours], [, theirs]] = sides;
  const comparisons: Comparison[] = [];
  for (const [inFlight, manner] of [
    [1, 'one at a time'],
    [1000, '1,000 in flight'],
  ] as const) {
    const rates = await turnAbout(ROUNDS, {
      ours: () => ours.turn(ids, inFlight),
      theirs: () => theirs.turn(ids, inFlight),
    });
    const work = `Add with a day, a cooldown, a streak and a level, ${manner}`;
    comparisons.push({ work, unit: 'per second', peer: 'ourselves with a day alone', ...rates, target: 0.5 });
  }
  for (const [book, { calls }] of sides) {
    checkEqual(await totalOf(book.records('player')), calls, 'The total');
    await book.close();
  }
  return comparisons;
}

async function compareQuotas(folder: string, redis: Redis): Promise<Comparison> {
  const book = await openStats(
    join(folder, 'quota.db'),
    { xp: { periods: ['hour'], keep: { hour: 24 } } },
    () => START_MS,
  );
  const players = book.records('player');
  const ids = shuffled(idsUpTo(SUBJECTS));
  const hour = Math.floor(START_MS / HOUR_MS);
  const hours = Array.from({ length: 24 }, (_, ago) => hour - ago);
  for (const past of hours) await addToEach(book, ids, past * HOUR_MS, () => 1);
  await Promise.all(ids.map((id) => redis.hset(id, 'all', hours.length, ...hours.flatMap((past) => [past, 1]))));
  const script = String(await redis.script('LOAD', QUOTA_SCRIPT));

  const update = { add: { 'stats.xp': 1 }, ensure: { atMost: { 'stats.xp@24hours': QUOTA } } };
  const ours = new Caller((id: string) => players.update(id, update));
  const theirs = new Caller((id: string) => redis.evalsha(script, 1, id, hour, QUOTA));
  const rates = await turnAbout(ROUNDS, { ours: () => ours.turn(ids), theirs: () => theirs.turn(ids) });
  const theirTotals = await Promise.all(ids.map(async (id) => Number(await redis.hget(id, 'all'))));
  checkEqual(await totalOf(players), hours.length * SUBJECTS + ours.calls, 'Our total');
  checkEqual(
    theirTotals.reduce((sum, calls) => sum + calls),
    hours.length * SUBJECTS + theirs.calls,
    'Their total',
  );
  await book.close();
  return {
    work: 'A quota on `@24hours`, one at a time',
    unit: 'per second',
    peer: 'a Redis script',
    ...rates,
    target: 0.7,
  };
}

async function writeBoards(path: string, days: number): Promise<Book> {
  const counters = {
    xp: { periods: ['day'], ranked: true },
    streak: { streak: { of: 'xp', every: 'day' }, ranked: true },
  } as const;
  const book = await openStats(path, counters, () => START_MS);
  const ids = idsUpTo(BOARD_SUBJECTS);
  for (let ago = days - 1; ago >= 0; ago--) {
    const random = seededRandom(ago + 1);
    const active = ago < 7 ? ids : ids.filter(() => random() < 0.05);
    await addToEach(book, active, START_MS - ago * DAY_MS, () => 1 + Math.floor(random() * 1000));
  }
  return book;
}

async function compareBoards(folder: string): Promise<Comparison[]> {
  const path = join(folder, 'year.db');
  const books = [await writeBoards(path, 365), await writeBoards(join(folder, 'week.db'), 7)] as const;
  const [year, week] = [books[0].records('player'), books[1].records('player')];
  const db = new Sqlite(path, { readonly: true });
  const byHand = db
    .prepare(
      `select -sum(score) as total, subject from _cells
       where field = (select id from _fields where name = 'xp') and member = '' and score is not null
         and period between '2026-06-09' and '2026-06-15'
       group by subject order by total desc limit 10`,
    )
    .pluck();
  const topOfWeek = async (players: Records): Promise<number[]> =>
    (await players.top('stats.xp@7days')).map(({ value }) => value);
  checkEqual([await topOfWeek(year), await topOfWeek(week)], [byHand.all(), byHand.all()], 'The top ten of seven days');
  const { ours, theirs, short } = await turnAbout(ROUNDS, {
    ours: () => timeMs(() => topOfWeek(year)),
    theirs: () => timeMs(() => byHand.all()),
    short: () => timeMs(() => topOfWeek(week)),
  });
  const [streaks, counters] = [new Caller(() => year.top('stats.streak')), new Caller(() => year.top('stats.xp'))];
  const rates = await turnAbout(ROUNDS, { ours: () => streaks.turn(['']), theirs: () => counters.turn(['']) });
  db.close();
  for (const book of books) await book.close();
  const shared = { work: 'Top 10 of `@7days`, of 100,000 with a year of days', unit: 'ms', ours } as const;
  return [
    {
      work: 'Top 10 of a ranked streak, of 100,000',
      unit: 'per second',
      peer: 'a ranked counter',
      ...rates,
      target: 0.5,
    },
    { ...shared, peer: 'hand-written SQL', theirs, target: 1.5 },
    { ...shared, peer: 'ourselves with only those days', theirs: short },
  ];
}

async function growth(folder: string): Promise<Figure> {
  const path = join(folder, 'minutes.db');
  let nowMs = START_MS;
  const book = await openStats(path, { xp: { periods: ['minute'], keep: { minute: 60 } } }, () => nowMs);
  const [players, ids] = [book.records('player'), idsUpTo(1000)];
  const sizes: string[] = [];
  for (let minute = 1; minute <= 12 * 60; minute++) {
    for (let start = 0; start < ids.length; start += 100) {
      await Promise.all(ids.slice(start, start + 100).map((id) => players.add(id, 'stats.xp', 1)));
      nowMs += MINUTE_MS / 10;
    }
    if (minute % 180 === 0) sizes.push((statSync(path).size / 1e6).toFixed(1));
  }
  await book.close();
  return {
    what: 'A book that keeps 60 minutes of 1,000 subjects who add each minute, after 3, 6, 9 and 12 hours',
    value: `${sizes.join(', ')} MB`,
  };
}

export function benchTime(): Promise<Results> {
  return inFolder(async (folder) => ({
    comparisons: [
      ...(await compareAdds(folder)),
      await withRedis(folder, ({ plain }) => compareQuotas(folder, plain)),
      ...(await compareBoards(folder)),
    ],
    figures: [await growth(folder)],
  }));
}
