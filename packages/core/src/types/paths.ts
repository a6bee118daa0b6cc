import type { Kind, KindOf, KindsFor, Misuse, RollUpKind, Use, WindowUse } from './kinds.js';
import type { ExclusiveName, GroupsOf, IfLoose, NameIn, OptionsIn, PresetName, TypeName } from './names.js';
import type { SampleSuffix, SpanOf } from './periods.js';
import type { Schema } from './schema.js';
import type { SplitPeriod, Target } from './target.js';

type Only<K, Wanted, Names> = K extends Wanted ? Names : never;

type CounterNames<Fields, Wanted> = {
  [Name in NameIn<Fields>]: Only<KindOf<OptionsIn<Fields, Name>>, Wanted, Name>;
}[NameIn<Fields>];

type RollUpNames<Properties, Wanted> = {
  [Name in NameIn<Properties>]: Only<RollUpKind<KindOf<OptionsIn<Properties, Name>>>, Wanted, `*.${Name}`>;
}[NameIn<Properties>];

type NamesIn<Group, Wanted> = Group extends { readonly counters: infer Fields }
  ? CounterNames<Fields, Wanted>
  : Group extends { readonly flags: infer Flags }
    ? | Only<'flag', Wanted, NameIn<Flags>>
      | Only<'preset', Wanted, PresetName<Group>>
      | Only<'several', Wanted, ExclusiveName<Group>>
      | Only<'flagCount', Wanted, '*'>
    : Group extends { readonly activities: infer Activities; readonly properties: infer Properties }
      ? | `${NameIn<Activities>}.${CounterNames<Properties, Wanted> | Only<'several', Wanted, '*'>}`
        | RollUpNames<Properties, Wanted>
      : never;

/**
 * Every path of the wanted kinds, without periods. Editors complete from it.
 * The condition makes a compiler's message list the paths, rather than name this alias and print the schema.
 */
export type PathsOfKind<Groups, Wanted extends Kind> = Groups extends unknown
  ? {
      [Name in keyof Groups & string]: `${Name}.${NamesIn<Groups[Name], Wanted>}` | Only<'several', Wanted, Name>;
    }[keyof Groups & string]
  : never;

/** The paths of a record type, without periods: all that can be read, or those that fit a verb. */
export type Path<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>, U extends Use = 'get'> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, string, PathsOfKind<Groups, KindsFor[U]>> : never;

/** Any path with a period. Which periods a path has is checked where its literal is passed to a method. */
export type InAnyPeriod = `${string}@${string}`;

type SpansFor<U> = 'period' | (U extends WindowUse ? 'window' : never);

type SpanFault<P extends string, U, Span> = [Span] extends [never]
  ? `${P} names a period that the schema does not declare for it`
  : [Span & SpansFor<U>] extends [never]
    ? `${P} names a window, which ${U extends 'set' | 'reset' ? 'is read-only' : `has no ${U & string}`}`
    : never;

/** For a path that stops at its `@`, the choices stand in for a sentence, so that an editor offers them. */
type Suggestions<P extends string, U, Declared> = [Declared] extends [never]
  ? SpanFault<P, U, never>
  : P extends `${infer Address}@`
    ? `${Address}@${SampleSuffix<Declared, SpansFor<U>>}`
    : never;

type PeriodFault<P extends string, U, Period, Declared> = Period extends undefined
  ? never
  : U extends 'add' | 'submit'
    ? `${P} names a period, but ${U} writes the periods by itself`
    : Period extends '*'
      ? U extends 'reset'
        ? never
        : `${P} can only be reset`
      : Period extends ''
        ? Suggestions<P, U, Declared>
        : SpanFault<P, U, SpanOf<Period, Declared>>;

/** What is wrong with a use of what a path names; `never` if nothing is. */
export type FaultOf<Found, U extends Use, P extends string> = Found extends {
  kind: infer K extends Kind;
  periods: infer Declared;
}
  ? K extends KindsFor[U]
    ? PeriodFault<P, U, SplitPeriod<P>[1], Declared>
    : `${P} ${Misuse[K]}`
  : never;

/** `Fine` if a path fits its use, `Unknown` if it names nothing, or else a sentence for the compiler to show. */
export type IfPathFits<Groups, U extends Use, P extends string, Fine, Unknown> = [Target<Groups, P>] extends [never]
  ? Unknown
  : [FaultOf<Target<Groups, P>, U, P>] extends [never]
    ? Fine
    : FaultOf<Target<Groups, P>, U, P>;

/** The path itself if it fits its use. For an unknown one it is the choices, which is also what an editor offers. */
export type CheckPath<Groups, U extends Use, P extends string> = P extends unknown
  ? IfPathFits<Groups, U, P, P, PathsOfKind<Groups, KindsFor[U]>>
  : never;

/** The type of a method's path parameter, where `P` is inferred from the argument. */
export type CheckedPath<S extends Schema, T extends TypeName<S>, U extends Use, P extends string> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, string, CheckPath<Groups, U, P>> : never;

/** As `CheckedPath`, for a path that is read and becomes a key of the answer. So `P` is inferred with no schema too. */
export type KeyPath<S extends Schema, T extends TypeName<S>, P extends string> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, P, CheckPath<Groups, 'get', P>> : never;
