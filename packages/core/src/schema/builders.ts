import type { FaultReport, IfClean } from '../types/fault-report.js';
import type { NameIn } from '../types/names.js';
import type { CountersDefinition, Described, FlagsDefinition, MatrixDefinition, Schema } from '../types/schema.js';
import type { FieldFaults, GroupFaults, SchemaFaults } from '../types/schema-faults.js';
import { modelOf } from './compile-schema.js';

/** Checks a schema and gives it back, typed by its own names. A bad one is `BAD_SCHEMA`, with every fault listed. */
export function defineSchema<const S extends Schema, Report = FaultReport<SchemaFaults<S['records']>>>(
  schema: IfClean<Report, S>,
): S;
export function defineSchema(schema: Schema): Schema {
  modelOf(schema);
  return schema;
}

/**
 * Declares numbers that start at zero.
 *
 * @example
 * counters({ xp: {}, coins: { min: 0 }, bestLap: { rule: 'min', decimals: 2 } })
 */
export function counters<const C extends CountersDefinition['counters'], Report = FaultReport<FieldFaults<C>>>(
  names: IfClean<Report, C>,
  options?: Described,
): { readonly counters: C };
export function counters(names: CountersDefinition['counters'], options?: Described): CountersDefinition {
  return { counters: names, ...options };
}

interface FlagSetOptions<Name> extends Omit<FlagsDefinition, 'flags' | 'presets' | 'exclusive'> {
  /** Names for several flags at once. A preset reads true when all of its flags are set. */
  readonly presets?: { readonly [name: string]: readonly Name[] };
  /** Groups of flags of which at most one is set. */
  readonly exclusive?: { readonly [name: string]: readonly Name[] };
}

/**
 * Declares flags that start unset. With `'open'`, any name is a flag.
 *
 * @example
 * flags(['bold', 'left', 'right'], { presets: { alert: ['bold', 'left'] }, exclusive: { align: ['left', 'right'] } })
 */
export function flags<const F extends FlagsDefinition['flags']>(names: F): { readonly flags: F };
export function flags<const F extends FlagsDefinition['flags'], const O extends FlagSetOptions<NameIn<F>>>(
  names: F,
  options: O,
): { readonly flags: F } & O;
export function flags(names: FlagsDefinition['flags'], options?: FlagSetOptions<string>): FlagsDefinition {
  return { flags: names, ...options };
}

/**
 * Declares the same properties for each of several activities, or with `'open'` for any.
 *
 * @example
 * matrix({ activities: ['maze', 'pinball'], properties: { highScore: { rule: 'max' }, playCount: {} } })
 */
export function matrix<const M extends MatrixDefinition, Report = FaultReport<GroupFaults<M>>>(
  definition: IfClean<Report, M>,
): M;
export function matrix(definition: MatrixDefinition): MatrixDefinition {
  return { ...definition };
}
