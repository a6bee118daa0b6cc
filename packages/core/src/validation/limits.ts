import { StatbookError } from './errors.js';

/** Every fixed limit. Passing one is a `LIMIT` error. */
export const LIMITS = {
  idBytes: 512,
  nameBytes: 256,
  fieldsPerType: 100_000,
  pathsPerUpdate: 100_000,
  rowsPerPage: 10_000,
  valuesPerRow: 100,
  periodsPerWindow: 10_000,
  thresholds: 10_000,
  httpBodyBytes: 10 * 1024 * 1024,
  nesting: 32,
  textBytes: 1024 * 1024,
  /** Of a reason over `shortReasonBytes`, counted once for each entry of history that a call makes with it. */
  longReasonBytes: 10 * 1024 * 1024,
  shortReasonBytes: 4096,
  unzippedBytes: 500 * 1024 * 1024,
} as const;

/** @param what Completes "The limit is 512 …", as in "bytes in an id". */
export function checkLimit(actual: number, limit: number, what: string): void {
  if (actual > limit)
    throw new StatbookError('LIMIT', `The limit is ${limit} ${what}, got ${actual}.`, { limit, actual });
}
