import type { Schema } from '../schema/definition.js';

/** Any form of a declaration (a list, an object or `"open"`) as an object of options by name. */
export type Table<Declared> = Declared extends 'open'
  ? Record<string, object>
  : Declared extends readonly string[]
    ? Record<Declared[number], object>
    : { [Name in keyof Declared as `${Name & (string | number)}`]: Declared[Name] };

/** The names in a declaration: `string` where they are open, or not known until run time. */
export type NameIn<Declared> = Declared extends unknown ? keyof Table<Declared> & string : never;

/** The options that a declaration gives a name. */
export type OptionsIn<Declared, Name> = Declared extends unknown
  ? Table<Declared>[Name & keyof Table<Declared>]
  : never;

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
