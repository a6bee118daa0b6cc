import type { Schema } from './schema.js';

/** The names in a declaration (a list, an object or `"open"`): `string` where they are not known until run time. */
export type NameIn<Declared> = Declared extends 'open'
  ? string
  : Declared extends readonly string[]
    ? Declared[number]
    : TextOf<keyof Declared>;

// A key such as 7 is the name "7".
type TextOf<Key> = Key extends string ? Key : Key extends number ? `${Key}` : never;

/** The options that a declaration gives a name. */
export type OptionsIn<Declared, Name> = Declared extends 'open' | readonly string[]
  ? object
  : Name extends keyof Declared
    ? Declared[Name]
    : Name extends `${infer Key extends number}`
      ? Declared[Key & keyof Declared]
      : never;

type FormerOwner<Fields, Former> = {
  [Name in NameIn<Fields>]: OptionsIn<Fields, Name> extends { readonly was?: readonly (infer Was)[] | undefined }
    ? Former extends (unknown extends Was ? never : Was)
      ? Name
      : never
    : never;
}[NameIn<Fields>];

/** The fields that an option's name may stand for. It may be a former name, or be widened to `string`. */
export type Sibling<Fields, Name> =
  Name extends NameIn<Fields> ? Name : Extract<NameIn<Fields>, Name> | FormerOwner<Fields, Name>;

export type PresetName<Group> = Group extends { readonly presets: infer Lists } ? NameIn<Lists> : never;
export type ExclusiveName<Group> = Group extends { readonly exclusive: infer Lists } ? NameIn<Lists> : never;

/** The record types of a schema. */
export type TypeName<S extends Schema> = keyof S['records'] & string;

/**
 * The groups of a record type. Types of `S` and `T` take them as `GroupsOf<S, T> extends infer Groups ? … : never`.
 * Used directly, they would make `S` invariant, and a typed book could not be passed as a plain one.
 */
export type GroupsOf<S extends Schema, T extends TypeName<S>> = S['records'][T];

/** `Loose` for a schema that is loaded at run time, whose names are any strings; otherwise `Exact`. */
export type IfLoose<Groups, Loose, Exact> = string extends keyof Groups ? Loose : Exact;
