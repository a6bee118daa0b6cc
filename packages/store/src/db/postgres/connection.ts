import { clearTimer, setTimer } from '../../system/timers.js';
import { Link } from './pipelined-client.js';

const IDLE_MS = 30_000;

/** A way to the server that connects when it is needed, and again after a loss. Idle, it keeps no process alive. */
export class Connection {
  readonly #url: string;
  #link: Link | undefined;
  #users = 0;
  #idleTimer: NodeJS.Timeout | undefined;
  #onIdle: (() => void) | undefined;

  constructor(url: string) {
    this.#url = url;
  }

  /** Several may use it at once, as long as none begins a transaction. */
  async use<T>(work: (link: Link) => Promise<T>): Promise<T> {
    if (this.#link === undefined || this.#link.loss !== undefined) this.#link = new Link(this.#url);
    const link = this.#link;
    if (this.#users++ === 0) link.hold(true);
    try {
      await link.ready;
      return await work(link);
    } finally {
      if (--this.#users === 0) this.#rest();
    }
  }

  /** Waits for the work in progress. */
  async close(): Promise<void> {
    if (this.#users > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve));
    clearTimer(this.#idleTimer);
    this.#hangUp();
  }

  #rest(): void {
    this.#link?.hold(false);
    this.#idleTimer = this.#idleTimer?.refresh() ?? setTimer(() => this.#hangUp(), IDLE_MS).unref();
    this.#onIdle?.();
  }

  #hangUp(): void {
    if (this.#users > 0) return;
    this.#link?.close();
    this.#link = undefined;
  }
}
