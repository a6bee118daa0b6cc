// An update or filter is inferred as a literal, then held against what each of its own paths calls for.
import type { Use } from './kinds.js';
import type { LooseFilter, LooseUpdate } from './loose.js';
import type { GroupsOf, IfLoose, TypeName } from './names.js';
import type { IfPathFits, InAnyPeriod } from './paths.js';
import type { Filter, Schema } from './schema.js';
import type { Target } from './target.js';
import type { Update } from './update.js';
import type { Settable, TimeInput, TimeInputFor } from './values.js';

/** The compiler widens a computed key to `string`. A path that it cannot see is left to the check at run time. */
type IfLiteralPathFits<Groups, U extends Use, P, Fine> = P extends string
  ? InAnyPeriod extends P
    ? Fine
    : IfPathFits<Groups, U, P, Fine, `${P} is not in the schema`>
  : Fine;

type Listed<Groups, U extends Use, P> = InAnyPeriod extends P ? P : EachListed<Groups, U, P>;
type EachListed<Groups, U extends Use, P> = P extends unknown ? IfLiteralPathFits<Groups, U, P, P> : never;
type PathList<Groups, U extends Use, List> = { [Index in keyof List]: Listed<Groups, U, List[Index]> };

/** A computed key names no target, and so may be a time. */
type TimeAt<Groups, P> = [Target<Groups, P>] extends [never] ? TimeInput : TimeInputFor<Target<Groups, P>['kind']>;

type Amount<Groups, U, P> = U extends 'set'
  ? ([Target<Groups, P>] extends [never] ? number | boolean : Settable<Target<Groups, P>>) | TimeAt<Groups, P>
  : U extends 'submit'
    ? number | TimeAt<Groups, P>
    : number;

// A table with no required key comes from a variable declared as `Update<S>` or `Filter<S>`.
// It was checked there, and its keys are every path of the schema.
type Writes<Groups, U extends Use, Given> =
  Record<never, never> extends Given
    ? Given
    : { [P in keyof Given]: IfLiteralPathFits<Groups, U, P, Amount<Groups, U, P>> };

type Thresholds<Groups, Given> =
  Record<never, never> extends Given
    ? Given
    : {
        [P in keyof Given]: IfLiteralPathFits<
          Groups,
          'compare',
          P,
          number | TimeAt<Groups, P> | Listed<Groups, 'compare', Given[P]>
        >;
      };

type ExpectedFilter<Groups, Given> = {
  [Part in keyof Given]: Part extends 'all' | 'any' | 'none'
    ? PathList<Groups, 'get', Given[Part]>
    : Part extends 'atLeast' | 'atMost'
      ? Thresholds<Groups, Given[Part]>
      : `${Part & string} is not part of a filter`;
};

/** @typeParam Known The keys that the object may have. */
export type ExpectedUpdate<Groups, Given, Known = keyof Update> = {
  [Part in keyof Given]: Part extends Exclude<Part, Known>
    ? `${Part & string} is not an option here`
    : Part extends 'if' | 'ensure'
      ? ExpectedFilter<Groups, Given[Part]>
      : Part extends 'reset'
        ? PathList<Groups, 'reset', Given[Part]>
        : Part extends 'set' | 'add' | 'submit'
          ? Writes<Groups, Part, Given[Part]>
          : Given[Part];
};

/** `Given` if it is as expected; otherwise what was expected, so that the compiler points at the difference. */
export type GivenOrExpected<Given, Expected> = [Given] extends [Expected] ? Given : NoInfer<Expected>;

// The typed half of each bound is what an editor completes from. The loose half lets computed keys in.
export type AnyFilter<S extends Schema, T extends TypeName<S>> = Filter<S, T> | LooseFilter;
export type AnyUpdate<S extends Schema, T extends TypeName<S>> = Update<S, T> | LooseUpdate;

/** The type of a method's filter parameter, where `Given` is inferred from the argument. */
export type CheckedFilter<S extends Schema, T extends TypeName<S>, Given> =
  GroupsOf<S, T> extends infer Groups
    ? IfLoose<Groups, LooseFilter, GivenOrExpected<Given, ExpectedFilter<Groups, Given>>>
    : never;

/** The type of a parameter that is an update, or the `Known` parts of one. */
export type CheckedUpdate<S extends Schema, T extends TypeName<S>, Given, Known extends keyof Update = keyof Update> =
  GroupsOf<S, T> extends infer Groups
    ? IfLoose<Groups, Pick<LooseUpdate, Known>, GivenOrExpected<Given, ExpectedUpdate<Groups, Given, Known>>>
    : never;
