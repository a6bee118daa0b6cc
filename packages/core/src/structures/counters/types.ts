import type { NameFor, Use } from '../../types/kinds.js';
import type { CountersDefinition } from '../../types/schema.js';
import type { CounterHandle } from './counter-handle.js';

/** The counters of a definition: all of them, or those that fit a verb. */
export type CounterName<D extends CountersDefinition, U extends Use = 'get'> = D['counters'] extends infer Declared
  ? NameFor<Declared, U> & string
  : never;

/** A handle without `add` where the counter takes none. */
export type HandleOf<D extends CountersDefinition, Name> = D extends infer Given extends CountersDefinition
  ? Name extends CounterName<Given, 'add'>
    ? CounterHandle
    : Omit<CounterHandle, 'add'>
  : never;
