import { Refusal } from './refusal.js';
import { durationMs } from './times.js';

const isFromWrongClock = (startMs, nowMs) => startMs >= nowMs + 1000;

/** Of two starts that a merge brings together, the one that stands. */
export const laterStartMs = (a, b, nowMs) => (isFromWrongClock(Math.max(a, b), nowMs) ? Math.min : Math.max)(a, b);

/**
 * When a value's cooldown starts, after an `add` or `submit` that may be refused.
 * @param startMs When it last started, if it has.
 * @param madeMs When the write was made, which at a commit is before `nowMs`.
 */
export function nextStartMs({ cooldown }, startMs, { nowMs, madeMs = nowMs, force }) {
  if (startMs === undefined || isFromWrongClock(startMs, nowMs)) return madeMs;
  const lengthMs = durationMs(cooldown);
  if (Math.abs(madeMs - startMs) >= lengthMs || force) return Math.max(madeMs, startMs);
  if (nowMs >= startMs + lengthMs) return nowMs;
  throw new Refusal('RULE_BROKEN', new Date(startMs + lengthMs).toISOString());
}
