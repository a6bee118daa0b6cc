import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Child } from '../processes/child.js';
import { Random } from '../random.js';
import type { Sync } from './promises.js';
import { SimulatedDisk } from './simulated-disk.js';
import type { Step } from './steps.js';
import { MARKS, readTrace, type TraceEvent } from './trace.js';
import { runWorkload } from './workload.js';

export const CAN_RECORD = process.platform === 'linux';

export interface Recording {
  readonly sync: Sync;
  readonly steps: readonly Step[];
  readonly events: readonly TraceEvent[];
}

function buildShim(folder: string) {
  const [source, library] = [fileURLToPath(new URL('./shim.c', import.meta.url)), join(folder, 'shim.so')];
  try {
    execFileSync('cc', ['-shared', '-fPIC', '-O1', '-pthread', '-o', library, source, '-ldl'], { stdio: 'pipe' });
  } catch (cause) {
    const message =
      'Power cuts are simulated with shim.c, which "cc" could not build. Install a C compiler, such as gcc.';
    throw new Error(message, { cause });
  }
  return library;
}

/** The whole trace must give the real files, or else some call went past the shim. */
function assertComplete(events: readonly TraceEvent[], folder: string) {
  const disk = new SimulatedDisk();
  for (const event of events) disk.play(event);
  disk.syncAll();
  const files = disk.afterCut(new Random(0));
  const names = readdirSync(folder).filter((name) => name !== MARKS && !name.endsWith('-shm'));
  assert.deepEqual([...files.keys()].sort(), names.sort(), 'The shim missed a file.');
  for (const [name, bytes] of files)
    assert.ok(bytes.equals(readFileSync(join(folder, name))), `The shim missed a write to ${name}.`);
}

/** Runs the workload under the shim, in an empty folder. The seed fixes the calls, but not how threads interleave. */
export async function record(folder: string, sync: Sync, seed: number): Promise<Recording> {
  const [bookFolder, tracePath] = [join(realpathSync(folder), 'recorded'), join(folder, 'trace')];
  mkdirSync(bookFolder);
  // With io_uring, Node's file calls would not pass through the C library.
  const env = { LD_PRELOAD: buildShim(folder), TRACE_FOLDER: bookFolder, TRACE_FILE: tracePath, UV_USE_IO_URING: '0' };
  const children: Child[] = [];
  async function start() {
    const child = await Child.start(new URL('./program.ts', import.meta.url), { env });
    children.push(child);
    return child;
  }
  try {
    const steps = await runWorkload({ start, eventsSoFar: () => readTrace(tracePath) }, sync, new Random(seed));
    const events = readTrace(tracePath);
    assertComplete(events, bookFolder);
    return { sync, steps, events };
  } finally {
    await Promise.all(children.map((child) => child.kill()));
  }
}
