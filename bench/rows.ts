// Boards with more values in each row, deep pages, and merges.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Redis } from 'ioredis';
import { type Book, open, type Records } from '../dist/lib/index.mjs';
import { startServer } from '../packages/store/test/db/postgres/server.js';
import { playersOf, writeBigBook } from './big-book.js';
import { checkEqual, type Comparison, type Figure, type Results, timeMs, turnAbout } from './measure.js';
import { withRedis } from './redis.js';
import { Caller, inFolder, ROUNDS, subjectId } from './workload.js';

const [SUBJECTS, MILLION] = [100_000, 1_000_000];
const OFFSET = 10_000;
const MERGES = 1000;
const NAMES = ['wins', 'losses', 'coins', 'kills', 'deaths'];
const PATHS = NAMES.map((name) => `stats.${name}`);

const counters = { score: { ranked: true }, ...Object.fromEntries(NAMES.map((name) => [name, {}])) };
const schema = { records: { player: { stats: { counters } } } };
const valuesOf = (score: number): number[] => NAMES.map((_, index) => score % (100 + index));

/** Each row as its score and then its five values. */
type ReadTable = () => Promise<unknown[][]>;

async function filled(target: string): Promise<Book> {
  const book = await open(target, { schema });
  for (const players of playersOf(SUBJECTS)) {
    await book.apply(
      players.map(({ id, score }) => {
        const values = Object.fromEntries(valuesOf(score).map((value, index) => [PATHS[index], value]));
        return { type: 'player', id, add: { 'stats.score': score, ...values } };
      }),
    );
  }
  return book;
}

function inOneCall(players: Records): ReadTable {
  return async () =>
    (await players.top('stats.score', { with: PATHS })).map(({ value, values }) => [value, ...Object.values(values)]);
}

function byGets(players: Records): Record<'inTurn' | 'atOnce', ReadTable> {
  return {
    async inTurn() {
      const table = [];
      for (const { id, value } of await players.top('stats.score')) {
        const row: unknown[] = [value];
        for (const path of PATHS) row.push(await players.get(id, path));
        table.push(row);
      }
      return table;
    },
    async atOnce() {
      const rows = await players.top('stats.score');
      return Promise.all(
        rows.map(({ id, value }) => Promise.all([value, ...PATHS.map((path) => players.get(id, path))])),
      );
    },
  };
}

async function byPipeline(redis: Redis): Promise<ReadTable> {
  for (const players of playersOf(SUBJECTS)) {
    const writes = redis.pipeline().zadd('board', ...players.flatMap(({ id, score }) => [score, id]));
    for (const { id, score } of players)
      writes.hset(id, Object.fromEntries(valuesOf(score).map((value, index) => [NAMES[index], value])));
    await writes.exec();
  }
  return async () => {
    const board = await redis.zrevrange('board', 0, 9, 'WITHSCORES');
    const reads = redis.pipeline();
    for (let index = 0; index < board.length; index += 2) reads.hmget(board[index] ?? '', ...NAMES);
    const hashes = (await reads.exec()) ?? [];
    return hashes.map(([, values], index) => [board[2 * index + 1], ...(values as string[])].map(Number));
  };
}

async function compare(
  work: string,
  read: ReadTable,
  peers: readonly [peer: string, read: ReadTable, target?: number][],
): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const [peer, theirRead, target] of peers) {
    checkEqual(await read(), await theirRead(), `The table of ${peer}`);
    const [ours, theirs] = [new Caller(read), new Caller(theirRead)];
    const rates = await turnAbout(ROUNDS, { ours: () => ours.turn([0]), theirs: () => theirs.turn([0]) });
    comparisons.push({ work, unit: 'per second', peer, ...rates, ...(target && { target }) });
  }
  return comparisons;
}

async function mergeRate(players: Records, database: string): Promise<Figure> {
  const { sum } = await players.summary('stats.coins');
  const ms = await timeMs(async () => {
    for (let index = 0; index < MERGES; index++)
      await players.merge({ from: subjectId(2 * index), into: subjectId(2 * index + 1) });
  });
  checkEqual((await players.summary('stats.coins')).sum, sum, 'The coins after merging');
  return {
    what: `A merge of two subjects with six values each, on ${database}`,
    value: `${(ms / MERGES).toPrecision(2)} ms`,
  };
}

async function benchTables(target: string, database: string, factor: number, redis?: Redis): Promise<Results> {
  const book = await filled(target);
  const players = book.records('player');
  const { inTurn, atOnce } = byGets(players);
  const comparisons = await compare(`Top 10 with five more values, on ${database}`, inOneCall(players), [
    ['`top` and 50 `get`s, in turn', inTurn, factor],
    ['`top` and 50 `get`s in flight', atOnce],
    ...(redis ? [['Redis, with a pipeline', await byPipeline(redis), 1] as [string, ReadTable, number]] : []),
  ]);
  const figures = [await mergeRate(players, database)];
  await book.close();
  return { comparisons, figures };
}

/** The peer has one row for each player, an index made for the query, and no ranks to give. */
async function benchOffset(folder: string): Promise<Comparison[]> {
  const path = join(folder, 'million.db');
  await writeBigBook(path, MILLION);
  const db = new Sqlite(join(folder, 'plain.db'));
  db.exec('pragma journal_mode = wal; create table players (id text primary key, score integer) without rowid');
  const insert = db.prepare('insert into players values (?, ?)');
  db.transaction(() => {
    for (const slice of playersOf(MILLION)) for (const { id, score } of slice) insert.run(id, score);
  })();
  db.exec('create index by_score on players (score desc, id)');
  const select = db.prepare<[number], { score: number }>(
    'select id, score from players order by score desc, id limit 10 offset ?',
  );
  const theirPage = (): number[] => select.all(OFFSET).map(({ score }) => score);
  const pageIn = async (book: Book): Promise<number[]> =>
    (await book.records('player').top('stats.score', { offset: OFFSET })).map(({ value }) => value);

  const book = await open(path);
  checkEqual(await pageIn(book), theirPage(), 'The page');
  const msEach = async (caller: Caller<number>): Promise<number> => 1000 / (await caller.turn([0]));
  const [ours, peer] = [new Caller(() => pageIn(book)), new Caller(theirPage)];
  const { warm, cold, theirs } = await turnAbout(ROUNDS, {
    warm: () => msEach(ours),
    theirs: () => msEach(peer),
    async cold() {
      const fresh = await open(path);
      return timeMs(() => pageIn(fresh)).finally(() => fresh.close());
    },
  });
  await book.close();
  db.close();
  const shared = { unit: 'ms', peer: 'hand-indexed SQL', theirs } as const;
  return [
    { work: 'The page at offset 10,000 of 1,000,000, warm', ours: warm, target: 2, ...shared },
    { work: 'The same page, just after opening', ours: cold, ...shared },
  ];
}

async function onPostgres(): Promise<Results> {
  const server = await startServer();
  try {
    return await benchTables(server.url, 'PostgreSQL', 10);
  } finally {
    await server.remove();
  }
}

export function benchRows(): Promise<Results> {
  return inFolder(async (folder) => {
    const sqlite = await withRedis(folder, ({ plain }) => benchTables(join(folder, 'rows.db'), 'SQLite', 2, plain));
    const postgres = await onPostgres();
    return {
      comparisons: [...sqlite.comparisons, ...postgres.comparisons, ...(await benchOffset(folder))],
      figures: [...sqlite.figures, ...postgres.figures],
    };
  });
}
