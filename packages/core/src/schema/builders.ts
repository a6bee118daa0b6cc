import { compileSchema } from '../model/compile-schema.js';
import type { CountersDefinition, Described, FlagsDefinition, MatrixDefinition, Schema } from './definition.js';

/** Checks a schema and gives it back, typed by its own names. */
export function defineSchema<const S extends Schema>(schema: S): S {
  compileSchema(schema);
  return schema;
}

export function counters<const C extends CountersDefinition['counters']>(
  names: C,
  options?: Described,
): { readonly counters: C } {
  return { counters: names, ...options };
}

export function flags<const F extends FlagsDefinition['flags']>(
  names: F,
  options?: Omit<FlagsDefinition, 'flags'>,
): { readonly flags: F } {
  return { flags: names, ...options };
}

export function matrix<const M extends MatrixDefinition>(definition: M): M {
  return { ...definition };
}
