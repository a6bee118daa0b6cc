import type { NameIn, PresetName } from '../../types/names.js';
import type { FlagsDefinition } from '../../types/schema.js';

/** The flags of a definition. */
export type FlagName<D extends FlagsDefinition> = D['flags'] extends infer Flags ? NameIn<Flags> : never;

export type FlagOrPreset<D extends FlagsDefinition> = FlagName<D> | PresetName<D>;

/** Another flag set, or any collection of names. A string is iterable too, but is never meant as its letters. */
export type FlagList<D extends FlagsDefinition> = Iterable<FlagOrPreset<D>> & object;
