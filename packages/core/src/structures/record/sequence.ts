// One count for all records in memory, so that a merge can tell which of two writes in one millisecond came later.
const latest = { nowMs: 0, sequence: 0 };

/** The time in microseconds, raised where needed so that it is above a record's last, and grows while the clock does. */
export function nextSequence(last: number, nowMs: number): number {
  latest.sequence = Math.max(nowMs < latest.nowMs ? 0 : latest.sequence + 1, nowMs * 1000);
  latest.nowMs = nowMs;
  return Math.max(last + 1, latest.sequence);
}
