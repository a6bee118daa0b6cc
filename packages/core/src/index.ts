export { type ErrorCode, StatbookError } from './errors.js';
export type { Value } from './model/units.js';
export type { PeriodUnit } from './periods/period.js';
export { StatRecord } from './record/stat-record.js';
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
