// Rankings and counts over 1,000,000 subjects, and how each kind of call grows from 100,000.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';
import type { Redis } from 'ioredis';
import { open, type Records } from '../dist/lib/index.mjs';
import { playersOf, randomIds, writeBigBook } from './big-book.js';
import { checkEqual, type Comparison, type Figure, type Results, timeMs, turnAbout } from './measure.js';
import { withRedis } from './redis.js';
import { Caller, inFolder, ROUNDS } from './workload.js';

const [SMALL, LARGE] = [100_000, 1_000_000];
const THREE_FLAGS = { all: ['badges.a', 'badges.b'], none: ['badges.c'] };
const WRITES_BETWEEN_COUNTS = 100;

type Call = (id: string) => unknown;

async function rates(
  work: string,
  [ours, ourIds]: [Call, string[]],
  peer: string,
  [theirs, theirIds]: [Call, string[]],
  target: number,
): Promise<Comparison> {
  const callers = { ours: new Caller(ours), theirs: new Caller(theirs) };
  const found = await turnAbout(ROUNDS, {
    ours: () => callers.ours.turn(ourIds),
    theirs: () => callers.theirs.turn(theirIds),
  });
  return { work, unit: 'per second', ...found, peer, target };
}

async function againstRedis(players: Records, redis: Redis): Promise<Comparison[]> {
  for (const slice of playersOf(LARGE)) await redis.zadd('board', ...slice.flatMap(({ id, score }) => [score, id]));
  const ids = randomIds(LARGE);
  const theirTop = (): Promise<string[]> => redis.zrevrange('board', 0, 9, 'WITHSCORES');
  const scores = (await theirTop()).filter((_, index) => index % 2 === 1).map(Number);
  checkEqual(
    (await players.top('stats.score')).map(({ value }) => value),
    scores,
    'The top ten',
  );
  for (const id of ids.slice(0, 5)) {
    const ahead = await redis.zcount('board', `(${await redis.zscore('board', id)}`, '+inf');
    checkEqual((await players.rank(id, 'stats.score'))?.rank, ahead + 1, `The rank of ${id}`);
  }
  return [
    await rates(
      'Top 10 of 1,000,000',
      [() => players.top('stats.score'), ids],
      'Redis ZREVRANGE',
      [theirTop, ids],
      1.5,
    ),
    await rates(
      'Rank in 1,000,000, warm',
      [(id) => players.rank(id, 'stats.score'), ids],
      'Redis ZREVRANK',
      [(id) => redis.zrevrank('board', id), ids],
      1,
    ),
  ];
}

/** The peer has a column for each flag, and an index made for this one query. */
async function againstSql(folder: string, path: string, players: Records): Promise<Comparison[]> {
  const db = new Sqlite(join(folder, 'flags.db'));
  db.exec('pragma journal_mode = wal; create table players (id text primary key, a, b, c) without rowid');
  const insert = db.prepare('insert into players values (?, ?, ?, ?)');
  db.transaction(() => {
    for (const slice of playersOf(LARGE)) for (const { id, flags } of slice) insert.run(id, ...flags.map(Number));
  })();
  db.exec('create index by_flags on players (a, b, c)');
  const count = db.prepare('select count(*) from players where a = 1 and b = 1 and c = 0').pluck();
  const setFlag = db.prepare('update players set a = 1 where id = ?');
  const ids = randomIds(LARGE);

  const timeCount = async (records: Records): Promise<number> => {
    let found: unknown;
    const ms = await timeMs(async () => (found = await records.count(THREE_FLAGS)));
    checkEqual(found, count.get(), 'The count by three flags');
    return ms;
  };
  await players.count(THREE_FLAGS);
  const { cold, warm, theirs } = await turnAbout(ROUNDS, {
    async warm() {
      const changed = ids.splice(0, WRITES_BETWEEN_COUNTS);
      await Promise.all(changed.map((id) => (setFlag.run(id), players.set(id, 'badges.a', true))));
      return timeCount(players);
    },
    theirs: () => timeMs(() => count.get()),
    async cold() {
      const book = await open(path);
      return timeCount(book.records('player')).finally(() => book.close());
    },
  });
  db.close();
  const shared = { unit: 'ms', peer: 'hand-indexed SQL', theirs, target: 1 } as const;
  return [
    { work: `Count by three flags in 1,000,000, again after ${WRITES_BETWEEN_COUNTS} writes`, ours: warm, ...shared },
    { work: 'Count by three flags in 1,000,000, first time', ours: cold, ...shared },
  ];
}

async function growth(paths: readonly [string, string], large: Records, small: Records): Promise<Comparison[]> {
  const calls: Record<string, (players: Records, id: string) => unknown> = {
    Add: (players, id) => players.add(id, 'stats.coins', 1),
    'Ranked add': (players, id) => players.add(id, 'stats.score', 1),
    Read: (players, id) => players.get(id, 'stats.coins'),
    'Top 10': (players) => players.top('stats.score'),
    'Rank, warm,': (players, id) => players.rank(id, 'stats.score'),
  };
  const peer = 'ourselves at 100,000';
  const comparisons: Comparison[] = [];
  for (const [name, call] of Object.entries(calls))
    comparisons.push(
      await rates(
        `${name} at 1,000,000`,
        [(id) => call(large, id), randomIds(LARGE)],
        peer,
        [(id) => call(small, id), randomIds(SMALL)],
        0.5,
      ),
    );
  const reopen = (path: string) => () => timeMs(async () => (await open(path)).close());
  const opening = await turnAbout(10 * ROUNDS, { ours: reopen(paths[0]), theirs: reopen(paths[1]) });
  return [...comparisons, { work: 'Open and close at 1,000,000', unit: 'ms', ...opening, peer }];
}

function peakMemory(path: string): Figure {
  const program = fileURLToPath(new URL('serve-big-book.js', import.meta.url));
  const bytes = Number(execFileSync(process.execPath, [program, path, String(LARGE)]));
  return {
    what: 'Peak memory of a process that writes, reads and ranks 1,000,000 subjects',
    value: `${Math.round(bytes / 1e6)} MB`,
  };
}

export function benchBoards(): Promise<Results> {
  return inFolder(async (folder) => {
    const paths = [join(folder, 'large.db'), join(folder, 'small.db')] as const;
    await writeBigBook(paths[0], LARGE);
    await writeBigBook(paths[1], SMALL);
    const size = {
      what: 'A book of 1,000,000 subjects, each with two counters (one ranked) and 0.9 flags',
      value: `${Math.round(statSync(paths[0]).size / 1e6)} MB`,
    };
    const [largeBook, smallBook] = [await open(paths[0]), await open(paths[1])];
    const [large, small] = [largeBook.records('player'), smallBook.records('player')];
    const comparisons = [
      ...(await withRedis(folder, ({ plain }) => againstRedis(large, plain))),
      ...(await againstSql(folder, paths[0], large)),
      ...(await growth(paths, large, small)),
    ];
    await Promise.all([largeBook.close(), smallBook.close()]);
    return { comparisons, figures: [size, peakMemory(paths[0])] };
  });
}
