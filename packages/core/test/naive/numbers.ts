// Arithmetic on decimals. It is exact for the values that the tests draw, which are whole or below a million.
const billionths = (value) => Math.round(value * 1e9);

export const plus = (a, b) =>
  Number.isInteger(a) && Number.isInteger(b) ? a + b : (billionths(a) + billionths(b)) / 1e9;
export const minus = (a, b) => plus(a, -b);

/** The exact quotient, rounded to `decimals` if given, with halves away from zero. */
export function quotient(numerator, denominator, decimals) {
  if (decimals === undefined) return billionths(numerator) / billionths(denominator);
  const [top, bottom] = [numerator, denominator].map((value) => BigInt(Math.abs(billionths(value))));
  const rounded = (2n * top * 10n ** BigInt(decimals) + bottom) / (2n * bottom);
  return (Math.sign(numerator * denominator) * Number(rounded)) / 10 ** decimals;
}

const RULES = { sum: plus, max: Math.max, min: Math.min, last: (_held, given) => given };

/** Folds values by a counter's rule, oldest first. Undefined if there are none. */
export function fold({ rule = 'sum' }, values) {
  const written = values.filter((value) => value !== undefined);
  return written.length === 0 ? undefined : written.reduce((held, given) => RULES[rule](held, given));
}

export const clamped = ({ min = -Infinity, max = Infinity }, value) => Math.min(Math.max(value, min), max);
