import { LIMITS } from '@statbook/core/internal';

const MOST_BYTES_PER_UNIT = 3;

/** Whether text passes the limit on one cell or node, which is counted in UTF-8 bytes. */
export function isOversized(text: string): boolean {
  return text.length * MOST_BYTES_PER_UNIT > LIMITS.textBytes && Buffer.byteLength(text) > LIMITS.textBytes;
}
