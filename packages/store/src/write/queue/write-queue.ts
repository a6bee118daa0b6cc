import { StatbookError } from '@statbook/core';
import { nextTurn } from '../../system/timers.js';

// Enough to make a commit's own cost vanish, and little enough that timers and other processes get their turn.
const PATHS_PER_BATCH = 2000;

/** A call that may share its transaction with others. */
export interface BatchableJob {
  /** About how many paths it writes. */
  readonly weight: number;
  reject(error: unknown): void;
}

interface ExclusiveTask {
  run(): Promise<void>;
  reject(error: unknown): void;
}

/** Runs writes in the order of their calls, those in flight together as one batch. */
export class WriteQueue<Job extends BatchableJob> {
  /** Settles every job, or else throws what they are all to be rejected with. */
  readonly #commit: (jobs: Job[]) => Promise<void>;
  #waiting: (Job | ExclusiveTask)[] = [];
  #next = 0;
  #isRunning = false;
  #onIdle: (() => void) | undefined;

  constructor(commit: (jobs: Job[]) => Promise<void>) {
    this.#commit = commit;
  }

  push(job: Job | ExclusiveTask): void {
    this.#waiting.push(job);
    this.#schedule();
  }

  /** Runs a task after the writes called so far, and before any called later. */
  exclusive<T>(task: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => this.push({ run: () => task().then(resolve), reject }));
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
    const behind = this.#waiting.length - this.#next;
    const [first] = taken;
    const running = first !== undefined && 'run' in first ? first.run() : this.#commit(taken as Job[]);
    running.then(this.#finish, (error: unknown) => {
      for (const job of taken) job.reject(error);
      // The calls that were already waiting have waited for the lock just as long.
      if (error instanceof StatbookError && error.code === 'BUSY')
        for (const job of this.#waiting.splice(this.#next, behind)) job.reject(error);
      this.#finish();
    });
  };

  readonly #finish = (): void => {
    this.#isRunning = false;
    if (this.#next < this.#waiting.length) this.#schedule();
    else this.#onIdle?.();
  };

  #take(): (Job | ExclusiveTask)[] {
    const waiting = this.#waiting;
    let end = this.#next;
    for (let weight = 0, job = waiting[end]; job && 'weight' in job && weight < PATHS_PER_BATCH; job = waiting[++end])
      weight += job.weight;
    end = Math.max(end, this.#next + 1);
    const taken = waiting.slice(this.#next, end);
    // What has been taken is dropped only once it is the larger half, so that a long queue costs no more a call.
    const isMostlyTaken = end * 2 >= waiting.length;
    this.#waiting = isMostlyTaken ? waiting.slice(end) : waiting;
    this.#next = isMostlyTaken ? 0 : end;
    return taken;
  }
}
