// What a method takes where the schema is not known, so that any path may be a time.
// The plain `Filter` and `Update` stay narrower: a program that reads their values expects no Date there.
import type { Filter } from './schema.js';
import type { Update } from './update.js';
import type { TimeInput, Value } from './values.js';

export type LooseFilter = Omit<Filter, 'atLeast' | 'atMost'> & {
  readonly atLeast?: { readonly [path: string]: TimeInput } | undefined;
  readonly atMost?: { readonly [path: string]: TimeInput } | undefined;
};

export type LooseUpdate = Omit<Update, 'if' | 'set' | 'submit' | 'ensure'> & {
  readonly if?: LooseFilter | undefined;
  readonly set?: { readonly [path: string]: Value | TimeInput } | undefined;
  readonly submit?: { readonly [path: string]: TimeInput } | undefined;
  readonly ensure?: LooseFilter | undefined;
};
