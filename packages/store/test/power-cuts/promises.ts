import { LOG, type TraceEvent } from './trace.js';

export type Sync = 'normal' | 'full';

/** Follows a trace, and knows how many steps a power cut must leave. */
export class Promises {
  acknowledged = 0;
  /** Acknowledged before a completed sync of the log began. */
  #synced = 0;
  readonly #sync: Sync;
  readonly #acknowledgedBySync = new Map<number, number>();

  constructor(sync: Sync) {
    this.#sync = sync;
  }

  get durable() {
    return this.#sync === 'full' ? this.acknowledged : this.#synced;
  }

  play(event: TraceEvent) {
    if (event.kind === 'acknowledge') this.acknowledged = Math.max(this.acknowledged, event.steps);
    if (event.kind === 'sync-begin') this.#acknowledgedBySync.set(event.id, this.acknowledged);
    if (event.kind === 'sync-end' && event.name === LOG)
      this.#synced = Math.max(this.#synced, this.#acknowledgedBySync.get(event.id) ?? 0);
  }
}

export function durableSteps(events: readonly TraceEvent[], sync: Sync) {
  const promises = new Promises(sync);
  for (const event of events) promises.play(event);
  return promises.durable;
}

/** Each time that the book was closed or its program exited, how many acknowledged steps were not yet durable. */
export function unsyncedAtEnds(events: readonly TraceEvent[], sync: Sync) {
  const promises = new Promises(sync);
  const counts: number[] = [];
  for (const event of events) {
    promises.play(event);
    if (event.kind === 'end' && (event.phase === 'close' || event.phase === 'exit'))
      counts.push(promises.acknowledged - promises.durable);
  }
  return counts;
}

/** The longest that an acknowledged step waited to be durable. */
export function longestWaitMs(events: readonly TraceEvent[], sync: Sync) {
  const promises = new Promises(sync);
  const waiting: { steps: number; timeMs: number }[] = [];
  let longestMs = 0;
  for (const event of events) {
    promises.play(event);
    if (event.kind === 'acknowledge') waiting.push(event);
    for (; waiting.length > 0 && waiting[0].steps <= promises.durable; waiting.shift())
      longestMs = Math.max(longestMs, event.timeMs - waiting[0].timeMs);
  }
  return waiting.length > 0 ? Infinity : longestMs;
}
