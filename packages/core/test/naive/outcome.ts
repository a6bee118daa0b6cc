// How an answer of the product is compared with the oracle's.
import { byBytes } from './moments.js';

/** A refusal is compared by its code and its `retryAt`. Any other exception is a fault, and passes through. */
export function refusalOutcome(error) {
  if (error.name !== 'StatbookError' && error.constructor.name !== 'Refusal') throw error;
  return { refused: error.code, retryAt: error.retryAt };
}

export function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return refusalOutcome(error);
  }
}

export const byPath = (a, b) => byBytes(a.path, b.path);

/** JSON that leaves out what the manual does not promise: the order of keys and of changes. */
export function comparable(outcome) {
  return JSON.stringify(outcome, (key, value) => {
    if (key === 'changes') return value.toSorted((a, b) => byPath(a, b) || a.before - b.before || a.after - b.after);
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => byBytes(a, b)));
  });
}
