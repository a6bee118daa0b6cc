// Each side of the counter benchmarks, used as its own documentation suggests, with every counter written beforehand.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import Enmap from 'enmap';
import type { Redis } from 'ioredis';
import { open as openLmdb } from 'lmdb';
import { QuickDB } from 'quick.db';
import type { CounterOptions } from '@statbook/core';
import { open, type OpenOptions } from '../dist/lib/index.mjs';
import { COUNTERS, everyKey, type Key, subjectId, SUBJECTS } from './workload.js';

export interface CounterStore {
  add(key: Key): unknown;
  get(key: Key): unknown;
  /** The sum of every counter. */
  total(): number | Promise<number>;
  close(): unknown;
}

const IDS = Array.from({ length: SUBJECTS }, (_, index) => subjectId(index));
const zeros = (): Record<string, number> => Object.fromEntries(COUNTERS.map((counter) => [counter, 0]));
const sum = (values: readonly unknown[]): number => values.reduce<number>((total, value) => total + Number(value), 0);

export async function statbook(
  path: string,
  counter: CounterOptions = {},
  options: OpenOptions = {},
): Promise<CounterStore> {
  const counters = Object.fromEntries(COUNTERS.map((name) => [name, counter]));
  const book = await open(path, { ...options, schema: { records: { player: { stats: { counters } } } } });
  const players = book.records('player');
  await Promise.all(everyKey().map(({ id, path }) => players.add(id, path, 0)));
  return {
    add: ({ id, path }) => players.add(id, path, 1),
    get: ({ id, path }) => players.get(id, path),
    total: async () =>
      sum(await Promise.all(COUNTERS.map(async (name) => (await players.summary(`stats.${name}`)).sum))),
    close: () => book.close(),
  };
}

export async function redisHashes(redis: Redis, prefix: string): Promise<CounterStore> {
  const names = new Map(IDS.map((id) => [id, prefix + id]));
  const nameOf = (id: string): string => names.get(id) ?? '';
  await Promise.all(IDS.map((id) => redis.hset(nameOf(id), zeros())));
  return {
    add: ({ id, counter }) => redis.hincrby(nameOf(id), counter, 1),
    get: ({ id, counter }) => redis.hget(nameOf(id), counter),
    total: async () => sum((await Promise.all(IDS.map((id) => redis.hvals(nameOf(id))))).flat()),
    close: () => undefined,
  };
}

export async function redisSortedSets(redis: Redis): Promise<CounterStore> {
  await Promise.all(COUNTERS.map((counter) => redis.zadd(counter, ...IDS.flatMap((id) => [0, id]))));
  const scoresOf = async (counter: string): Promise<string[]> =>
    (await redis.zrevrange(counter, 0, -1, 'WITHSCORES')).filter((_, index) => index % 2 === 1);
  return {
    add: ({ id, counter }) => redis.zincrby(counter, 1, id),
    get: ({ id, counter }) => redis.zscore(counter, id),
    total: async () => sum((await Promise.all(COUNTERS.map(scoresOf))).flat()),
    close: () => undefined,
  };
}

export async function lmdb(folder: string): Promise<CounterStore> {
  const db = openLmdb<number, string>({ path: join(folder, 'lmdb') });
  await db.transaction(() => everyKey().forEach(({ flat }) => db.putSync(flat, 0)));
  return {
    add: ({ flat }) => db.transaction(() => db.putSync(flat, (db.get(flat) ?? 0) + 1)),
    get: ({ flat }) => db.get(flat),
    total: () => sum([...db.getRange().map(({ value }) => value)]),
    close: () => db.close(),
  };
}

export function enmap(folder: string): CounterStore {
  const players = new Enmap<Record<string, number>>({ name: 'players', dataDir: folder });
  for (const id of IDS) players.set(id, zeros());
  return {
    add: ({ id, counter }) => players.inc(id, counter),
    get: ({ id, counter }) => players.get(id, counter),
    total: () => sum(players.values().flatMap((counters) => Object.values(counters))),
    close: () => players.db.close(),
  };
}

export async function quickDb(folder: string): Promise<CounterStore> {
  const db = new QuickDB({ filePath: join(folder, 'quick.sqlite') });
  const { database } = db.driver as unknown as { database: Sqlite.Database };
  database.exec('begin');
  for (const id of IDS) await db.set(id, zeros());
  database.exec('commit');
  return {
    add: ({ id, counter }) => db.add(`${id}.${counter}`, 1),
    get: ({ id, counter }) => db.get(`${id}.${counter}`),
    total: async () => sum((await db.all()).flatMap(({ value }) => Object.values(value))),
    close: () => database.close(),
  };
}

/** One prepared statement and nothing else: the floor of the engine. */
export function bareSqlite(folder: string): CounterStore {
  const db = new Sqlite(join(folder, 'bare.db'));
  db.exec(`pragma journal_mode = wal; pragma synchronous = normal; pragma wal_autocheckpoint = 10000;
    create table counters (id text, name text, value integer, primary key (id, name)) without rowid`);
  const add = db.prepare(
    'insert into counters values (?, ?, ?) on conflict do update set value = value + excluded.value',
  );
  const get = db.prepare('select value from counters where id = ? and name = ?').pluck();
  db.transaction(() => everyKey().forEach(({ id, counter }) => add.run(id, counter, 0)))();
  return {
    add: ({ id, counter }) => add.run(id, counter, 1),
    get: ({ id, counter }) => get.get(id, counter),
    total: () => Number(db.prepare('select sum(value) from counters').pluck().get()),
    close: () => db.close(),
  };
}
