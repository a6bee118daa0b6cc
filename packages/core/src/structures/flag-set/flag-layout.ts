import type { Group } from '../../model/group.js';
import { findMember } from '../../model/selection.js';
import { compiledOnce } from '../../schema/compile-standalone.js';
import { exclusiveClash } from '../../update/next-value.js';
import { StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import { compareText } from '../../validation/text.js';
import type { Key, KeySet } from './key-set.js';
import { PackedKeys } from './packed-keys.js';

/** A set is packed once more than one flag in this many is set. From there, bits are smaller and quicker. */
const SPARSEST_PACKED = 512;

/** What every flag set of one definition shares: its names, presets and exclusive groups, as keys. */
export class FlagLayout {
  /** Undefined where the names are open. */
  readonly names: readonly string[] | undefined;
  readonly hasExclusiveGroups: boolean;
  readonly #group: Group;
  readonly #bits: ReadonlyMap<string, number>;
  readonly #presets = new Map<string, readonly Key[]>();
  readonly #exclusive = new Map<Key, (readonly Key[])[]>();

  constructor(group: Group) {
    this.#group = group;
    this.names = group.members && [...group.members.declared.keys()];
    this.hasExclusiveGroups = group.exclusive.size > 0;
    this.#bits = new Map(this.names?.map((name, bit) => [name, bit]));
    const keysOf = (flags: readonly string[]): Key[] => flags.map((flag) => this.keyOf(flag));
    for (const [name, flags] of group.presets) this.#presets.set(name, keysOf(flags));
    for (const flags of group.exclusive.values()) {
      const keys = keysOf(flags);
      for (const key of keys) this.#exclusive.set(key, [...(this.#exclusive.get(key) ?? []), keys]);
    }
  }

  /** The key of one flag, by its present or a former name. */
  keyOf(name: string): Key {
    const bit = this.#bits.get(name);
    if (bit !== undefined) return bit;
    const { presets, exclusive } = this.#group;
    if (presets.has(name) || exclusive.has(name)) {
      const message = `${show(name)} names several flags, but one is needed here.`;
      throw new StatbookError('BAD_VALUE', message, { path: name });
    }
    const member = findMember(this.#group, name, 'this flag set', name);
    return this.#bits.get(member) ?? member;
  }

  /** The key of a flag, or those of a preset. */
  keysOf(name: string): readonly Key[] {
    const bit = this.#bits.get(name);
    return bit === undefined ? (this.#presets.get(name) ?? [this.keyOf(name)]) : [bit];
  }

  nameOf(key: Key): string {
    return typeof key === 'string' ? key : (this.names?.[key] as string);
  }

  /** In declared order, or else in that of UTF-8. */
  namesOf(keys: Key[]): string[] {
    const order = (a: Key, b: Key): number => (typeof a === 'string' ? compareText(a, b as string) : a - (b as number));
    return keys.sort(order).map((key) => this.nameOf(key));
  }

  /** The flags that setting this one clears. */
  siblingsOf(key: Key): Key[] {
    return (this.#exclusive.get(key) ?? []).flat().filter((sibling) => sibling !== key);
  }

  /** Refuses a set that holds two flags of one exclusive group. */
  checkExclusive(keys: KeySet): void {
    for (const key of keys.list()) {
      const sibling = this.siblingsOf(key).find((candidate) => keys.has(candidate));
      if (sibling !== undefined) throw exclusiveClash(this.nameOf(key), this.nameOf(sibling));
    }
  }

  /** A sparse set, packed if it is about to grow large enough for that to pay. */
  packIfDense(keys: KeySet, incoming: { readonly size: number }): KeySet {
    if (keys.isPacked || this.names === undefined) return keys;
    if ((keys.size + incoming.size) * SPARSEST_PACKED <= this.names.length) return keys;
    const packed = PackedKeys.forCount(this.names.length);
    packed.addAll(keys);
    return packed;
  }
}

export const flagLayoutOf = compiledOnce('flags', (group) => new FlagLayout(group));
