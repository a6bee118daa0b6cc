import { Refusal } from './refusal.js';
import { durationMs } from './times.js';

/**
 * When a value's cooldown starts, after an `add` or `submit` that may be refused.
 * @param startMs When it last started, if it has.
 * @param stepMs At a commit, when the step was made.
 */
export function nextStartMs({ cooldown }, startMs, { nowMs, stepMs, force }) {
  const madeMs = stepMs ?? nowMs;
  const isFromWrongClock = startMs >= Math.max(nowMs, madeMs) + 1000;
  if (startMs === undefined || isFromWrongClock) return madeMs;
  const lengthMs = durationMs(cooldown);
  const isTooNear = madeMs < startMs + lengthMs && (stepMs === undefined || madeMs > startMs - lengthMs);
  if (isTooNear && !force) throw new Refusal('RULE_BROKEN', new Date(startMs + lengthMs).toISOString());
  return Math.max(madeMs, startMs);
}
