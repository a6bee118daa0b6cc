// Compiling a filter, and testing values in memory against it.

export { compileFilter, compilePropertyFilter } from '../filter/compile-filter.js';
export { checkWindows, comparable, findUnmet, keptFields } from '../filter/evaluate.js';
export type { Condition, NonZero, Presence, Threshold } from '../model/condition.js';
export { conditionSignature, forActivity, limitAt, readsOf } from '../model/condition.js';
