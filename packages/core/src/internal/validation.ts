// Checking what comes from outside, and wording the refusal.

export { decimalsOf, isNumeral, parseUnits, readNumber, readSentNumber } from '../model/decimals.js';
export { unlessRefused, codeOf, messageOf } from '../validation/errors.js';
export { checkLimit, LIMITS } from '../validation/limits.js';
export { badPath, listNames, nearest, show, suggest } from '../validation/messages.js';
export { accept, isObject, type Options, readOptions } from '../validation/options.js';
export { checkId, checkKey, checkText, compareText, nameFault } from '../validation/text.js';
