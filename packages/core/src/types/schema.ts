import type { PeriodUnit } from '../periods/period.js';
import type { LimitByPath, PathOrPeriod } from './by-path.js';
import type { TypeName } from './names.js';

/** What `submit` does with a value. */
export type Rule = 'sum' | 'max' | 'min' | 'last';

/** Names with their options, or a list of names that have none. */
export type Named<Options> = readonly string[] | { readonly [name: string]: Options };

export interface Described {
  /** Shown to people in place of the name. */
  readonly label?: string;
  readonly description?: string;
  /** Former names. Their values carry over, and programs that use them keep working. */
  readonly was?: readonly string[];
}

/** A whole number of seconds, minutes, hours, or days of 24 hours, such as `60s`. */
export type Duration = `${number}${'s' | 'm' | 'h' | 'd'}`;

export interface StreakOptions {
  /** A counter, property or ratio of the same group. */
  readonly of: string;
  /** One of the periods of `of`. */
  readonly every: PeriodUnit;
  /** What `of` must reach in a period. Default: anything but 0. */
  readonly atLeast?: number;
  /** Gives the longest run ever, in place of the present one. */
  readonly best?: boolean;
}

export interface LevelsOptions {
  /** A number of the same group. */
  readonly of: string;
  /** Each is above the one before. */
  readonly thresholds: readonly number[];
}

/** The options of a counter or of a matrix property. */
export interface CounterOptions extends Described {
  /** What `submit` does. Default `sum`. The first value submitted is always taken. */
  readonly rule?: Rule;
  /** Decimal places, 0 (default) to 9, held exactly. A ratio is rounded to them. */
  readonly decimals?: number;
  /** `float` for measurements; `time` for an instant; `flag` for a true/false matrix property. */
  readonly type?: 'float' | 'time' | 'flag';
  /** What an unwritten value reads as, and what `add` starts from. Default 0. */
  readonly initial?: number;
  readonly min?: number;
  readonly max?: number;
  /** Holds a write at `min` or `max` instead of refusing it. */
  readonly clamp?: boolean;
  /** The largest step that one write may make. */
  readonly maxChange?: number;
  readonly increaseOnly?: boolean;
  /** Refuses every write after the first. */
  readonly once?: boolean;
  /** After an `add` or `submit`, refuses the next for this long. */
  readonly cooldown?: Duration;
  /** `[numerator, denominator]` from the same group. Read-only, and 0 while the denominator is 0. */
  readonly ratio?: readonly [string, string];
  /** Makes a ratio its numerator while the denominator is 0. */
  readonly whenZero?: 'numerator';
  /** How many periods in a row another value was not 0. Read-only. */
  readonly streak?: StreakOptions;
  /** `initial` plus how many thresholds another value has reached. Read-only. */
  readonly levels?: LevelsOptions;
  /** Of a matrix flag: sets it once this holds. The paths are names of the same activity's properties. */
  readonly unlock?: Filter;
  /** Also keeps a value for each of these periods, in the schema's time zone. Hours and minutes are those of UTC. */
  readonly periods?: readonly PeriodUnit[];
  /** How many periods to keep, the current one among them. Default: all, but hours and minutes need a count. */
  readonly keep?: { readonly [Unit in PeriodUnit]?: number };
  /** Keeps an index, which makes rankings fast and writes a little slower. */
  readonly ranked?: boolean;
  /** Keeps every change. */
  readonly history?: boolean;
  readonly unit?: string;
}

/** A test of one record. Every part that is given must hold. */
export interface Filter<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> {
  /** Each is set or not 0. A group stands for its members. */
  readonly all?: readonly PathOrPeriod<S, T, 'get'>[] | undefined;
  readonly any?: readonly PathOrPeriod<S, T, 'get'>[] | undefined;
  readonly none?: readonly PathOrPeriod<S, T, 'get'>[] | undefined;
  /** Each path is at least a number, or the value at another path. */
  readonly atLeast?: LimitByPath<S, T> | undefined;
  readonly atMost?: LimitByPath<S, T> | undefined;
}

export interface FlagOptions extends Described {
  /** Sets the flag when an update touches a path of this filter and leaves it true. */
  readonly unlock?: Filter;
  /** Keeps every change. */
  readonly history?: boolean;
}

export interface CountersDefinition extends Described {
  readonly counters: Named<CounterOptions>;
}

export interface FlagsDefinition extends Described {
  readonly flags: Named<FlagOptions> | 'open';
  /** Names for several flags at once. A preset reads true when all of its flags are set. */
  readonly presets?: { readonly [name: string]: readonly string[] };
  /** Groups of flags of which at most one is set. */
  readonly exclusive?: { readonly [name: string]: readonly string[] };
  /** Keeps every change of every flag. */
  readonly history?: boolean;
}

export interface MatrixDefinition extends Described {
  readonly activities: Named<Described> | 'open';
  readonly properties: Named<CounterOptions>;
}

export type GroupDefinition = CountersDefinition | FlagsDefinition | MatrixDefinition;

/** The groups of one record type. */
export interface RecordDefinition {
  readonly [group: string]: GroupDefinition;
}

/** What a book holds. Plain JSON data. */
export interface Schema {
  readonly $schema?: string;
  /** A program whose schema has a lower version than the book's changes nothing in it. Default 0. */
  readonly version?: number;
  /** The IANA zone in which days, weeks, months and years begin. Default `UTC`. */
  readonly timeZone?: string;
  readonly records: { readonly [type: string]: RecordDefinition };
}
