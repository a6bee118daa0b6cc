import { StatbookError } from '../validation/errors.js';

/** Gathers what is wrong with a schema, so that one error can list it all. */
export class Faults {
  readonly #found: { place: string; text: string }[] = [];

  /** A function that notes faults of one place, such as `player.stats.xp`. */
  at(place: string): (text: string) => void {
    return (text) => this.#found.push({ place, text });
  }

  /** Runs a check that throws, and notes its refusal as a fault. */
  attempt<T>(place: string, check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof StatbookError) || error.code === 'LIMIT') throw error;
      this.at(place)(error.message);
      return undefined;
    }
  }

  throwIfAny(): void {
    const [first] = this.#found;
    if (first === undefined) return;
    const lines = this.#found.map(({ place, text }) => `${place}: ${text}`);
    const message =
      lines.length === 1
        ? `Bad schema. ${lines.join('')}`
        : `The schema has ${lines.length} faults:\n- ${lines.join('\n- ')}`;
    throw new StatbookError('BAD_SCHEMA', message, { path: first.place });
  }
}
