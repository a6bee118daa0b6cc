import { StatbookError } from '@statbook/core';
import { elapsedMs, nextTurn } from '../../system/timers.js';

// Enough to make a commit's own cost vanish, and little enough that timers and other processes get their turn.
const PATHS_PER_BATCH = 2000;

/** The weight of a job that needs a transaction to itself. */
export const ALONE = Infinity;

interface Call {
  /** By `elapsedMs`. */
  readonly calledAtMs: number;
  reject(error: unknown): void;
}

/** A call that may share its transaction with others. */
export interface BatchableJob extends Call {
  /** About how many paths it writes, or `ALONE`. */
  readonly weight: number;
}

interface ExclusiveTask extends Call {
  run(waitedMs: number): Promise<void>;
}

/** Settles every job, or else throws what stopped them all. The first has already waited `waitedMs` for the lock. */
type Commit<Job> = (jobs: Job[], waitedMs: number) => Promise<void>;

/** Runs writes in the order of their calls, those in flight together as one batch. */
export class WriteQueue<Job extends BatchableJob> {
  readonly #commit: Commit<Job>;
  readonly #busyTimeoutMs: number;
  #waiting: (Job | ExclusiveTask)[] = [];
  #next = 0;
  #isRunning = false;
  /** Since when every try has found the lock taken. */
  #busySinceMs: number | undefined;
  #onIdle: (() => void) | undefined;

  constructor(commit: Commit<Job>, busyTimeoutMs: number) {
    this.#commit = commit;
    this.#busyTimeoutMs = busyTimeoutMs;
  }

  push(job: Job | ExclusiveTask): void {
    this.#waiting.push(job);
    this.#schedule();
  }

  /** Runs a task after the writes called so far, and before any called later. */
  exclusive<T>(task: (waitedMs: number) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) =>
      this.push({ calledAtMs: elapsedMs(), run: (waitedMs) => task(waitedMs).then(resolve), reject }),
    );
  }

  /** Resolves when nothing is left to run. */
  async drain(): Promise<void> {
    if (this.#isRunning) await new Promise<void>((resolve) => (this.#onIdle = resolve));
  }

  // Waiting for the end of this turn of the event loop lets all of its calls join one batch.
  #schedule(): void {
    if (this.#isRunning) return;
    this.#isRunning = true;
    void nextTurn().then(this.#runNext);
  }

  readonly #runNext = (): void => {
    const taken = this.#take();
    const first = taken[0] as Job | ExclusiveTask;
    const startMs = elapsedMs();
    const waitedMs = startMs - Math.max(first.calledAtMs, this.#busySinceMs ?? startMs);
    const running = 'run' in first ? first.run(waitedMs) : this.#commit(taken as Job[], waitedMs);
    running.then(this.#finishUnblocked, (error: unknown) => {
      if (error instanceof StatbookError && error.code === 'BUSY') return this.#finishBusy(taken, startMs, error);
      for (const job of taken) job.reject(error);
      this.#finishUnblocked();
    });
  };

  /** Refuses the calls whose time is up. Those that came later have the rest of theirs. */
  #finishBusy(taken: readonly (Job | ExclusiveTask)[], startMs: number, error: StatbookError): void {
    const calls = [...taken, ...this.#waiting.slice(this.#next)];
    this.#busySinceMs ??= startMs;
    const expiredMs = Math.max(this.#busySinceMs, calls[0]?.calledAtMs ?? 0, elapsedMs() - this.#busyTimeoutMs);
    for (const call of calls) if (call.calledAtMs <= expiredMs) call.reject(error);
    this.#waiting = calls.filter(({ calledAtMs }) => calledAtMs > expiredMs);
    this.#next = 0;
    this.#finish();
  }

  readonly #finishUnblocked = (): void => {
    this.#busySinceMs = undefined;
    this.#finish();
  };

  #finish(): void {
    this.#isRunning = false;
    if (this.#next < this.#waiting.length) this.#schedule();
    else this.#onIdle?.();
  }

  #take(): (Job | ExclusiveTask)[] {
    const waiting = this.#waiting;
    let end = this.#next;
    for (let weight = 0, job = waiting[end]; weight < PATHS_PER_BATCH; job = waiting[++end]) {
      if (job === undefined || !('weight' in job) || job.weight === ALONE) break;
      weight += job.weight;
    }
    end = Math.max(end, this.#next + 1);
    const taken = waiting.slice(this.#next, end);
    // What has been taken is dropped only once it is the larger half, so that a long queue costs no more a call.
    const isMostlyTaken = end * 2 >= waiting.length;
    this.#waiting = isMostlyTaken ? waiting.slice(end) : waiting;
    this.#next = isMostlyTaken ? 0 : end;
    return taken;
  }
}
