export type { CounterHandle } from './counters/counter-handle.js';
export { Counters } from './counters/counters.js';
export type { CounterName } from './counters/types.js';
export { type ErrorCode, StatbookError } from './errors.js';
export { FlagSet } from './flag-set/flag-set.js';
export type { FlagName } from './flag-set/types.js';
export { Matrix } from './matrix/matrix.js';
export type { ActivityName, PropertyName } from './matrix/types.js';
export type { Value } from './model/units.js';
export type { PeriodUnit } from './periods/period.js';
export { StatRecord } from './record/stat-record.js';
export type { WriteOptions } from './rows/column.js';
export { counters, defineSchema, flags, matrix } from './schema/builders.js';
export type {
  CounterOptions,
  CountersDefinition,
  Filter,
  FlagOptions,
  FlagsDefinition,
  GroupDefinition,
  MatrixDefinition,
  RecordDefinition,
  Rule,
  Schema,
} from './schema/definition.js';
export type { TypeName } from './types/names.js';
export type { Path } from './types/paths.js';
export type { RecordOf, ValueAt } from './types/values.js';
export type { Change, Result, Update } from './update/update.js';
