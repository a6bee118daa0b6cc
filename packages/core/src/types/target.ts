// A path is read here as `select` reads it at run time: by taking the literal apart.
// Looking it up in a union of every path and period would cost the compiler seconds on a large schema.
import type { KindOf, PeriodsOf, RollUpKind, ValueOfKind } from './kinds.js';
import type { ExclusiveName, NameIn, OptionsIn, PresetName, Sibling } from './names.js';
import type { IsSuffix } from './periods.js';
import type { GroupValueOf, RowOf } from './values.js';

interface Found<K, Periods = never, Value = ValueOfKind<K>> {
  kind: K;
  value: Value;
  periods: Periods;
}

type SplitAtLast<
  Text,
  Mark extends string,
  Head extends string = '',
> = Text extends `${infer Left}${Mark}${infer Right}`
  ? Right extends `${string}${Mark}${string}`
    ? SplitAtLast<Right, Mark, `${Head}${Left}${Mark}`>
    : [`${Head}${Left}`, Right]
  : undefined;

/** `[address, period]`. An activity may hold an `@` too. */
export type SplitPeriod<P> =
  SplitAtLast<P, '@'> extends [infer Address, infer Period]
    ? IsSuffix<Period> extends true
      ? [Address, Period]
      : [P, undefined]
    : [P, undefined];

/** A ratio has the periods that both of its parts have. */
export type PeriodsIn<Fields, Name> =
  OptionsIn<Fields, Name> extends { readonly ratio: readonly [infer Numerator, infer Denominator] }
    ? PeriodsOf<OptionsIn<Fields, Sibling<Fields, Numerator>>> &
        PeriodsOf<OptionsIn<Fields, Sibling<Fields, Denominator>>>
    : PeriodsOf<OptionsIn<Fields, Name>>;

type AnyPeriodsIn<Fields> = { [Name in NameIn<Fields>]: PeriodsIn<Fields, Name> }[NameIn<Fields>];

type WholeGroup<Group> = Found<
  'several',
  Group extends { readonly counters: infer Fields } | { readonly properties: infer Fields }
    ? AnyPeriodsIn<Fields>
    : never,
  GroupValueOf<Group>
>;

// Only a matrix property can be a flag, so a counter reads as a number whatever its options.
export type InCounters<Fields, Name> =
  Name extends NameIn<Fields> ? Found<KindOf<OptionsIn<Fields, Name>>, PeriodsIn<Fields, Name>, number> : never;

type InFlags<Group, Flags, Name> = Name extends '*'
  ? Found<'flagCount'>
  : Name extends ExclusiveName<Group>
    ? Found<'several', never, ExclusiveFlags<Group, Name> | null>
    : Name extends PresetName<Group>
      ? Found<'preset'>
      : Name extends NameIn<Flags>
        ? Found<'flag'>
        : never;

type ExclusiveFlags<Group, Name> = Group extends { readonly exclusive: infer Lists }
  ? NameIn<OptionsIn<Lists, Name>>
  : never;

type InActivity<Properties, Activity, Property> = Property extends '*'
  ? Found<'several', AnyPeriodsIn<Properties>, RowOf<Properties>>
  : Property extends NameIn<Properties>
    ? Found<CellKind<Activity, KindOf<OptionsIn<Properties, Property>>>, PeriodsIn<Properties, Property>>
    : never;

type CellKind<Activity, K> = Activity extends '*' ? RollUpKind<K> : K;

type InMatrix<Activities, Properties, Name> =
  SplitAtLast<Name, '.'> extends [infer Activity extends NameIn<Activities> | '*', infer Property]
    ? InActivity<Properties, Activity, Property>
    : never;

type InGroup<Group, Name> = Group extends { readonly flags: infer Flags }
  ? InFlags<Group, Flags, Name>
  : Name extends '*' | '*.*'
    ? WholeGroup<Group>
    : Group extends { readonly counters: infer Fields }
      ? InCounters<Fields, Name>
      : Group extends { readonly activities: infer Activities; readonly properties: infer Properties }
        ? InMatrix<Activities, Properties, Name>
        : never;

type AtAddress<Groups, Address> = Address extends `${infer Group}.${infer Name}`
  ? Group extends keyof Groups
    ? InGroup<Groups[Group], Name>
    : never
  : Address extends keyof Groups
    ? WholeGroup<Groups[Address]>
    : never;

/** What a path names among the groups of a record type; `never` if it names nothing. */
export type Target<Groups, P> = P extends unknown ? AtAddress<Groups, SplitPeriod<P>[0]> : never;
