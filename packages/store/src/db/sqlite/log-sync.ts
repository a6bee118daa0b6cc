import { fdatasyncSync, openSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { StatbookError } from '@statbook/core';
import { codeOf, messageOf } from '@statbook/core/internal/validation';
import { clearTimer, setTimer } from '../../system/timers.js';

const SYNC_DELAY_MS = 1000;

const unsynced = new Set<LogSync>();
let isExitHooked = false;

/** Gets a book's commits to the disk, beside the event loop. SQLite itself syncs its log only at a checkpoint. */
export class LogSync {
  readonly #logPath: string;
  readonly #bookName: string;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  #fault: unknown;

  constructor(logPath: string, bookName: string) {
    this.#logPath = logPath;
    this.#bookName = bookName;
  }

  /** Resolves once every commit so far is on the disk. */
  async now(): Promise<void> {
    try {
      await this.#sync();
    } catch (cause) {
      const message = `The write to ${this.#bookName} was made, but may not have reached the disk: ${messageOf(cause)}. An update with a "key" is safe to send again.`;
      throw new StatbookError('UNKNOWN_OUTCOME', message, { cause });
    }
  }

  /** Syncs within a second, or when the process exits. */
  soon(): void {
    if (this.#timer !== undefined) return;
    this.#timer = setTimer(() => void this.flush(), SYNC_DELAY_MS).unref();
    unsynced.add(this);
    if (!isExitHooked) process.once('exit', () => unsynced.forEach((log) => log.#syncAtExit()));
    isExitHooked = true;
  }

  /** Does what `soon` has put off. */
  async flush(): Promise<void> {
    if (this.#timer === undefined) return this.#running;
    clearTimer(this.#timer);
    this.#timer = undefined;
    const running = (this.#running = this.#sync().catch((error: unknown) => void (this.#fault = error)));
    await running;
    if (this.#timer === undefined && this.#running === running) unsynced.delete(this);
  }

  /** A sync that was put off has no caller to tell of its failure, so the next write reports it. */
  checkSynced(): void {
    const cause = this.#fault;
    if (cause === undefined) return;
    this.#fault = undefined;
    const message = `Recent writes to ${this.#bookName} may not have reached the disk: ${messageOf(cause)}. This one was not made.`;
    throw new StatbookError('STORAGE', message, { cause });
  }

  async #sync(): Promise<void> {
    try {
      const log = await open(this.#logPath, 'r+');
      await log.datasync().finally(() => void log.close().catch(() => undefined));
    } catch (error) {
      // The last connection to close moves the log into the book, syncs that, and removes the log.
      if (codeOf(error) !== 'ENOENT') throw error;
    }
  }

  #syncAtExit(): void {
    try {
      fdatasyncSync(openSync(this.#logPath, 'r+'));
    } catch {
      // Nobody is left to tell.
    }
  }
}
