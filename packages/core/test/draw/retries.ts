import { KEY_LIFE_MS, WRONG_CLOCK_MS } from '../naive/keys.js';

/** Hands out keys, and sends earlier requests again: mostly as they were, and now and then changed under the same key. */
export class Retries {
  #sent = [];

  constructor(random, clock, prefix) {
    Object.assign(this, { random, clock, prefix });
  }

  /** Gives `[key, request]`. */
  draw(drawRequest) {
    const { random } = this;
    const { nowMs, latestMs } = this.clock;
    // Far ahead, a key counts if it is still stored, and nothing promises when an expired one is swept.
    // Half, since a request may hold the keys of requests that were already as old when it was drawn.
    const known = this.#sent.filter(
      ([, , sentMs]) => nowMs - sentMs <= WRONG_CLOCK_MS / 2 || latestMs - sentMs < KEY_LIFE_MS,
    );
    if (known.length === 0 || random.chance(0.45)) {
      this.#sent.push([`${this.prefix}-${this.#sent.length}`, drawRequest(), Math.min(nowMs, latestMs)]);
      return this.#sent.at(-1);
    }
    const [key, request] = random.pick(random.chance(0.6) ? known.slice(-4) : known);
    return [key, random.chance(0.8) ? request : drawRequest(request)];
  }
}
