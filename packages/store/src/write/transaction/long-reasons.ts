import { StatbookError } from '@statbook/core';
import { LIMITS } from '@statbook/core/internal/validation';

/** Each entry of history holds its own copy of its reason, so a long one on many values could fill a disk. */
export class LongReasons {
  #bytes = 0;

  /** Counts the copies that a call is about to store, and refuses too many. */
  add(reason: string | undefined, entries: number): void {
    const bytes = reason === undefined ? 0 : Buffer.byteLength(reason);
    if (bytes <= LIMITS.shortReasonBytes) return;
    const [actual, limit] = [(this.#bytes += bytes * entries), LIMITS.longReasonBytes];
    if (actual <= limit) return;
    const message = `A reason is stored with each value that it changes, and this one of ${bytes} bytes would take over ${limit} bytes in all. Shorten it to ${LIMITS.shortReasonBytes} bytes, or change fewer values.`;
    throw new StatbookError('LIMIT', message, { limit, actual });
  }
}
