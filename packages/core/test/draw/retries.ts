/** Hands out keys, and sends earlier requests again: mostly as they were, and now and then changed under the same key. */
export class Retries {
  #sent = [];

  constructor(random, prefix) {
    Object.assign(this, { random, prefix });
  }

  /** Gives `[key, request]`. */
  draw(drawRequest) {
    const { random } = this;
    if (this.#sent.length === 0 || random.chance(0.45)) {
      this.#sent.push([`${this.prefix}-${this.#sent.length}`, drawRequest()]);
      return this.#sent.at(-1);
    }
    const [key, request] = random.pick(random.chance(0.6) ? this.#sent.slice(-4) : this.#sent);
    return [key, random.chance(0.8) ? request : drawRequest(request)];
  }
}
