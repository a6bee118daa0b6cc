import { existsSync, openSync, readSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { StatbookError } from '@statbook/core';
import type { Handle } from './driver.js';

/** The byte of SQLite's header that is 1 in a backup, and 2 in a file that keeps a log. */
const JOURNAL_BYTE = 18;
const WITHOUT_LOG = 1;

// Never closed: closing any descriptor of a file drops every lock that this process holds on it, SQLite's too.
const descriptors = new Map<string, number>();

/** Undefined if the file cannot be read, which opening it will explain. */
function journalByteOf(path: string, book: Stats): number | undefined {
  try {
    const identity = `${book.dev} ${book.ino}`;
    const descriptor = descriptors.get(identity) ?? openSync(path, 'r');
    descriptors.set(identity, descriptor);
    const header = Buffer.alloc(1);
    readSync(descriptor, header, 0, 1, JOURNAL_BYTE);
    return header[0];
  } catch {
    return undefined;
  }
}

/**
 * Refuses a backup that was put in a book's place while that book's log was left beside it.
 * SQLite would replay the log into the backup, and make a mixture of the two.
 */
export function checkLogBelongs(path: string, bookName: string): void {
  const [log, book] = [`${path}-wal`, path].map((name) => statSync(name, { throwIfNoEntry: false }));
  // A log is nearly always newer than its own book, so the header is seldom read.
  if (book === undefined || log === undefined || log.size === 0 || log.mtimeMs >= book.ctimeMs) return;
  if (journalByteOf(path, book) !== WITHOUT_LOG) return;
  const message = `${bookName} is a backup, but the log of the book that it replaced is still beside it. Stop every program that uses the book, and delete its "-wal" and "-shm" files.`;
  throw new StatbookError('STORAGE', message);
}

/**
 * For a book that is about to be made. SQLite drops the log of a deleted book of the same name, but would
 * share that log's index with any program that still has the deleted book open.
 */
export function dropStaleIndex(handle: Handle): void {
  const path = realpathSync(handle.name);
  if (!existsSync(`${path}-shm`)) return;
  // While the file is empty and locked, no other program can have begun a log for it.
  handle.exec('begin immediate');
  try {
    if (statSync(path).size === 0) rmSync(`${path}-shm`, { force: true });
  } finally {
    handle.exec('rollback');
  }
}
