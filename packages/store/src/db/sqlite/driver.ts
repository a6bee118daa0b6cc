import { createRequire } from 'node:module';
import type BetterSqlite3 from 'better-sqlite3';
import { StatbookError } from '@statbook/core';

export type Handle = BetterSqlite3.Database;
export type Prepared = BetterSqlite3.Statement<unknown[]>;

// Made on first use, and hidden from bundlers, so that a program that opens no SQLite book never needs the addon.
const requireHere = (): NodeJS.Require => createRequire(import.meta.url);

/** For a worker thread, which has no folder of its own to look from. */
export function driverPath(): string {
  return requireHere().resolve('better-sqlite3');
}

function isMissingAddon(error: unknown): boolean {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'MODULE_NOT_FOUND' || code === 'ERR_DLOPEN_FAILED' || /bindings file|\.node\b/.test(message);
}

/** The handle never waits for a lock: SQLite's own wait would block the event loop. */
export function openHandle(path: string, options: BetterSqlite3.Options): Handle {
  try {
    const Driver = requireHere()('better-sqlite3') as typeof BetterSqlite3;
    return new Driver(path, { ...options, timeout: 0 });
  } catch (error) {
    if (!isMissingAddon(error)) throw error;
    const message =
      'The SQLite driver is missing, or was built for another version of Node. Run "npm rebuild better-sqlite3", and keep that package out of any bundle.';
    throw new StatbookError('STORAGE', message, { cause: error });
  }
}
