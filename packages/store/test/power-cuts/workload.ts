import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Child } from '../processes/child.js';
import type { Random } from '../random.js';
import { durableSteps, type Sync } from './promises.js';
import { PLAYERS, type Step } from './steps.js';
import type { TraceEvent } from './trace.js';

const MAX_LABEL_LENGTH = 6000;
const MAX_IN_FLIGHT = 4;
// Enough for a checkpoint and a restart of the log.
const STEPS_TO_FILL_LOG = 90;
const SYNC_TIMEOUT_MS = 30_000;

export interface Recorder {
  /** Starts program.ts. */
  start(): Promise<Child>;
  eventsSoFar(): TraceEvent[];
}

/** Takes a book through its life, in two processes one after the other, and gives the steps. */
export async function runWorkload(recorder: Recorder, sync: Sync, random: Random) {
  const steps: Step[] = [];
  let child = await recorder.start();

  const nextNumber = () => steps.length + 2;
  function take(step: Step) {
    steps.push(step);
    return child.call('take', step);
  }
  const updateAll = () => take({ kind: 'updateAll', number: nextNumber() });
  const apply = (ids: readonly string[], labelLength = random.whole(MAX_LABEL_LENGTH / 2, MAX_LABEL_LENGTH)) =>
    take({ kind: 'apply', number: nextNumber(), ids, labelLength });
  const smallStep = () => apply(random.some(2, 4, PLAYERS));
  const largeStep = () => apply(random.some(50, 150, PLAYERS));

  /** Calls overlap, so that some commit while others wait for a sync or a checkpoint. */
  async function burst(count: number, step: () => Promise<unknown>) {
    const lane = async () => {
      while (count-- > 0) await step();
    };
    await Promise.all(random.several(2, MAX_IN_FLIGHT, lane));
  }
  const fillLog = () => burst(STEPS_TO_FILL_LOG, () => Promise.all([largeStep(), random.maybe(0.5, smallStep)]));

  async function compact() {
    // Short labels leave free pages, so that the book shrinks.
    await apply(random.some(200, 400, PLAYERS), 10);
    await Promise.all([smallStep(), child.call('compact'), burst(10, smallStep)]);
  }

  async function untilSynced(meanwhile?: () => Promise<unknown>) {
    const wanted = nextNumber() - 1;
    const deadlineMs = performance.now() + SYNC_TIMEOUT_MS;
    while (durableSteps(recorder.eventsSoFar(), sync) < wanted) {
      assert.ok(performance.now() < deadlineMs, `No sync of the log followed step ${wanted}.`);
      await Promise.all([meanwhile?.(), sleep(100)]);
    }
  }

  await child.call('open', 'create', sync);
  // The log is far from a checkpoint, so only the timer can sync it: on a quiet book, then on one that never rests.
  await smallStep();
  await untilSynced();
  await smallStep();
  await untilSynced(smallStep);

  await apply(PLAYERS);
  for (let round = 0; round < 3; round++) {
    await fillLog();
    await updateAll();
    await burst(20, smallStep);
  }
  await compact();
  // A long log is copied by another thread at close, and a short one is not.
  await burst(15, largeStep);
  await child.call('close');

  await child.call('open', 'open', sync);
  await burst(20, smallStep);
  await assert.rejects(child.call('exit'), /ended with 0/);

  // This one finds a log, and recovers it.
  child = await recorder.start();
  await child.call('open', 'open', sync);
  await updateAll();
  await compact();
  await burst(20, smallStep);
  await child.call('close');
  await assert.rejects(child.call('exit'), /ended with 0/);
  return steps;
}
