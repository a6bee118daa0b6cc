import { closeSync, existsSync, openSync, readSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { StatbookError } from '@statbook/core';
import type { Handle } from './driver.js';

/** The byte of SQLite's header that is 1 in a backup, and 2 in a file that keeps a log. */
const JOURNAL_BYTE = 18;
const WITHOUT_LOG = 1;

const DESCRIPTORS_KEPT = 64;

// Closing any descriptor of a file drops every lock that this process holds on it, SQLite's too, in any thread.
const descriptors = new Map<string, { readonly descriptor: number; readonly path: string }>();

/** A book with no log is open nowhere, so it has no locks to lose. */
function closeUnusedDescriptors(): void {
  for (const [identity, { descriptor, path }] of descriptors) {
    if (existsSync(`${path}-wal`)) continue;
    descriptors.delete(identity);
    closeSync(descriptor);
  }
}

/** Undefined if the file cannot be read, which opening it will explain. */
function journalByteOf(path: string, book: Stats): number | undefined {
  try {
    const identity = `${book.dev} ${book.ino}`;
    if (descriptors.size >= DESCRIPTORS_KEPT) closeUnusedDescriptors();
    const descriptor = descriptors.get(identity)?.descriptor ?? openSync(path, 'r');
    descriptors.set(identity, { descriptor, path });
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
  if (book === undefined || log === undefined || log.size === 0) return;
  if (journalByteOf(path, book) !== WITHOUT_LOG) return;
  const message = `${bookName} is a backup, but the log of the book that it replaced is still beside it. Stop every program that uses the book, and move its "-wal" and "-shm" files aside.`;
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
