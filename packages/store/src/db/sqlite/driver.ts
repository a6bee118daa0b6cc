import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type BetterSqlite3 from 'better-sqlite3';
import { StatbookError } from '@statbook/core';

export type Handle = BetterSqlite3.Database;
export type HandleOptions = Pick<BetterSqlite3.Options, 'readonly' | 'fileMustExist' | 'timeout'>;
export type Prepared = BetterSqlite3.Statement<unknown[]>;

// Made on first use, and hidden from bundlers, so that a program that opens no SQLite book never needs the addon.
const requireHere = (): NodeJS.Require => createRequire(import.meta.url);

let Driver: typeof BetterSqlite3 | undefined;

/** For a worker thread, which has no folder of its own to look from. */
export function driverPath(): string {
  return requireHere().resolve('better-sqlite3');
}

/** Undefined where a packager has laid the driver out in its own way. */
function installedVersion(): string | undefined {
  try {
    return (JSON.parse(readFileSync(join(driverPath(), '../../package.json'), 'utf8')) as { version: string }).version;
  } catch {
    return undefined;
  }
}

/** Only npm chooses a version by the Node that it runs on, and the wrong one ends the process with no word. */
function checkDriverFitsNode(): void {
  if (Number.parseInt(process.versions.node) >= 22) return;
  const version = installedVersion();
  if (version === undefined || Number.parseInt(version) < 13) return;
  const message = `better-sqlite3 ${version} needs Node.js 22 or later, and would crash this Node.js ${process.versions.node}. Upgrade Node.js, or pin "better-sqlite3" to "^12.11.1" in your package manager's overrides and install again.`;
  throw new StatbookError('STORAGE', message);
}

function isMissingAddon(error: unknown): boolean {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'MODULE_NOT_FOUND' || code === 'ERR_DLOPEN_FAILED' || /bindings file|\.node\b/.test(message);
}

/** By default the handle never waits for a lock: SQLite's own wait would block the event loop. */
export function openHandle(path: string, options: HandleOptions): Handle {
  if (Driver === undefined) checkDriverFitsNode();
  try {
    Driver ??= requireHere()('better-sqlite3') as typeof BetterSqlite3;
    return new Driver(path, { timeout: 0, ...options });
  } catch (error) {
    if (!isMissingAddon(error)) throw error;
    const message =
      'The SQLite driver is missing, or was built for another version of Node. Run "npm rebuild better-sqlite3", and keep that package out of any bundle.';
    throw new StatbookError('STORAGE', message, { cause: error });
  }
}
