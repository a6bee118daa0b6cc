// The types that check a call's paths against a schema at compile time.

export type {
  AnyFilter,
  AnyUpdate,
  CheckedFilter,
  CheckedUpdate,
  ExpectedUpdate,
  GivenOrExpected,
} from '../types/checked.js';
export type { LooseUpdate } from '../types/loose.js';
export type { IfLoose } from '../types/names.js';
export type { CheckedPath, KeyPath } from '../types/paths.js';
export type { KindAt, SettableAt, TimeInputAt } from '../types/values.js';
