import { COOLDOWN_SUFFIX, type Field } from './field.js';
import type { Names } from './names.js';

/** Counters, a flag set or a matrix, under the names that one program knows them by. */
export interface Group {
  readonly kind: 'counters' | 'flags' | 'matrix';
  readonly name: string;
  /** Counters or properties. A flag set is one field with an empty name. */
  readonly fields: Names<Field>;
  /** Activities or flags, each giving the member that it is stored as. Undefined where they are open. */
  readonly members: Names<string> | undefined;
  /** Of open names, the present one for each former one. Declared names have theirs in `members`. */
  readonly formerMembers: ReadonlyMap<string, string>;
  readonly presets: ReadonlyMap<string, readonly string[]>;
  readonly exclusive: ReadonlyMap<string, readonly string[]>;
}

/** A field by the name that it is stored under, which may be that of the starts of a cooldown. */
export function findStoredField({ fields }: Group, name: string): Field | undefined {
  if (!name.endsWith(COOLDOWN_SUFFIX)) return fields.find(name);
  return fields.find(name.slice(0, -COOLDOWN_SUFFIX.length))?.cooldown?.starts;
}
