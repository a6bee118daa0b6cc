import type { KindOf, NameFor, Use } from '../../types/kinds.js';
import type { OptionsIn } from '../../types/names.js';
import type { CountersDefinition } from '../../types/schema.js';
import type { TimeInput, TimeInputFor } from '../../types/values.js';
import type { WriteOptions } from '../common/column.js';
import type { CounterHandle } from './counter-handle.js';

/** The counters of a definition: all of them, or those that fit a verb. */
export type CounterName<D extends CountersDefinition, U extends Use = 'get'> = D['counters'] extends infer Declared
  ? NameFor<Declared, U> & string
  : never;

/** `TimeInput` for a counter that is or may be a time; otherwise `never`. */
export type CounterTimeInput<D extends CountersDefinition, Name> = D['counters'] extends infer Declared
  ? TimeInputFor<KindOf<OptionsIn<Declared, Name>>>
  : never;

type TimeHandle = {
  get(): number;
  submit(value: TimeInput): number;
  set(value: TimeInput, options?: WriteOptions): number;
};

/** A handle without `add` where the counter takes none. */
export type HandleOf<D extends CountersDefinition, Name> = D extends infer Given extends CountersDefinition
  ? Name extends CounterName<Given, 'add'>
    ? CounterHandle
    : KindOf<OptionsIn<Given['counters'], Name>> extends 'time'
      ? TimeHandle
      : Omit<CounterHandle, 'add'>
  : never;
