import type { PeriodUnit } from '../periods/period.js';
import type { NameIn, OptionsIn } from './names.js';

/**
 * What a path names, as far as it decides what can be done with it.
 * A `best` keeps the max or min; a `flagCount` reads as a number but is set like a flag.
 * A counter or property whose options are not known until run time is `unknown`.
 */
export type Kind = 'counter' | 'best' | 'time' | ReadOnlyKind | 'flag' | 'preset' | 'flagCount' | 'several' | 'unknown';

type ReadOnlyKind = 'ratio' | 'level' | 'streak';

/** The kinds that each use of a path takes. */
export interface KindsFor {
  get: Kind;
  add: 'counter' | 'unknown';
  submit: 'counter' | 'best' | 'time' | 'unknown';
  set: Exclude<Kind, ReadOnlyKind | 'several'>;
  reset: Exclude<Kind, ReadOnlyKind>;
  /** A threshold or a ranking. */
  compare: Exclude<Kind, 'flag' | 'preset' | 'several'>;
  summary: Exclude<Kind, 'preset' | 'several'>;
  series: KindsFor['compare'];
  history: Kind;
}

export type Use = keyof KindsFor;

/** The uses that take a window. */
export type WindowUse = 'get' | 'compare' | 'summary';

/** What the compiler says of a path whose kind does not fit its use. */
export interface Misuse {
  counter: never;
  unknown: never;
  best: 'keeps the best, so it takes submit, not add';
  time: 'is a time, so it takes set or submit, not add';
  ratio: 'is a ratio, which is read-only';
  level: 'is a level, which is read-only';
  streak: 'is a streak, which is read-only';
  flag: 'is a flag, not a number';
  preset: 'is a preset of flags, not a number';
  flagCount: 'stands for flags, so it takes set';
  several: 'names several values, but one is needed';
}

type Option<Options, Name extends string> = Name extends keyof Options ? NonNullable<Options[Name]> : never;

export type KindOf<Options> = Options extends { readonly ratio: unknown }
  ? 'ratio'
  : Options extends { readonly type: infer Type extends 'flag' | 'time' }
    ? ['flag' | 'time'] extends [Type]
      ? 'unknown'
      : Type
    : Options extends { readonly levels: object }
      ? 'level'
      : Options extends { readonly streak: object }
        ? 'streak'
        : Options extends { readonly rule: 'max' | 'min' }
          ? 'best'
          : 'flag' extends Option<Options, 'type'>
            ? 'unknown'
            : 'counter';

export type RollUpKind<K> = K extends 'flag' ? 'flagCount' : K;

export type ValueOfKind<K> = K extends 'flag' | 'preset' ? boolean : K extends 'unknown' ? number | boolean : number;

export type PeriodsOf<Options> = Options extends unknown
  ? Extract<Option<Options, 'periods'>, readonly PeriodUnit[]>[number]
  : never;

/** The counters or properties of a declaration that fit a use. */
export type NameFor<Declared, U extends Use> = {
  [Name in NameIn<Declared>]: KindOf<OptionsIn<Declared, Name>> extends KindsFor[U] ? Name : never;
}[NameIn<Declared>];
