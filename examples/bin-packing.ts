// First-fit placing of jobs that expire. A server's load is a bounded counter, so no race can overfill it.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { counters, defineSchema, type ErrorCode, flags, open, StatbookError } from 'statbook';

const SERVERS = ['alpha', 'beta', 'gamma'] as const;

const schema = defineSchema({
  records: {
    server: { load: counters({ cores: { min: 0, max: 8 } }) },
    job: { needs: counters(['cores', 'untilMinute']), runsOn: flags(SERVERS) },
  },
});

// The program starts two copies of itself, and gives each the folder and a name.
const [folder = await mkdtemp(join(tmpdir(), 'bin-packing-')), scheduler] = process.argv.slice(2);
const book = await open(join(folder, 'cluster.db'), { schema });
const jobs = book.records('job');

/** Whether the work was done, or else refused with the code that is expected. */
async function succeeds(work: Promise<unknown>, refusal: ErrorCode): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (error instanceof StatbookError && error.code === refusal) return false;
    throw error;
  }
}

/** Reads no load first, since that could change before the write. The bound decides. */
async function place(id: string, cores: number, untilMinute: number): Promise<void> {
  for (const server of SERVERS) {
    const placing = book.apply([
      { type: 'server', id: server, add: { 'load.cores': cores } },
      { type: 'job', id, set: { 'needs.cores': cores, 'needs.untilMinute': untilMinute, [`runsOn.${server}`]: true } },
    ]);
    if (await succeeds(placing, 'OUT_OF_RANGE')) return;
  }
}

async function releaseExpired(minute: number): Promise<void> {
  for (const server of SERVERS) {
    const running = `runsOn.${server}` as const;
    for (const id of await jobs.find({ all: [running], atMost: { 'needs.untilMinute': minute } })) {
      const cores = await jobs.get(id, 'needs.cores');
      // Where both processes find a job, the guard lets only one give its cores back.
      const release = book.apply([
        { type: 'job', id, if: { all: [running] }, reset: [running] },
        { type: 'server', id: server, add: { 'load.cores': -cores } },
      ]);
      await succeeds(release, 'CONDITION_FAILED');
    }
  }
}

async function showServers(): Promise<void> {
  for (const server of SERVERS) {
    const load = await book.records('server').get(server, 'load.cores');
    const { count, sum } = await jobs.summary('needs.cores', { where: { all: [`runsOn.${server}`] } });
    console.log(`  ${server}: load ${load} of 8, jobs ${count}, which need ${sum}`);
  }
}

if (scheduler) {
  await releaseExpired(10);
  for (let job = 1; job <= 10; job++) await place(`${scheduler}-${job}`, 2, 30);
  await book.close();
} else {
  await place('encode', 6, 5);
  await place('index', 4, 60);
  await place('backup', 2, 60);
  await place('train', 6, 10);
  console.log('At minute 0:');
  await showServers();

  const schedulers = ['left', 'right'].map((name) => fork(fileURLToPath(import.meta.url), [folder, name]));
  await Promise.all(schedulers.map((child) => once(child, 'exit')));
  console.log('At minute 10, after two processes each tried to place ten 2-core jobs:');
  await showServers();

  await book.close();
  await rm(folder, { recursive: true });
}
