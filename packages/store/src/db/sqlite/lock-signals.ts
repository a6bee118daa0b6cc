import { statSync, utimesSync } from 'node:fs';
import { clearTimer, elapsedMs, setTimer, sleep } from '../../system/timers.js';
import type { BookFile } from './book-file.js';

const TURN_MS = 10;
const YIELD_MS = 3;
const HEARTBEAT_MS = 500;

/** A signal between processes that needs no file of its own: the time at which a file was last changed. */
class FileSignal {
  readonly #path: string;
  #seenMs: number | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  send(): void {
    try {
      const now = new Date();
      utimesSync(this.#path, now, now);
    } catch {
      // Only a file's owner may set its time. Other users go without the signal.
    }
  }

  /** Whether it has been sent since this was last asked. */
  wasSent(): boolean {
    const before = this.#seenMs;
    this.#seenMs = statSync(this.#path, { throwIfNoEntry: false })?.mtimeMs;
    return before !== undefined && before !== this.#seenMs;
  }
}

/**
 * SQLite's lock has no queue, and says nothing of its holder. So those who wait ask for a turn by touching the
 * log's index, and the holder shows that it is at work by writing or touching the log.
 */
export class LockSignals {
  readonly #waiting: FileSignal;
  readonly #working: FileSignal;
  #turnBeganMs = 0;
  #unlockedAtMs = 0;
  #beatAtMs = 0;
  #hasWaited = false;
  #heartbeat: NodeJS.Timeout | undefined;

  constructor({ indexPath, logPath }: BookFile) {
    this.#waiting = new FileSignal(indexPath);
    this.#working = new FileSignal(logPath);
  }

  /** To be called on finding the lock taken. */
  askForTurn(): void {
    this.#waiting.send();
    this.#hasWaited = true;
  }

  /** To be called on getting the lock. */
  noteLocked(): void {
    if (!this.#hasWaited) return;
    // A new turn begins, and this program's own requests are no reason to end it.
    this.#hasWaited = false;
    this.#turnBeganMs = elapsedMs();
    this.#waiting.wasSent();
  }

  noteUnlocked(nowMs: number): void {
    this.#unlockedAtMs = nowMs;
  }

  /** What to wait for before the next write, if this program has had its turn and another wants one. */
  giveWay(): Promise<void> | undefined {
    const nowMs = elapsedMs();
    if (nowMs - this.#unlockedAtMs > YIELD_MS) this.#turnBeganMs = nowMs;
    if (nowMs - this.#turnBeganMs < TURN_MS) return undefined;
    this.#turnBeganMs = nowMs;
    return this.#waiting.wasSent() ? sleep(YIELD_MS) : undefined;
  }

  isHolderWorking(): boolean {
    return this.#working.wasSent();
  }

  /** Shows that this process is alive for as long as `work` holds the lock. */
  async withHeartbeat<T>(work: () => Promise<T>): Promise<T> {
    const heartbeat = setTimer(() => {
      this.beat();
      heartbeat.refresh();
    }, HEARTBEAT_MS).unref();
    this.#heartbeat = heartbeat;
    this.#beatAtMs = elapsedMs();
    try {
      return await work();
    } finally {
      clearTimer(heartbeat);
      this.#heartbeat = undefined;
    }
  }

  /** For work that keeps timers from firing. */
  beat(): void {
    if (this.#heartbeat === undefined || elapsedMs() - this.#beatAtMs < HEARTBEAT_MS / 2) return;
    this.#beatAtMs = elapsedMs();
    this.#working.send();
  }
}
