import type { AmountByPath, PathOrPeriod, ValueByPath } from './by-path.js';
import type { TypeName } from './names.js';
import type { Filter, Schema } from './schema.js';
import type { Value } from './values.js';

/** A change to one record. It is all or nothing, and its parts run in the order listed here. */
export interface Update<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> {
  /** Tested on the values before. If false, the update is `CONDITION_FAILED`. */
  readonly if?: Filter<S, T> | undefined;
  /** Back to unwritten. */
  readonly reset?: readonly PathOrPeriod<S, T, 'reset'>[] | undefined;
  readonly set?: ValueByPath<S, T> | undefined;
  /** Not on a `max` or `min` counter, nor on a time. */
  readonly add?: AmountByPath<S, T, 'add'> | undefined;
  /** By each counter's rule. */
  readonly submit?: AmountByPath<S, T, 'submit'> | undefined;
  /** Tested on the values after, unlocks included. */
  readonly ensure?: Filter<S, T> | undefined;
  /** Makes a retry safe: for 7 days, a repeat for this subject changes nothing and gives the first result. */
  readonly key?: string | undefined;
  /** The time that decides the periods. Text with no offset is read in the schema's zone. Default: now. */
  readonly at?: Date | string | undefined;
  /** Puts the changes in the subject's history. */
  readonly reason?: string | undefined;
  /** The subject's display name. An empty one removes it. */
  readonly label?: string | undefined;
  /** Allows a write through `*`. */
  readonly wildcard?: boolean | undefined;
  /** Overrides `maxChange`, `increaseOnly`, `once` and `cooldown`, but not bounds. */
  readonly force?: boolean | undefined;
}

export interface Change {
  readonly path: string;
  readonly before: Value;
  readonly after: Value;
}

export interface Result {
  /** What the update changed and caused: unlocks, cleared siblings, periods, levels and streaks too. */
  readonly changes: Change[];
  /** True if the update's `key` had been used, so that nothing was changed this time. */
  readonly replayed: boolean;
}
