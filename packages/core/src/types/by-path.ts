// The parts of `Update<S>` and `Filter<S>`, for a variable that is declared with one of those types.
import type { KindsFor, Use } from './kinds.js';
import type { GroupsOf, IfLoose, TypeName } from './names.js';
import type { InAnyPeriod, PathsOfKind } from './paths.js';
import type { Schema } from './schema.js';
import type { TimeInput, Value } from './values.js';

type Each<Paths extends string, Given> = { readonly [P in Paths]?: Given };
type Loose<Given> = { readonly [path: string]: Given };

type Times<Groups> = Each<PathsOfKind<Groups, 'time'>, TimeInput>;

export type PathOrPeriod<S extends Schema, T extends TypeName<S>, U extends Use> =
  GroupsOf<S, T> extends infer Groups ? IfLoose<Groups, string, PathsOfKind<Groups, KindsFor[U]> | InAnyPeriod> : never;

export type AmountByPath<S extends Schema, T extends TypeName<S>, U extends Use> =
  GroupsOf<S, T> extends infer Groups
    ? IfLoose<
        Groups,
        Loose<number>,
        Each<PathsOfKind<Groups, Exclude<KindsFor[U], 'time'>>, number> & (U extends 'submit' ? Times<Groups> : unknown)
      >
    : never;

export type ValueByPath<S extends Schema, T extends TypeName<S>> =
  GroupsOf<S, T> extends infer Groups
    ? IfLoose<
        Groups,
        Loose<Value>,
        Each<PathsOfKind<Groups, 'counter' | 'best'>, number> &
          Each<PathsOfKind<Groups, 'flag' | 'preset' | 'flagCount'>, boolean> &
          Each<PathsOfKind<Groups, 'unknown'> | InAnyPeriod, Value> &
          Times<Groups>
      >
    : never;

export type LimitByPath<S extends Schema, T extends TypeName<S>> =
  GroupsOf<S, T> extends infer Groups
    ? IfLoose<
        Groups,
        Loose<number | string>,
        Each<
          PathsOfKind<Groups, Exclude<KindsFor['compare'], 'time'>> | InAnyPeriod,
          number | PathsOfKind<Groups, KindsFor['compare']> | InAnyPeriod
        > &
          Times<Groups>
      >
    : never;
