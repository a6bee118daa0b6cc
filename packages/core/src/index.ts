export type { PeriodUnit } from './periods/period.js';
export { counters, defineSchema, flags, matrix } from './schema/builders.js';
export type { WriteOptions } from './structures/common/column.js';
export type { CounterHandle } from './structures/counters/counter-handle.js';
export { Counters } from './structures/counters/counters.js';
export type { CounterName } from './structures/counters/types.js';
export { FlagSet } from './structures/flag-set/flag-set.js';
export type { FlagName } from './structures/flag-set/types.js';
export { Matrix } from './structures/matrix/matrix.js';
export type { ActivityName, PropertyName } from './structures/matrix/types.js';
export { StatRecord } from './structures/record/stat-record.js';
export type { TypeName } from './types/names.js';
export type { Path } from './types/paths.js';
export type {
  CounterOptions,
  CountersDefinition,
  Duration,
  Filter,
  FlagOptions,
  FlagsDefinition,
  GroupDefinition,
  MatrixDefinition,
  RecordDefinition,
  Rule,
  Schema,
} from './types/schema.js';
export type { Change, Result, Update } from './types/update.js';
export type { RecordOf, TimeInput, Value, ValueAt } from './types/values.js';
export { type ErrorCode, StatbookError } from './validation/errors.js';
