/** A flag as it is held: a declared one by its position, an open one by its name. */
export type Key = number | string;

/** The flags that are set. The algebra here suits any two forms, and goes flag by flag. */
export abstract class KeySet {
  abstract readonly size: number;
  abstract readonly isPacked: boolean;
  abstract has(key: Key): boolean;
  abstract add(key: Key): void;
  abstract delete(key: Key): void;
  abstract clone(): KeySet;
  /** In no particular order. */
  abstract list(): Key[];

  intersects(other: KeySet): boolean {
    return other.list().some((key) => this.has(key));
  }

  includes(other: KeySet): boolean {
    return other.list().every((key) => this.has(key));
  }

  addAll(other: KeySet): void {
    for (const key of other.list()) this.add(key);
  }

  removeAll(other: KeySet): void {
    for (const key of other.list()) this.delete(key);
  }

  keepOnly(other: KeySet): void {
    for (const key of this.list()) if (!other.has(key)) this.delete(key);
  }

  toggleAll(other: KeySet): void {
    for (const key of other.list()) {
      if (this.has(key)) this.delete(key);
      else this.add(key);
    }
  }
}

/** For open flags, and for a few among very many: it costs by the flags that are set. */
export class SparseKeys extends KeySet {
  #keys: Set<Key> | undefined;

  get isPacked(): boolean {
    return false;
  }

  get size(): number {
    return this.#keys?.size ?? 0;
  }

  has(key: Key): boolean {
    return this.#keys?.has(key) ?? false;
  }

  add(key: Key): void {
    (this.#keys ??= new Set()).add(key);
  }

  delete(key: Key): void {
    this.#keys?.delete(key);
  }

  clone(): KeySet {
    const copy = new SparseKeys();
    copy.addAll(this);
    return copy;
  }

  list(): Key[] {
    return [...(this.#keys ?? [])];
  }
}
