import { Refusal } from './refusal.js';
import { durationMs } from './times.js';

/**
 * When a value's cooldown starts, after an `add` or `submit` that may be refused.
 * @param startMs When it last started, if it has.
 * @param madeMs When the write was made, which at a commit is before `nowMs`.
 */
export function nextStartMs({ cooldown }, startMs, { nowMs, madeMs = nowMs, force }) {
  const isFromWrongClock = startMs >= nowMs + 1000;
  if (startMs === undefined || isFromWrongClock) return madeMs;
  const lengthMs = durationMs(cooldown);
  if (Math.abs(madeMs - startMs) >= lengthMs || force) return Math.max(madeMs, startMs);
  if (nowMs >= startMs + lengthMs) return nowMs;
  throw new Refusal('RULE_BROKEN', new Date(startMs + lengthMs).toISOString());
}
