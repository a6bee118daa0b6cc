import { realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { StatbookError } from '@statbook/core';
import type { ConnectOptions } from '../database.js';
import { noBook } from '../errors.js';
import { IN_MEMORY } from '../target.js';
import { Connection } from './connection.js';
import { type Handle, openHandle } from './driver.js';
import { retryWhileBusy, toStatbookError } from './errors.js';
import { blameFileBeside } from './foreign-log.js';
import { isBlank } from './format.js';
import { checkLogBelongs, dropStaleIndex } from './stale-log.js';

// A commit writes whole pages, so small ones are quicker; at half of this size, a key's row would spill out of its page.
const PAGE_BYTES = 2048;
// The log's file is used again after a checkpoint. This shrinks it after a burst.
const LOG_BYTES_KEPT = 48 * 1024 * 1024;

/** On macOS, a plain sync stops at the drive's cache. */
export const DURABLE_CHECKPOINTS = { sql: 'pragma checkpoint_fullfsync = on', parameters: [] };

function checkPath(path: string, bookName: string, create: boolean): void {
  const find = (name: string): ReturnType<typeof statSync> => {
    try {
      return statSync(name);
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
      throw new StatbookError('STORAGE', `${bookName} cannot be opened: ${message}.`, { cause });
    }
  };
  const found = find(path);
  if (found?.isFile() === false) throw new StatbookError('NOT_A_BOOK', `${bookName} is not a file, so it is no book.`);
  // SQLite would take a file of one byte for an empty one, and write over it.
  if (found?.size === 1) throw new StatbookError('NOT_A_BOOK', `${bookName} is not a book: it is no SQLite database.`);
  if (found === undefined && !create) throw noBook(bookName);
  if (found === undefined && find(dirname(path))?.isDirectory() !== true)
    throw new StatbookError('NOT_FOUND', `The folder of ${bookName} does not exist. Make it first.`);
  if (found !== undefined) checkLogBelongs(realpathSync(path), bookName);
}

/** Left until the first write, since giving a backup a log changes its file. Syncs and checkpoints are ours to make. */
export function prepareToWrite(handle: Handle, bookName: string): void {
  // This takes effect only in a new file.
  handle.exec(`pragma page_size = ${PAGE_BYTES}; pragma fullfsync = on`);
  if (!handle.memory && handle.pragma('journal_mode = wal', { simple: true }) !== 'wal')
    throw new StatbookError('STORAGE', `${bookName} is on a file system that cannot hold SQLite's write-ahead log.`);
  handle.exec(`
    pragma synchronous = normal;
    pragma wal_autocheckpoint = 0;
    pragma journal_size_limit = ${LOG_BYTES_KEPT};`);
}

/** The connection that writes. A file that is refused is only ever read. */
export async function openConnection(
  target: string,
  bookName: string,
  settings: ConnectOptions,
): Promise<{ connection: Connection; wasBlank: boolean }> {
  const { create, readOnly, busyTimeoutMs } = settings;
  const path = target === IN_MEMORY ? target : resolve(target);
  if (path !== IN_MEMORY) checkPath(path, bookName, create);
  else if (!create) throw noBook(bookName);

  let handle: Handle | undefined;
  try {
    const opened = (handle = openHandle(path, { readonly: readOnly, fileMustExist: !create }));
    const wait = { bookName, timeoutMs: busyTimeoutMs };
    const wasBlank = await retryWhileBusy(() => isBlank(opened, bookName), wait);
    if (wasBlank && !create) throw noBook(bookName);
    if (wasBlank && !opened.memory) await retryWhileBusy(() => dropStaleIndex(opened), wait);
    // The last connection to close makes a checkpoint, even if it only read.
    opened.exec(DURABLE_CHECKPOINTS.sql);
    return { connection: new Connection(opened), wasBlank };
  } catch (error) {
    handle?.close();
    throw blameFileBeside(toStatbookError(error, bookName), path, bookName);
  }
}
