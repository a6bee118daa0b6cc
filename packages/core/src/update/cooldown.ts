import type { Cooldown } from '../model/field.js';
import { ruleBroken } from './next-value.js';

/** The clocks of two machines differ by less than this, unless one is wrong. */
const MAX_SKEW_MS = 1000;

/** Otherwise one write under a clock that is a year ahead would block the value for a year. */
const isBelieved = (startMs: number, nowMs: number): boolean => startMs < nowMs + MAX_SKEW_MS;

/** When a cooldown that started at this time ends. Undefined unless it is running. */
export function runningUntil({ durationMs }: Cooldown, startMs: number, nowMs: number): number | undefined {
  return isBelieved(startMs, nowMs) && nowMs < startMs + durationMs ? startMs + durationMs : undefined;
}

/** Of two starts, the one that stands. */
export function laterStart(firstMs: number, secondMs: number, nowMs: number): number {
  const laterMs = Math.max(firstMs, secondMs);
  return isBelieved(laterMs, nowMs) ? laterMs : Math.min(firstMs, secondMs);
}

/**
 * When a cooldown starts after a write, or a refusal.
 * @param startMs When it last started.
 * @param madeMs When the write was made, which for a step of a checked-out record is before the present.
 */
export function nextStart(
  cooldown: Cooldown,
  startMs: number | undefined,
  { madeMs, nowMs }: { readonly madeMs: number; readonly nowMs: number },
  force: boolean,
  path: string,
): number {
  const timeMs = Math.floor(madeMs);
  if (startMs === undefined || !isBelieved(startMs, nowMs)) return timeMs;
  if (force || Math.abs(timeMs - startMs) >= cooldown.durationMs) return Math.max(startMs, timeMs);
  const endMs = runningUntil(cooldown, startMs, nowMs);
  // A step that came too soon is made now instead, so that a commit passes once `retryAt` has come.
  if (endMs === undefined) return Math.floor(nowMs);
  const retryAt = new Date(endMs).toISOString();
  throw ruleBroken(path, `is in its cooldown until ${retryAt}`, { retryAt });
}
