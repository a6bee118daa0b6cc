import { LIMITS } from '@statbook/core/internal/validation';

export const MAX_ROW_BYTES = 16 * LIMITS.textBytes;

const MAX_BYTES_PER_UNIT = 3;

/** Whether text passes the limit on one cell or node, which is counted in UTF-8 bytes. */
export function isOversized(text: string): boolean {
  return text.length * MAX_BYTES_PER_UNIT > LIMITS.textBytes && Buffer.byteLength(text) > LIMITS.textBytes;
}

/** A copy to keep. A substring would hold on to the whole piece of the file that it was cut from. */
export function copyString(text: string): string {
  return ` ${text}`.slice(1);
}
