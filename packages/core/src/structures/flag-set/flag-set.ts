import type { FlagsDefinition } from '../../types/schema.js';
import { passes, StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import { INSPECT } from '../common/inspect.js';
import { FlagLayout, flagLayoutOf } from './flag-layout.js';
import { type Key, type KeySet, SparseKeys } from './key-set.js';
import { type BitOrder, fromMask, toMask } from './mask.js';
import type { FlagList, FlagName, FlagOrPreset } from './types.js';

const ONE_NAME = { size: 1 };

/**
 * A set of named flags, of any size. A preset stands for its flags wherever a name is taken.
 * Unlocks read a whole record, so they run only in a `StatRecord` or a book.
 *
 * @example
 * const style = new FlagSet(flags(['bold', 'italic', 'underline']), ['bold']);
 * style.add('italic').all('bold', 'italic'); // true
 */
export class FlagSet<const D extends FlagsDefinition = FlagsDefinition> {
  readonly #layout: FlagLayout;
  #keys: KeySet;

  constructor(definition: D, initialNames?: NoInfer<FlagList<D>>) {
    if (definition instanceof FlagLayout) {
      // The way in for `#with`, which has both parts ready.
      this.#layout = definition;
      this.#keys = initialNames as unknown as KeySet;
      return;
    }
    this.#layout = flagLayoutOf(definition);
    this.#keys = new SparseKeys();
    if (initialNames !== undefined) this.addAll(initialNames);
  }

  /** The set that `toJSON` described. */
  static fromJSON<const D extends FlagsDefinition>(definition: D, json: unknown): FlagSet<D> {
    return new FlagSet(definition).addAll(json as FlagList<D>);
  }

  /** Reads another system's bit mask. `order` lists the names from bit 0, with null for a bit that is not in use. */
  static fromBigInt<const D extends FlagsDefinition>(
    definition: D,
    order: NoInfer<BitOrder<FlagName<D>>>,
    mask: bigint,
  ): FlagSet<D> {
    return FlagSet.fromJSON(definition, fromMask(flagLayoutOf(definition), order, mask));
  }

  /** How many flags are set. */
  get size(): number {
    return this.#keys.size;
  }

  /** Of a preset, whether all of its flags are set. */
  has(name: FlagOrPreset<D>): boolean {
    return this.#layout.keysOf(name).every((key) => this.#keys.has(key));
  }

  /** Sets a flag, and clears its exclusive siblings. */
  add(name: FlagOrPreset<D>): this {
    for (const key of this.#layout.keysOf(name)) {
      if (this.#layout.hasExclusiveGroups) this.#clearSiblingsOf(key);
      (this.#keys = this.#layout.packIfDense(this.#keys, ONE_NAME)).add(key);
    }
    return this;
  }

  /** Gives whether anything was cleared. */
  delete(name: FlagOrPreset<D>): boolean {
    const held = this.#layout.keysOf(name).filter((key) => this.#keys.has(key));
    for (const key of held) this.#keys.delete(key);
    return held.length > 0;
  }

  /** Gives whether the flag is now set. */
  toggle(name: FlagOrPreset<D>): boolean {
    const wasSet = this.has(name);
    if (wasSet) this.delete(name);
    else this.add(name);
    return !wasSet;
  }

  clear(): void {
    this.#keys = new SparseKeys();
  }

  /** Whether any of these is set: names, lists or flag sets. With no argument, whether any flag is. */
  any(...names: (FlagOrPreset<D> | FlagList<D>)[]): boolean {
    return names.length === 0 ? this.size > 0 : this.#keys.intersects(this.#keysOfArguments(names));
  }

  /** Whether all of these are set. With no argument, whether every declared flag is. */
  all(...names: (FlagOrPreset<D> | FlagList<D>)[]): boolean {
    if (names.length === 0) return this.size >= (this.#layout.names?.length ?? 0);
    return this.#keys.includes(this.#keysOfArguments(names));
  }

  /** Whether none of these is set. With no argument, whether no flag is. */
  none(...names: (FlagOrPreset<D> | FlagList<D>)[]): boolean {
    return !this.any(...names);
  }

  /** Those of these that are not set, in declared order. With no argument, every declared flag that is not. */
  missing(...names: (FlagOrPreset<D> | FlagList<D>)[]): FlagName<D>[] {
    const wanted = names.length === 0 ? [...(this.#layout.names?.keys() ?? [])] : this.#keysOfArguments(names).list();
    return this.#layout.namesOf(wanted.filter((key) => !this.#keys.has(key))) as FlagName<D>[];
  }

  /** Sets these in place, and clears their exclusive siblings. It costs by their number, not by this set's. */
  addAll(names: FlagList<D>): this {
    const incoming = this.#keysOf(names);
    if (this.#layout.hasExclusiveGroups) {
      this.#layout.checkExclusive(incoming);
      for (const key of incoming.list()) this.#clearSiblingsOf(key);
    }
    (this.#keys = this.#layout.packIfDense(this.#keys, incoming)).addAll(incoming);
    return this;
  }

  /** Clears these in place. It costs by their number, not by this set's. */
  removeAll(names: FlagList<D>): this {
    this.#keys.removeAll(this.#keysOf(names));
    return this;
  }

  /** A new set. It is `RULE_BROKEN` if it would hold two exclusive flags; with `addAll`, the other's wins. */
  union(other: FlagList<D>): FlagSet<D> {
    const incoming = this.#keysOf(other);
    const keys = this.#layout.packIfDense(this.#keys.clone(), incoming);
    keys.addAll(incoming);
    if (this.#layout.hasExclusiveGroups) this.#layout.checkExclusive(keys);
    return this.#with(keys);
  }

  intersection(other: FlagList<D>): FlagSet<D> {
    const keys = this.#keys.clone();
    keys.keepOnly(this.#keysOf(other));
    return this.#with(keys);
  }

  difference(other: FlagList<D>): FlagSet<D> {
    const keys = this.#keys.clone();
    keys.removeAll(this.#keysOf(other));
    return this.#with(keys);
  }

  symmetricDifference(other: FlagList<D>): FlagSet<D> {
    const incoming = this.#keysOf(other);
    const keys = this.#layout.packIfDense(this.#keys.clone(), incoming);
    keys.toggleAll(incoming);
    if (this.#layout.hasExclusiveGroups) this.#layout.checkExclusive(keys);
    return this.#with(keys);
  }

  isSubsetOf(other: FlagList<D>): boolean {
    return this.#keysOf(other).includes(this.#keys);
  }

  equals(other: FlagList<D>): boolean {
    const keys = this.#keysOf(other);
    return keys.includes(this.#keys) && this.#keys.includes(keys);
  }

  /** Whether text is a flag or preset of this set. */
  isName(text: unknown): text is FlagOrPreset<D> {
    return typeof text === 'string' && passes(() => this.#layout.keysOf(text));
  }

  clone(): FlagSet<D> {
    return this.#with(this.#keys.clone());
  }

  /** A bit mask for another system. `order` lists the names from bit 0, and must hold every flag that is set. */
  toBigInt(order: BitOrder<FlagName<D>>): bigint {
    return toMask(this.#layout, order, this.#keys);
  }

  /** The names that are set. */
  toJSON(): FlagName<D>[] {
    return this.#layout.namesOf(this.#keys.list()) as FlagName<D>[];
  }

  /** The names that are set, in declared order. Open ones come in UTF-8 order. */
  [Symbol.iterator](): IterableIterator<FlagName<D>> {
    return this.toJSON().values();
  }

  [INSPECT](): object {
    return new Set(this);
  }

  #with(keys: KeySet): FlagSet<D> {
    return new FlagSet(this.#layout as unknown as D, keys as unknown as FlagList<D>);
  }

  #clearSiblingsOf(key: Key): void {
    for (const sibling of this.#layout.siblingsOf(key)) this.#keys.delete(sibling);
  }

  #keysOfArguments(names: (string | FlagList<D>)[]): KeySet {
    const first = names[0];
    if (names.length === 1 && typeof first === 'object') return this.#keysOf(first);
    return this.#keysOf(names.flatMap((part) => (typeof part === 'string' ? part : [...checkIterable(part)])));
  }

  #keysOf(names: Iterable<string>): KeySet {
    const isAlike = typeof names === 'object' && names !== null && #layout in names && names.#layout === this.#layout;
    return isAlike ? names.#keys : this.#lookUp(names);
  }

  #lookUp(names: unknown): KeySet {
    const keys = new SparseKeys();
    for (const name of checkIterable(names)) for (const key of this.#layout.keysOf(name)) keys.add(key);
    return keys;
  }
}

function checkIterable(names: unknown): Iterable<string> {
  if (typeof names === 'object' && names !== null && Symbol.iterator in names) return names as Iterable<string>;
  throw new StatbookError('BAD_VALUE', `Wanted a flag set or a list of names, got ${show(names)}.`, { actual: names });
}
