// A user's tests may fake the timers, and a write that waited on a faked one would never resolve.
// Test runners leave the scheduler alone, and the rest is taken before a test can replace it.
import { performance } from 'node:perf_hooks';
import * as timers from 'node:timers';
import { scheduler } from 'node:timers/promises';

/** Resolves once the event loop has turned. */
export const nextTurn: () => Promise<void> = scheduler.yield.bind(scheduler);

export const sleep: (ms: number, options?: { signal: AbortSignal }) => Promise<void> = scheduler.wait.bind(scheduler);

/** For measuring how long something took. */
export const elapsedMs: () => number = performance.now.bind(performance);

/** For upkeep that nothing waits for, and that must keep no process alive. */
export const { setTimeout: setTimer, clearTimeout: clearTimer } = timers;
