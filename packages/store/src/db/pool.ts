import { closed } from './errors.js';

/** A pool of resources, made on demand and handed out in order of asking. With a size of 1, it is a mutex. */
export class Pool<T> {
  readonly #create: () => T;
  readonly #size: number;
  readonly #all = new Set<T>();
  readonly #idle: T[] = [];
  #waiting: ((resource: T) => void)[] = [];
  #served = 0;
  #onIdle: (() => void) | undefined;

  constructor(size: number, create: () => T) {
    this.#size = size;
    this.#create = create;
  }

  /** An idle resource, for work that ends before anything else can run. */
  peek(): T | undefined {
    return this.#onIdle === undefined ? this.#idle[0] : undefined;
  }

  async use<Outcome>(work: (resource: T) => Outcome | Promise<Outcome>): Promise<Outcome> {
    if (this.#onIdle !== undefined) throw closed();
    const resource = this.#acquire() ?? (await new Promise<T>((resolve) => this.#waiting.push(resolve)));
    try {
      return await work(resource);
    } finally {
      this.#release(resource);
    }
  }

  /** Takes no more work, waits for the work that it has, and gives every resource that was made. */
  async drain(): Promise<T[]> {
    await new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      if (this.#idle.length === this.#all.size) resolve();
    });
    return [...this.#all];
  }

  #acquire(): T | undefined {
    if (this.#idle.length > 0 || this.#all.size === this.#size) return this.#idle.pop();
    const resource = this.#create();
    this.#all.add(resource);
    return resource;
  }

  #release(resource: T): void {
    const next = this.#waiting[this.#served];
    if (next === undefined) {
      this.#idle.push(resource);
      if (this.#idle.length === this.#all.size) this.#onIdle?.();
      return;
    }
    // Shifting a long array moves all of it, so the served are dropped only once they are the larger half.
    if (++this.#served * 2 >= this.#waiting.length) {
      this.#waiting = this.#waiting.slice(this.#served);
      this.#served = 0;
    }
    next(resource);
  }
}
