import type { MemoryValues } from '../../model/values.js';
import type { Clock } from '../../periods/calendar.js';
import { isExpired } from '../../periods/clock.js';
import type { Write } from '../../update/draft.js';

const CELLS_BETWEEN_SWEEPS = 1000;

/** Drops a record's expired periods now and then, so that one with minutes can live for months. */
export class PeriodSweep {
  #cellsUntilSweep = CELLS_BETWEEN_SWEEPS;
  #lastSweepMs = -Infinity;

  /** Notes a write to a field that has `keep`. */
  follow({ before }: Write, values: MemoryValues, clock: Clock): void {
    if (before !== undefined || --this.#cellsUntilSweep > 0) return;
    // Two sweeps must agree that a time has passed, so that a few writes under a clock that is years ahead drop nothing.
    const passed = { ...clock, nowMs: Math.min(clock.nowMs, this.#lastSweepMs) };
    const cells = [...values];
    const expired =
      this.#lastSweepMs === -Infinity ? [] : cells.filter(([{ field, period }]) => isExpired(field, period, passed));
    for (const [cell] of expired) values.put(cell, undefined);
    this.#lastSweepMs = clock.nowMs;
    this.#cellsUntilSweep = Math.max(CELLS_BETWEEN_SWEEPS, (cells.length - expired.length) / 4);
  }
}
