import { closed } from './errors.js';

/** Lends out up to some number of things, first come first served. With one thing, it is a mutex. */
export class Pool<T> {
  readonly #make: () => T;
  readonly #size: number;
  readonly #all = new Set<T>();
  readonly #idle: T[] = [];
  #waiting: ((thing: T) => void)[] = [];
  #served = 0;
  #onIdle: (() => void) | undefined;

  constructor(size: number, make: () => T) {
    this.#size = size;
    this.#make = make;
  }

  /** A thing that nobody holds, for work that ends before anything else can run. */
  peek(): T | undefined {
    return this.#onIdle === undefined ? this.#idle[0] : undefined;
  }

  async use<Outcome>(work: (thing: T) => Outcome | Promise<Outcome>): Promise<Outcome> {
    if (this.#onIdle !== undefined) throw closed();
    const thing = this.#take() ?? (await new Promise<T>((resolve) => this.#waiting.push(resolve)));
    try {
      return await work(thing);
    } finally {
      this.#giveBack(thing);
    }
  }

  /** Lends no more, waits for what is lent or promised, and gives every thing that was made. */
  async drain(): Promise<T[]> {
    await new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      if (this.#idle.length === this.#all.size) resolve();
    });
    return [...this.#all];
  }

  #take(): T | undefined {
    if (this.#idle.length > 0 || this.#all.size === this.#size) return this.#idle.pop();
    const thing = this.#make();
    this.#all.add(thing);
    return thing;
  }

  #giveBack(thing: T): void {
    const next = this.#waiting[this.#served];
    if (next === undefined) {
      this.#idle.push(thing);
      if (this.#idle.length === this.#all.size) this.#onIdle?.();
      return;
    }
    // Shifting a long array moves all of it, so the served are dropped only once they are the larger half.
    if (++this.#served * 2 >= this.#waiting.length) {
      this.#waiting = this.#waiting.slice(this.#served);
      this.#served = 0;
    }
    next(thing);
  }
}
