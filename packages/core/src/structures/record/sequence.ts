import type { WrittenCell } from '../../model/values.js';
import { maxSequenceAt } from '../../periods/clock.js';

// One count for all records in memory, so that a merge can tell which of two writes in one millisecond came later.
const latest = { nowMs: 0, sequence: 0 };

/** The time in microseconds, raised where needed so that it is above a record's last, and grows while the clock does. */
export function nextSequence(last: number, nowMs: number): number {
  latest.sequence = Math.max(nowMs < latest.nowMs ? 0 : latest.sequence + 1, nowMs * 1000);
  latest.nowMs = nowMs;
  return last > maxSequenceAt(nowMs) ? latest.sequence : Math.max(last + 1, latest.sequence);
}

/** A record's last sequence number, raised to that of values which it takes in, unless a wrong clock wrote them. */
export function sequenceAfter(cells: Iterable<WrittenCell>, last: number, nowMs: number): number {
  const plausible = maxSequenceAt(nowMs);
  for (const [, { reached }] of cells) if (reached > last && reached <= plausible) last = reached;
  return last;
}
