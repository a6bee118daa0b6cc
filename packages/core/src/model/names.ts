/** Things in declared order, found by their present or former names. */
export class Names<T> {
  readonly #declared = new Map<string, T>();
  readonly #former = new Map<string, T>();
  readonly #formerNames = new Map<T, readonly string[]>();
  #inverse: Map<T, string> | undefined;

  constructor(entries: Iterable<readonly [name: string, value: T, was?: readonly string[] | undefined]>) {
    for (const [name, value, was = []] of entries) {
      this.#declared.set(name, value);
      if (was.length > 0) this.#formerNames.set(value, was);
      for (const former of was) this.#former.set(former, value);
    }
  }

  get declared(): ReadonlyMap<string, T> {
    return this.#declared;
  }

  find(name: string): T | undefined {
    return this.#declared.get(name) ?? this.#former.get(name);
  }

  formerNamesOf(value: T): readonly string[] {
    return this.#formerNames.get(value) ?? [];
  }

  nameOf(value: T): string | undefined {
    this.#inverse ??= new Map(Array.from(this.#declared, ([name, held]) => [held, name]));
    return this.#inverse.get(value);
  }
}
