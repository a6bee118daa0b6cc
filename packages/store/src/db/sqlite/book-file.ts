import { closeSync, fdatasyncSync, openSync, realpathSync, type Stats, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { StatbookError } from '@statbook/core';
import { codeOf } from '@statbook/core/internal/validation';
import { clearTimer, setTimer } from '../../system/timers.js';

const SYNC_DELAY_MS = 1000;

const unsynced = new Set<BookFile>();
let isExitHooked = false;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** The file under an open book: whether it is still there, and getting its commits to the disk in time. */
export class BookFile {
  /** With links followed, as SQLite follows them to place its log. */
  readonly path: string;
  readonly #bookName: string;
  readonly #opened: Stats;
  #syncTimer: NodeJS.Timeout | undefined;
  #syncFault: Error | undefined;

  constructor(path: string, bookName: string) {
    this.path = realpathSync(path);
    this.#bookName = bookName;
    this.#opened = statSync(this.path);
  }

  get bytes(): number {
    return sizeOf(this.path) + this.logBytes;
  }

  get logBytes(): number {
    return sizeOf(this.#logPath);
  }

  /** SQLite would go on writing to a file that has no name, and every such write would be lost. */
  checkInPlace(): void {
    const found = statSync(this.path, { throwIfNoEntry: false });
    if (found?.ino === this.#opened.ino && found.dev === this.#opened.dev) return;
    const what = found === undefined ? 'deleted or moved' : 'replaced';
    throw new StatbookError('STORAGE', `${this.#bookName} was ${what} while it was open. Close it, and open it again.`);
  }

  /** A failed sync has no caller to tell, so the next write reports it. */
  checkSynced(): void {
    const cause = this.#syncFault;
    if (cause === undefined) return;
    this.#syncFault = undefined;
    const message = `Recent writes to ${this.#bookName} may not have reached the disk: ${cause.message}. This one was not made.`;
    throw new StatbookError('STORAGE', message, { cause });
  }

  /** Left alone, SQLite syncs its log only at a checkpoint, which on a quiet book may be days away. */
  syncSoon(): void {
    if (this.#syncTimer !== undefined) return;
    this.#syncTimer = setTimer(() => void this.#sync(), SYNC_DELAY_MS).unref();
    unsynced.add(this);
    if (!isExitHooked) process.once('exit', () => unsynced.forEach((file) => file.syncNow()));
    isExitHooked = true;
  }

  syncNow(): void {
    if (!this.#cancelSync()) return;
    try {
      const log = openSync(this.#logPath, 'r+');
      try {
        fdatasyncSync(log);
      } finally {
        closeSync(log);
      }
    } catch (error) {
      this.#noteFault(error);
    }
  }

  // SQLite keeps no lock on the log, so opening and closing it here releases none.
  get #logPath(): string {
    return `${this.path}-wal`;
  }

  async #sync(): Promise<void> {
    this.#cancelSync();
    try {
      const log = await open(this.#logPath, 'r+');
      await log.datasync().finally(() => log.close());
    } catch (error) {
      this.#noteFault(error);
    }
  }

  #cancelSync(): boolean {
    clearTimer(this.#syncTimer);
    this.#syncTimer = undefined;
    return unsynced.delete(this);
  }

  #noteFault(error: unknown): void {
    // The last connection to close moves the log into the book, syncs that, and removes the log.
    if (codeOf(error) !== 'ENOENT') this.#syncFault = error as Error;
  }
}
