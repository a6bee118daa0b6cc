import type { KindOf, ValueOfKind } from './kinds.js';
import type { GroupsOf, IfLoose, NameIn, OptionsIn, TypeName } from './names.js';
import type { Schema } from './schema.js';
import type { Target } from './target.js';

/** What a path holds. */
export type Value = number | boolean;

/** What a time is written as: Unix milliseconds, a Date, ISO 8601 text, `now`, or the like of `now+10m`. */
export type TimeInput = number | Date | string;

/** Counters, flags, or one activity. */
export type ValuesByName = Record<string, Value>;
export type GroupValue = ValuesByName | Record<string, ValuesByName>;
export type RecordValue = Record<string, GroupValue>;

/** Whatever a path can read as. An exclusive group reads as the name of its set flag, or null. */
export type PathValue = Value | string | null | GroupValue;

// `& {}` makes an editor show the members of these objects, rather than the name of the alias.

export type PropertyValue<Properties, Name> = ValueOfKind<KindOf<OptionsIn<Properties, Name>>>;
export type RowOf<Properties> = { [Name in NameIn<Properties>]: PropertyValue<Properties, Name> } & {};

export type GroupValueOf<Group> = Group extends { readonly counters: infer Fields }
  ? { [Name in NameIn<Fields>]: number }
  : Group extends { readonly flags: infer Flags }
    ? { [Name in NameIn<Flags>]: boolean }
    : Group extends { readonly activities: infer Activities; readonly properties: infer Properties }
      ? { [Name in NameIn<Activities>]: RowOf<Properties> }
      : never;

/** A whole record, as `get` gives it. */
export type RecordOf<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> =
  GroupsOf<S, T> extends infer Groups
    ? IfLoose<Groups, RecordValue, { -readonly [Name in keyof Groups]: GroupValueOf<Groups[Name]> }>
    : never;

/** What a path reads as. */
export type ValueAt<S extends Schema, T extends TypeName<S>, P extends string> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, PathValue, Target<Groups, P>['value']> : never;

/** What `set` takes and gives back for the target of a path. */
export type Settable<Found> = Found extends { kind: 'flagCount' }
  ? boolean
  : Found extends { value: infer Held }
    ? Extract<Held, Value>
    : never;

/** What `set` takes and gives back for a path. A time takes `TimeInputAt` too. */
export type SettableAt<S extends Schema, T extends TypeName<S>, P extends string> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, number | boolean, Settable<Target<Groups, P>>> : never;

/** `TimeInput` for a kind that is or may be a time; otherwise `never`. */
export type TimeInputFor<K> = K extends 'time' | 'unknown' ? TimeInput : never;

/** `TimeInput` for a path that is or may be a time; otherwise `never`. */
export type TimeInputAt<S extends Schema, T extends TypeName<S>, P extends string> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, TimeInput, TimeInputFor<Target<Groups, P>['kind']>> : never;

/** What a path names. */
export type KindAt<S extends Schema, T extends TypeName<S>, P extends string> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, 'unknown', Target<Groups, P>['kind']> : never;

/** Any `[name, value]` of an object. */
export type EntryOf<Values> = Values extends unknown
  ? { [Name in keyof Values]: [Name, Values[Name]] }[keyof Values]
  : never;
