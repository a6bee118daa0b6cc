import type { SubjectKey } from './tables.js';

/** A map by subject that builds no text to look one up. */
export class SubjectMap<T> {
  readonly #types = new Map<number, Map<string, T>>();

  get isEmpty(): boolean {
    return this.#types.size === 0;
  }

  get({ type, subject }: SubjectKey): T | undefined {
    return this.#types.get(type)?.get(subject);
  }

  set({ type, subject }: SubjectKey, value: T): void {
    this.#types.set(type, (this.#types.get(type) ?? new Map<string, T>()).set(subject, value));
  }

  /** Gives whether it was there. */
  delete({ type, subject }: SubjectKey): boolean {
    const subjects = this.#types.get(type);
    const wasThere = subjects?.delete(subject) === true;
    if (subjects?.size === 0) this.#types.delete(type);
    return wasThere;
  }

  values(): T[] {
    return [...this.#types.values()].flatMap((subjects) => [...subjects.values()]);
  }
}
