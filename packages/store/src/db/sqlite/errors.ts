import { type ErrorCode, StatbookError } from '@statbook/core';
import { codeOf } from '@statbook/core/internal/validation';
import { elapsedMs, sleep } from '../../system/timers.js';
import { busy } from '../errors.js';

const MAX_PAUSE_MS = 4;

/** By the start of SQLite's code: our own code, and what to say of the book. */
const FAULTS: readonly (readonly [prefix: string, code: ErrorCode, text: string])[] = [
  ['SQLITE_NOTADB', 'NOT_A_BOOK', 'is not a book: it is no SQLite database, or its start has been overwritten'],
  ['SQLITE_CORRUPT', 'STORAGE', 'is damaged. Stop every program that uses it, and restore a backup'],
  ['SQLITE_FULL', 'STORAGE', 'cannot grow: the disk is full. Nothing was changed. Free some space, and try again'],
  ['SQLITE_READONLY', 'READ_ONLY', 'cannot be written. Check the permissions of the file and of its folder'],
  ['SQLITE_CANTOPEN', 'STORAGE', 'cannot be opened. Check the permissions of the file and of its folder'],
  ['SQLITE_IOERR', 'STORAGE', 'could not be read or written. Check the disk, its free space and any file-size limit'],
];

export function notABook(bookName: string): StatbookError {
  return new StatbookError('NOT_A_BOOK', `${bookName} is a SQLite database, but not a book. It was left untouched.`);
}

/** SQLite's error in our words. Any other error is left as it is. */
export function toStatbookError(error: unknown, bookName: string): unknown {
  const code = codeOf(error);
  if (!code.startsWith('SQLITE_')) return error;
  const { message } = error as Error;
  if (/too many SQL variables|too many references/.test(message))
    return new StatbookError('LIMIT', 'The filter reads more values than one SQLite query can.', { cause: error });
  const [, ours = 'STORAGE', text = `failed: ${message}`] = FAULTS.find(([prefix]) => code.startsWith(prefix)) ?? [];
  return new StatbookError(ours, `${bookName} ${text} (${code}).`, { cause: error });
}

/** Whether a write may have failed for want of space. A limit on the size of files gives only a plain fault. */
export const isOutOfSpace = (error: unknown): boolean => /^SQLITE_(FULL|IOERR_(WRITE|SHMSIZE))/.test(codeOf(error));

export interface LockWait {
  readonly bookName: string;
  readonly timeoutMs: number;
  /** How much of that time has gone already. */
  readonly waitedMs?: number | undefined;
  /** Called each time that the lock is found taken. Gives whether the time starts again. */
  readonly onBusy?: (() => boolean) | undefined;
}

/** Tries until no other connection is in the way. Timers keep firing meanwhile. */
export async function retryWhileBusy<T>(attempt: () => T | Promise<T>, wait: LockWait): Promise<T> {
  const { bookName, timeoutMs, waitedMs = 0, onBusy } = wait;
  let deadline: number | undefined;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!/^SQLITE_(BUSY|PROTOCOL)/.test(codeOf(error))) throw toStatbookError(error, bookName);
      deadline = onBusy?.() ? elapsedMs() + timeoutMs : (deadline ?? elapsedMs() + timeoutMs - waitedMs);
      if (elapsedMs() >= deadline) throw busy(bookName, timeoutMs, error);
    }
    // Jitter gives each of several that wait the same chance.
    await sleep(1 + Math.random() * MAX_PAUSE_MS);
  }
}
