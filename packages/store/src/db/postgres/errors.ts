import pg from 'pg';
import { type ErrorCode, StatbookError } from '@statbook/core';
import { busy } from '../errors.js';

/** The connection could not be made, or is gone. */
export class DisconnectedError extends Error {
  readonly wasConnected: boolean;

  constructor(cause: unknown, wasConnected: boolean) {
    // A host with several addresses fails with no message, only a code.
    const { message, code } = cause as NodeJS.ErrnoException;
    super(message || code, { cause });
    this.wasConnected = wasConnected;
  }
}

const LOCK_TIMED_OUT = '55P03';
const CONFLICTS = ['40001', '40P01'];
const NO_SUCH_DATABASE = '3D000';
// Class 08, a server that is shutting down or has ended the session, and a transaction left idle.
const ENDS_CONNECTION = /^(08|57P|25P03)/;

/** By the start of PostgreSQL's code: our own code, and the way out. */
const FAULTS: readonly (readonly [prefix: string, code: ErrorCode, remedy: string])[] = [
  ['25006', 'READ_ONLY', 'Write to the primary server, as a role that may write.'],
  ['26000', 'STORAGE', 'Behind PgBouncer, set max_prepared_statements or use session pooling.'],
  ['42P05', 'STORAGE', 'Behind PgBouncer, set max_prepared_statements or use session pooling.'],
  [
    '42501',
    'STORAGE',
    'Grant this role the use of the schema "statbook" and of its tables. Only their owner can compact them.',
  ],
  ['42P01', 'STORAGE', 'The book was dropped or damaged. Restore a backup.'],
  ['3F000', 'STORAGE', 'The book was dropped or damaged. Restore a backup.'],
  ['53100', 'STORAGE', 'Nothing was changed. Free some space on the server, and try again.'],
  ['54', 'LIMIT', 'Ask for less in one call.'],
];

function sqlStateOf(error: unknown): string {
  return error instanceof pg.DatabaseError ? (error.code ?? '') : '';
}

/** Whether the server refused one statement, and the connection is still sound. */
export function isRefusal(error: unknown): error is pg.DatabaseError {
  return error instanceof pg.DatabaseError && error.severity !== 'FATAL' && !ENDS_CONNECTION.test(sqlStateOf(error));
}

/** A deadlock or serialisation failure: the transaction was undone, and may well succeed next time. */
export function isConflict(error: unknown): boolean {
  return CONFLICTS.includes(sqlStateOf(error));
}

export const isLockTimeout = (error: unknown): boolean => sqlStateOf(error) === LOCK_TIMED_OUT;

export function notABook(bookName: string): StatbookError {
  return new StatbookError(
    'NOT_A_BOOK',
    `${bookName} has a schema "statbook" that is not a book. It was left untouched.`,
  );
}

export function unknownOutcome(bookName: string, { message, cause }: DisconnectedError): StatbookError {
  return new StatbookError(
    'UNKNOWN_OUTCOME',
    `The connection to ${bookName} fell during a commit (${message}), so the write may or may not have been made. An update with a "key" is safe to send again.`,
    { cause },
  );
}

function unreachable(bookName: string, { message, cause, wasConnected }: DisconnectedError): StatbookError {
  if (sqlStateOf(cause) === NO_SUCH_DATABASE)
    return new StatbookError('NOT_FOUND', `There is no database at ${bookName}. Make it first, with "createdb".`, {
      cause,
    });
  const text = wasConnected
    ? `The connection to ${bookName} was lost (${message}). Nothing was changed, and the next call connects again.`
    : `Cannot connect to ${bookName}: ${message}. Check that the server is running, and the host, user and password in the URL.`;
  return new StatbookError('STORAGE', text, { cause });
}

/** PostgreSQL's error in our words. Any other error is left as it is. */
export function toStatbookError(error: unknown, bookName: string, busyTimeoutMs: number): unknown {
  if (error instanceof DisconnectedError) return unreachable(bookName, error);
  if (!(error instanceof pg.DatabaseError)) return error;
  const code = sqlStateOf(error);
  if (code === LOCK_TIMED_OUT || isConflict(error)) return busy(bookName, busyTimeoutMs, error);
  const [, ours = 'STORAGE', remedy = ''] = FAULTS.find(([prefix]) => code.startsWith(prefix)) ?? [];
  return new StatbookError(ours, `${bookName} failed: ${error.message} (${code}). ${remedy}`.trimEnd(), {
    cause: error,
  });
}
