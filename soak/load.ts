import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Child } from '../packages/store/test/processes/child.js';
import { Random } from '../packages/store/test/random.js';
import { DashboardClients } from './dashboard-clients.js';

const SAMPLES = 20;
const CALLS_IN_FLIGHT = [1, 10, 100];
const MB = 1024 * 1024;
const MAX_LOG_MB = 128;
const MAX_FEED_UPDATES = 220_000;

type Sample = Record<'heapMb' | 'rssMb' | 'logMb' | 'bookMb' | 'feedUpdates', number>;

/** Memory is that of the process that has the most. */
async function takeSample(target: string, children: readonly Child[]): Promise<Sample> {
  const memories = await Promise.all(children.map((child) => child.call<NodeJS.MemoryUsage>('memory')));
  const inMb = (...bytes: number[]) => Math.round(Math.max(...bytes) / MB);
  const handle = new Sqlite(target, { readonly: true });
  const feedUpdates = handle.prepare('select sum(weight) from _feed').pluck().get() as number;
  handle.close();
  return {
    heapMb: inMb(...memories.map(({ heapUsed }) => heapUsed)),
    rssMb: inMb(...memories.map(({ rss }) => rss)),
    logMb: inMb(statSync(`${target}-wal`).size),
    bookMb: inMb(statSync(target).size),
    feedUpdates,
  };
}

function assertFlat(samples: readonly Sample[]) {
  const most = (figure: keyof Sample, part = samples) => Math.max(...part.map((sample) => sample[figure]));
  assert.ok(most('logMb') <= MAX_LOG_MB, 'The log grew past its bound.');
  assert.ok(most('feedUpdates') <= MAX_FEED_UPDATES, 'The feed grew past its bound.');
  for (const figure of ['heapMb', 'rssMb'] as const)
    assert.ok(most(figure) <= most(figure, samples.slice(0, SAMPLES / 2)) * 1.25 + 8, `${figure} kept growing.`);
}

/** A listener must hear of every write, unless it was told that it had missed some. */
async function assertHeard(name: string, xp: number, hear: () => Promise<{ xp: number; gaps: number }>) {
  let heard = await hear();
  for (let tries = 0; tries < 300 && heard.xp < xp && heard.gaps === 0; tries++) heard = await sleep(100).then(hear);
  console.log(`${name} heard of ${heard.xp} of ${xp} writes, with ${heard.gaps} gaps.`);
  assert.ok(heard.gaps === 0 ? heard.xp === xp : heard.xp <= xp);
}

async function startWorker(target: string) {
  const child = await Child.start(new URL('./load-worker.ts', import.meta.url), { nodeFlags: ['--expose-gc'] });
  await child.call('open', target);
  return child;
}

export async function soakLoad(folder: string, minutes: number, seed: number) {
  const [target, token] = [join(folder, 'load.db'), crypto.randomUUID()];
  const children = await Promise.all(Array.from({ length: CALLS_IN_FLIGHT.length + 2 }, () => startWorker(target)));
  const [watcher, dashboard, ...writers] = children;
  const clients = new DashboardClients(await dashboard.call('serve', token), token);
  await Promise.all([watcher.call('watch'), clients.listen()]);
  await sleep(1000);

  const writing = Promise.all(
    writers.map((writer, index) => writer.call<number>('write', seed + index, CALLS_IN_FLIGHT[index])),
  );
  const browsing = Promise.all([1, 2].map((client) => clients.browse(new Random(seed * 100 + client))));
  const samples: Sample[] = [];
  while (samples.length < SAMPLES) {
    await Promise.race([sleep((minutes * 60_000) / SAMPLES), writing, browsing]);
    samples.push(await takeSample(target, children));
  }
  clients.isStopped = true;
  const [writes] = await Promise.all([writing, browsing, ...writers.map((writer) => writer.call('stop'))]);
  console.table(samples);

  const xp = writes.reduce((sum, count) => sum + count, clients.writes);
  console.log(
    `${xp} writes (${writes.join(', ')} by the writers) and ${clients.requests} requests in ${minutes} minutes.`,
  );
  assert.deepEqual(await watcher.call('audit'), { xp, coins: 0, problems: [] });
  await assertHeard('The watcher', xp, () => watcher.call('heard'));
  await assertHeard("The dashboard's client", xp, async () => clients.heard);
  await Promise.all(children.map((child) => child.kill()));
  assertFlat(samples);
  console.log('Totals are exact, and memory, log and feed stayed flat.');
}
