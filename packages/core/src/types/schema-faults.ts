// The faults of a schema that its literal types prove, each as a sentence. What is widened is left for run time.
import type { KindOf, PeriodsOf, Use } from './kinds.js';
import type { NameIn, OptionsIn, Sibling } from './names.js';
import type { FaultOf } from './paths.js';
import type { InCounters, PeriodsIn, SplitPeriod } from './target.js';
import type { FallsIn } from './thresholds.js';

/** False for `string`, and for a template such as `tier${number}`. */
type IsLiteral<Text> = Record<never, never> extends Record<Text & string, true> ? false : true;

type IfNamed<Fields, Name, Fault> =
  IsLiteral<Name> extends false
    ? never
    : [Sibling<Fields, Name>] extends [never]
      ? `names ${Name & string}, which is not in this group`
      : Fault;

/** `Fault` if a name can only stand for one of these kinds. */
type KindFault<Fields, Name, Refused extends string> = [KindOf<OptionsIn<Fields, Sibling<Fields, Name>>>] extends [
  infer K extends Refused,
]
  ? `names ${Name & string}, which is a ${K}`
  : never;

// `Duration` lets through whatever JavaScript reads as a number.
type CooldownFault<Options> = Options extends {
  readonly cooldown: infer Given extends `${string}${'.' | '-' | '+' | ' ' | 'e' | 'E' | 'x' | 'o' | 'b'}${string}`;
}
  ? `cooldown takes a whole number and s, m, h or d, got ${Given}`
  : never;

type UnkeptUnit<Unit, Kept> = [Unit] extends ['hour'] | ['minute'] ? Exclude<Unit, Kept> : never;

type KeptUnit<Options> = 'keep' extends keyof Options ? KeysOf<Options['keep']> : never;
type KeysOf<Keep> = Keep extends object ? keyof Keep : never;

// A ratio is kept as long as its parts are.
type KeepFault<Options> = Options extends { readonly ratio: unknown }
  ? never
  : Options extends { readonly periods: infer Units extends readonly [unknown, ...unknown[]] }
    ? `periods has ${{ [Index in keyof Units]: UnkeptUnit<Units[Index], KeptUnit<Options>> }[number] & string}, which needs a count in keep`
    : never;

type TimeFault<Options> = Options extends { readonly type: 'time' }
  ? | (Options extends { readonly rule: 'sum' } ? 'a time takes the rule last, max or min' : never)
    | (Options extends { readonly decimals: number } ? 'a time takes no decimals' : never)
    | (Options extends { readonly periods: readonly [unknown, ...unknown[]] } ? 'a time takes no periods' : never)
  : never;

type NoPart = 'time' | 'level' | 'streak';

type RatioFault<Fields, Options> = Options extends { readonly ratio: readonly [infer Numerator, infer Denominator] }
  ? `ratio ${KindFault<Fields, Numerator, NoPart> | KindFault<Fields, Denominator, NoPart>}`
  : never;

type EveryFault<Fields, Of, Every> = [Every & PeriodsIn<Fields, Sibling<Fields, Of>>] extends [never]
  ? `names ${Of & string}, which has no ${Every & string} in its periods`
  : never;

type StreakFault<Fields, Options> = Options extends {
  readonly streak: { readonly of: infer Of; readonly every: infer Every };
}
  ? `streak ${IfNamed<Fields, Of, EveryFault<Fields, Of, Every>>}`
  : never;

/** Whether following `of` from a level can only come back to one that was passed. */
type IsCycle<Fields, Name, Passed = never> = Name extends Passed
  ? true
  : OptionsIn<Fields, Name> extends { readonly levels: { readonly of: infer Of } }
    ? IsLiteral<Of> extends true
      ? IsCycle<Fields, Sibling<Fields, Of>, Passed | Name>
      : false
    : false;

type CycleFault<Fields, Name> = [IsCycle<Fields, Name>] extends [never]
  ? never
  : false extends IsCycle<Fields, Name>
    ? never
    : 'leads to a cycle of levels';

type LevelsFault<Fields, Name, Options> = Options extends {
  readonly levels: { readonly of: infer Of; readonly thresholds: infer List };
}
  ? | `levels ${IfNamed<Fields, Of, KindFault<Fields, Of, 'time'> | CycleFault<Fields, Name>>}`
    | `thresholds must rise, but ${FallsIn<List>}`
  : never;

type BarePathFault<Fields, U extends Use, P, Name = SplitPeriod<P>[0]> = IfNamed<
  Fields,
  Name,
  `is wrong, as ${FaultOf<InCounters<Fields, Sibling<Fields, Name>>, U, P & string>}`
>;
type BarePathsFault<Fields, U extends Use, P> = P extends unknown ? BarePathFault<Fields, U, P> : never;

/** The limits that must be names: text is a time only beside a time. */
type LimitName<Fields, Limits> = {
  [P in keyof Limits]: IsLiteral<P> extends false
    ? never
    : [Extract<KindOf<OptionsIn<Fields, Sibling<Fields, P>>>, 'time' | 'unknown'>] extends [never]
      ? Extract<Limits[P], string>
      : never;
}[keyof Limits];

type FilterPartFault<Fields, Part> = Part extends readonly (infer P)[]
  ? BarePathsFault<Fields, 'get', P>
  : Part extends object
    ? BarePathsFault<Fields, 'compare', NameIn<Part> | LimitName<Fields, Part>>
    : never;

type UnlockFault<Fields, Options> = Options extends { readonly type: 'flag'; readonly unlock: infer Unlock }
  ? `unlock ${FilterPartFault<Fields, Unlock[keyof Unlock]>}`
  : never;

/** What calls for a check. Most fields have none of it, and skipping those saves the compiler most of the work. */
type Checkable<Options> =
  (keyof Options & ('cooldown' | 'type' | 'ratio' | 'streak' | 'levels')) | (PeriodsOf<Options> & ('hour' | 'minute'));

type FieldFault<Fields, Name extends string, Options> = [Checkable<Options>] extends [never]
  ? never
  : `${Name}: ${OptionFault<Fields, Name, Options>}`;

type OptionFault<Fields, Name, Options> =
  | CooldownFault<Options>
  | KeepFault<Options>
  | TimeFault<Options>
  | RatioFault<Fields, Options>
  | StreakFault<Fields, Options>
  | LevelsFault<Fields, Name, Options>
  | UnlockFault<Fields, Options>;

/** The faults of a declaration of counters or properties. */
export type FieldFaults<Fields> = Fields extends readonly string[]
  ? never
  : string extends keyof Fields
    ? never
    : { [Name in NameIn<Fields>]: FieldFault<Fields, Name, OptionsIn<Fields, Name>> }[NameIn<Fields>];

type Declaring<Fields> = { readonly counters: Fields } | { readonly properties: Fields };

export type GroupFaults<Group> = Group extends Declaring<infer Fields> ? FieldFaults<Fields> : never;

type RecordFaults<Groups> = {
  [Name in keyof Groups & string]: `${Name}.${GroupFaults<Groups[Name]>}`;
}[keyof Groups & string];

export type SchemaFaults<Types> = {
  [Name in keyof Types & string]: `${Name}.${RecordFaults<Types[Name]>}`;
}[keyof Types & string];
