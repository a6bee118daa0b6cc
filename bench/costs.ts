// What a rate does not show: the slow calls, the event loop's stalls, the bytes, full syncs and rival processes.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { scheduler } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { bareSqlite, type CounterStore, statbook } from './counter-stores.js';
import { checkEqual, type Comparison, type Figure, quantile, type Results, timeMs, turnAbout } from './measure.js';
import { Caller, COUNTERS, drawKeys, inFolder, type Key, ROUNDS, SUBJECTS } from './workload.js';

const RUN_MS = 4000;
const PROCESSES = 4;

const round = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 2 });
const manner = (inFlight: number): string => (inFlight === 1 ? 'one at a time' : `${round(inFlight)} in flight`);

async function latency(what: string, store: CounterStore, keys: readonly Key[], inFlight: number): Promise<Figure> {
  const times: number[] = [];
  const caller = new Caller(async (key: Key) => times.push(await timeMs(() => store.add(key))));
  const before = await store.total();
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  stalls.enable();
  const rate = await caller.turn(keys, inFlight, RUN_MS);
  stalls.disable();
  checkEqual((await store.total()) - before, caller.calls, 'The total');
  const [median, p99] = [0.5, 0.99].map((share) => round(quantile(times, share)));
  return {
    what: `${what}, ${manner(inFlight)}`,
    value: `${round(rate)}/s; median ${median} ms, p99 ${p99} ms; longest stall ${round(stalls.max / 1e6)} ms`,
  };
}

/** The peer makes its checkpoints as SQLite does by itself, in the thread that commits. */
async function compareStalls(ours: CounterStore, theirs: CounterStore, keys: readonly Key[]): Promise<Comparison> {
  const longestStall = async (add: (key: Key) => unknown): Promise<number> => {
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    await new Caller(add).turn(keys, 1, RUN_MS / 2);
    stalls.disable();
    return stalls.max / 1e6;
  };
  const stalls = await turnAbout(ROUNDS, {
    ours: () => longestStall(ours.add),
    theirs: () => longestStall((key) => (theirs.add(key), scheduler.yield())),
  });
  return { work: 'Longest stall during single adds', unit: 'ms', peer: 'bare SQLite', ...stalls, target: 0.33 };
}

async function rivals(path: string, store: CounterStore, inFlight: number): Promise<Figure> {
  const before = await store.total();
  const writers = Array.from({ length: PROCESSES }, () =>
    fork(new URL('add-for-a-while.js', import.meta.url), [path], { execArgv: [] }),
  );
  const answers = (): Promise<number[]> =>
    Promise.all(writers.map(async (writer) => (await once(writer, 'message'))[0] as number));
  await answers();
  for (const writer of writers) writer.send({ ms: RUN_MS, inFlight, subjects: SUBJECTS, counters: COUNTERS.length });
  const counts = await answers();
  const total = counts.reduce((sum, count) => sum + count);
  checkEqual((await store.total()) - before, total, 'The total of all processes');
  return {
    what: `${PROCESSES} processes adding, uniform, each ${manner(inFlight)}`,
    value: `${round((total * 1000) / RUN_MS)}/s in all; the slowest made ${round((100 * Math.min(...counts)) / total)}% of them`,
  };
}

function bytesPerValue(what: string, path: string): Figure {
  const db = new Sqlite(path, { readonly: true });
  const bytes = db
    .prepare(`select sum(pgsize) from dbstat where name in ('_cells', '_boards', '_subjects')`)
    .pluck()
    .get();
  db.close();
  const perValue = (total: number): string => round(total / (SUBJECTS * COUNTERS.length));
  return {
    what,
    value: `${perValue(Number(bytes))} bytes; the whole file, with a full feed, is ${round(statSync(path).size / 1e6)} MB`,
  };
}

export function benchCosts(): Promise<Results> {
  return inFolder(async (folder) => {
    const keys = drawKeys('skewed');
    const paths = { plain: join(folder, 'plain.db'), ranked: join(folder, 'ranked.db'), full: join(folder, 'full.db') };
    const plain = await statbook(paths.plain);
    const ranked = await statbook(paths.ranked, { ranked: true });
    const full = await statbook(paths.full, {}, { sync: 'full' });
    const figures: Figure[] = [];
    for (const [what, store] of [
      ['Add', plain],
      ['Ranked add', ranked],
      ["Add with `sync: 'full'`", full],
    ] as const)
      for (const inFlight of [1, 1000]) figures.push(await latency(what, store, keys, inFlight));
    for (const inFlight of [1, 1000]) figures.push(await rivals(paths.plain, plain, inFlight));
    const bare = bareSqlite(folder);
    const comparisons = [await compareStalls(plain, bare, keys)];
    for (const store of [plain, ranked, full, bare]) await store.close();
    figures.push(
      bytesPerValue('One of 200,000 values on disk', paths.plain),
      bytesPerValue('The same, ranked', paths.ranked),
    );
    return { comparisons, figures };
  });
}
