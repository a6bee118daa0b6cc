import { fdatasyncSync, openSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { StatbookError } from '@statbook/core';
import { codeOf, messageOf } from '@statbook/core/internal/validation';
import { clearTimer, setTimer } from '../../system/timers.js';

const SYNC_DELAY_MS = 1000;

const unsynced = new Set<LogSync>();
// Node.js complains of a handle that is collected, as that of a book that is never closed would be.
const keptOpen = new Set<FileHandle>();
let isExitHooked = false;

/** Gets a book's commits to the disk, beside the event loop. SQLite itself syncs its log only at a checkpoint. */
export class LogSync {
  readonly #logPath: string;
  readonly #bookName: string;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  #fault: unknown;
  #kept: FileHandle | undefined;

  constructor(logPath: string, bookName: string) {
    this.#logPath = logPath;
    this.#bookName = bookName;
  }

  /** Resolves once every commit so far is on the disk. It keeps the log open, since that takes as long as a sync. */
  async now(): Promise<void> {
    try {
      const log = (this.#kept ??= await this.#open());
      if (log !== undefined) keptOpen.add(log);
      await log?.datasync();
    } catch (cause) {
      const message = `The write to ${this.#bookName} was made, but may not have reached the disk: ${messageOf(cause)}. An update with a "key" is safe to send again.`;
      throw new StatbookError('UNKNOWN_OUTCOME', message, { cause });
    }
  }

  /** Syncs within a second, or when the process exits. */
  soon(): void {
    if (this.#timer !== undefined) return;
    this.#timer = setTimer(() => void this.#flush(), SYNC_DELAY_MS).unref();
    unsynced.add(this);
    if (!isExitHooked) process.once('exit', () => unsynced.forEach((log) => log.#syncAtExit()));
    isExitHooked = true;
  }

  async close(): Promise<void> {
    await this.#flush();
    if (this.#kept === undefined) return;
    keptOpen.delete(this.#kept);
    await this.#kept.close();
  }

  /** A sync that was put off has no caller to tell of its failure, so the next write reports it. */
  checkSynced(): void {
    const cause = this.#fault;
    if (cause === undefined) return;
    this.#fault = undefined;
    const message = `Recent writes to ${this.#bookName} may not have reached the disk: ${messageOf(cause)}. This one was not made.`;
    throw new StatbookError('STORAGE', message, { cause });
  }

  /** Does what `soon` has put off. */
  async #flush(): Promise<void> {
    if (this.#timer === undefined) return this.#running;
    clearTimer(this.#timer);
    this.#timer = undefined;
    const running = (this.#running = this.#open()
      .then((log) => log?.datasync().finally(() => void log.close().catch(() => undefined)))
      .catch((error: unknown) => void (this.#fault = error)));
    await running;
    if (this.#timer === undefined && this.#running === running) unsynced.delete(this);
  }

  async #open(): Promise<FileHandle | undefined> {
    try {
      return await open(this.#logPath, 'r+');
    } catch (error) {
      // A backup has no log until its first write.
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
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
