import { elapsedMs, sleep } from '../../system/timers.js';
import type { BookFile } from './book-file.js';

const MAX_LOG_BYTES = 64 * 1024 * 1024;
const MS_BETWEEN_LOOKS = 20;
const MAX_WAIT_MS = 1000;
const PAUSE_MS = 5;

/**
 * SQLite starts its log afresh only if nobody writes during a whole checkpoint, which among busy processes may be never.
 * So a writer that finds the log too long stands still until it has been emptied.
 */
export class LogLimit {
  readonly #file: BookFile;
  readonly #waitMs: number;
  #maxBytes = MAX_LOG_BYTES;
  #lookedAtMs = -Infinity;

  constructor(file: BookFile, busyTimeoutMs: number) {
    this.#file = file;
    this.#waitMs = Math.min(busyTimeoutMs, MAX_WAIT_MS);
  }

  isPassed(): boolean {
    const nowMs = elapsedMs();
    if (nowMs - this.#lookedAtMs < MS_BETWEEN_LOOKS) return false;
    this.#lookedAtMs = nowMs;
    const bytes = this.#file.logBytes;
    if (bytes <= MAX_LOG_BYTES) this.#maxBytes = MAX_LOG_BYTES;
    return bytes > this.#maxBytes;
  }

  /** @param checkpoint Empties the log, or does nothing if another connection is in the way. */
  async enforce(checkpoint: () => Promise<unknown>): Promise<void> {
    const deadlineMs = elapsedMs() + this.#waitMs;
    do {
      // If the disk is at fault, the write that follows will say so.
      await checkpoint().catch(() => undefined);
      if (this.#file.logBytes <= MAX_LOG_BYTES) return;
      await sleep(PAUSE_MS);
    } while (elapsedMs() < deadlineMs);
    // A long read, such as a backup, still needs the log. Writes go on beside it.
    this.#maxBytes = this.#file.logBytes * 2;
  }
}
