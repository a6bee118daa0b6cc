// Adds and reads on 10,000 subjects with 20 counters each.
import { join } from 'node:path';
import * as stores from './counter-stores.js';
import { checkEqual, type Comparison, type Results, turnAbout } from './measure.js';
import { type RedisClients, withRedis } from './redis.js';
import { Caller, drawKeys, inFolder, type Key, ROUNDS } from './workload.js';

const IN_FLIGHT = 1000;

interface Side {
  readonly store: stores.CounterStore;
  readonly add: Caller<Key>;
  readonly get: Caller<Key>;
}

type Peer = readonly [name: string, side: Side, target?: number];

async function compare(
  work: string,
  turn: (side: Side) => Promise<number>,
  ours: Side,
  peers: Peer[],
): Promise<Comparison[]> {
  const sides = Object.fromEntries([['ours', ours] as const, ...peers].map(([name, side]) => [name, () => turn(side)]));
  const rates = await turnAbout(ROUNDS, sides);
  return peers.map(([peer, , target]) => ({
    work,
    unit: 'per second',
    ours: rates['ours'] ?? [],
    peer,
    theirs: rates[peer] ?? [],
    ...(target !== undefined && { target }),
  }));
}

async function measure(folder: string, redis: RedisClients): Promise<Comparison[]> {
  const sideOf = (store: stores.CounterStore): Side => ({
    store,
    add: new Caller(store.add),
    get: new Caller(store.get),
  });
  const sides = {
    plain: sideOf(await stores.statbook(join(folder, 'plain.db'))),
    ranked: sideOf(await stores.statbook(join(folder, 'ranked.db'), { ranked: true })),
    hashes: sideOf(await stores.redisHashes(redis.plain, 'a')),
    pipelined: sideOf(await stores.redisHashes(redis.pipelined, 'b')),
    sortedSets: sideOf(await stores.redisSortedSets(redis.plain)),
    lmdb: sideOf(await stores.lmdb(folder)),
    enmap: sideOf(stores.enmap(folder)),
    quickDb: sideOf(await stores.quickDb(folder)),
    bare: sideOf(stores.bareSqlite(folder)),
  };
  const [skewed, uniform] = [drawKeys('skewed'), drawKeys('uniform')];
  const comparisons = [
    ...(await compare('Add, one at a time, skewed', ({ add }) => add.turn(skewed), sides.plain, [
      ['Redis HINCRBY', sides.hashes, 1.1],
      ['enmap', sides.enmap, 5],
      ['quick.db', sides.quickDb],
      ['lmdb', sides.lmdb],
      ['bare SQLite', sides.bare],
    ])),
    ...(await compare('Add, one at a time, uniform', ({ add }) => add.turn(uniform), sides.plain, [
      ['Redis HINCRBY', sides.hashes, 1.1],
    ])),
    ...(await compare('Add, 1,000 in flight, skewed', ({ add }) => add.turn(skewed, IN_FLIGHT), sides.plain, [
      ['Redis HINCRBY', sides.pipelined, 0.8],
      ['lmdb', sides.lmdb],
    ])),
    ...(await compare('Add, 1,000 in flight, uniform', ({ add }) => add.turn(uniform, IN_FLIGHT), sides.plain, [
      ['Redis HINCRBY', sides.pipelined],
      ['lmdb', sides.lmdb],
    ])),
    ...(await compare('Ranked add, one at a time', ({ add }) => add.turn(skewed), sides.ranked, [
      ['Redis ZINCRBY', sides.sortedSets, 1],
    ])),
    ...(await compare('Read one value', ({ get }) => get.turn(skewed), sides.plain, [
      ['Redis HGET', sides.hashes, 5],
      ['enmap', sides.enmap],
      ['quick.db', sides.quickDb],
      ['lmdb', sides.lmdb],
      ['bare SQLite', sides.bare],
    ])),
  ];
  for (const [name, { store, add }] of Object.entries(sides)) {
    checkEqual(await store.total(), add.calls, `The total of ${name}`);
    await store.close();
  }
  return comparisons;
}

export async function benchCounters(): Promise<Results> {
  const comparisons = await inFolder((folder) => withRedis(folder, (redis) => measure(folder, redis)));
  return { comparisons, figures: [] };
}
