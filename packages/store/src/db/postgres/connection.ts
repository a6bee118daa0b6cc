import { clearTimer, setTimer } from '../../system/timers.js';
import { PipelinedClient } from './pipelined-client.js';

const IDLE_MS = 30_000;

/** A way to the server that connects when it is needed, and again after a loss. Idle, it keeps no process alive. */
export class Connection {
  readonly #url: string;
  #client: PipelinedClient | undefined;
  #users = 0;
  #idleTimer: NodeJS.Timeout | undefined;
  #onIdle: (() => void) | undefined;

  constructor(url: string) {
    this.#url = url;
  }

  /** Several may use it at once, as long as none begins a transaction. */
  async use<T>(work: (client: PipelinedClient) => Promise<T>): Promise<T> {
    if (this.#client === undefined || this.#client.disconnection !== undefined)
      this.#client = new PipelinedClient(this.#url);
    const client = this.#client;
    if (this.#users++ === 0) client.hold(true);
    try {
      await client.ready;
      return await work(client);
    } finally {
      if (--this.#users === 0) this.#startIdleTimer();
    }
  }

  /** Waits for the work in progress. */
  async close(): Promise<void> {
    if (this.#users > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve));
    clearTimer(this.#idleTimer);
    this.#closeIfIdle();
  }

  #startIdleTimer(): void {
    this.#client?.hold(false);
    this.#idleTimer = this.#idleTimer?.refresh() ?? setTimer(() => this.#closeIfIdle(), IDLE_MS).unref();
    this.#onIdle?.();
  }

  #closeIfIdle(): void {
    if (this.#users > 0) return;
    this.#client?.close();
    this.#client = undefined;
  }
}
