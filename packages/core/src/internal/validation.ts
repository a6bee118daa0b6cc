// Checking what comes from outside, and wording the refusal.

export { decimalsOf, isNumeral, parseUnits, readNumber, readSentNumber } from '../model/decimals.js';
export { attempt } from '../validation/errors.js';
export { checkLimit, LIMITS } from '../validation/limits.js';
export { listNames, nearest, show, suggest } from '../validation/messages.js';
export {
  enumSchema,
  booleanSchema,
  stringListSchema,
  objectSchema,
  stringSchema,
  integerSchema,
} from '../validation/options.js';
export { isObject, type Options, readOptions } from '../validation/options.js';
export { checkId, checkKey, checkText, compareText, nameFault } from '../validation/text.js';
