// Numbers that arrive as text. They are read digit by digit, since a float would round them unseen.
import { StatbookError } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import type { Field } from './field.js';
import { toUnits } from './units.js';

const NUMERAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const PLAIN = /^-?\d+(?:\.\d+)?$/;
/** A float holds every number of this many digits. Arithmetic leaves its noise from the last of them on. */
const FLOAT_DIGITS = 15;
/** The most that an exact field can be declared with. */
const MAX_DECIMALS = 9;
/** The most that `toPrecision` takes. */
const MAX_PRECISION = 100;

/** A number as written, less its sign: its significant digits, times ten to a power. */
interface Digits {
  readonly digits: string;
  readonly power: number;
}

function digitsOf(numeral: string): Digits {
  const [, whole = '', fraction = '', exponent = '0'] = NUMERAL.exec(numeral) ?? [];
  const all = whole + fraction;
  let [start, end] = [0, all.length];
  while (all[start] === '0') start++;
  while (end > start && all[end - 1] === '0') end--;
  return { digits: all.slice(start, end), power: start === end ? 0 : Number(exponent) + whole.length - end };
}

/** Whether the nearest float prints as these digits, at its shortest or at their length, as `%.17g` prints it. */
function fitsFloat(numeral: string): boolean {
  if (numeral.length <= FLOAT_DIGITS && !/e/i.test(numeral)) return true;
  const value = Number(numeral);
  const { digits, power } = digitsOf(numeral);
  const isSame = (other: Digits): boolean => other.digits === digits && other.power === power;
  const precision = Math.min(Math.max(digits.length, 1), MAX_PRECISION);
  return isSame(digitsOf(String(value))) || isSame(digitsOf(value.toPrecision(precision)));
}

function tooManyDigits(numeral: string, path: string, isLarge: boolean): StatbookError {
  const message = `${show(path)} cannot hold every digit of ${show(numeral)}. Round it, or count in a larger unit.`;
  return new StatbookError(isLarge ? 'OUT_OF_RANGE' : 'BAD_VALUE', message, { path, actual: numeral });
}

export const isNumeral = (text: string): boolean => NUMERAL.test(text);

/** How many decimal places a number needs. */
export const decimalsOf = (numeral: string): number => Math.max(0, -digitsOf(numeral).power);

/** Whether a number is plain, fits its decimals, and has so few units that a float finds them. Nearly all in a file do. */
function isShort(numeral: string, decimals: number): boolean {
  const point = numeral.indexOf('.');
  const wholeLength = point < 0 ? numeral.length : point;
  return wholeLength + decimals < FLOAT_DIGITS && numeral.length - wholeLength <= decimals + 1 && PLAIN.test(numeral);
}

/** A number in a field's units, exactly, or a refusal. As in the library, float noise is forgiven. */
export function parseUnits(field: Field, numeral: string, path: string): number {
  if (!field.isExact || field.isFlag) return toUnits(field, Number(numeral), path);
  const decimals = field.options.decimals ?? 0;
  if (isShort(numeral, decimals)) return Math.round(Number(numeral) * field.scale) + 0;
  const { digits, power } = digitsOf(numeral);
  const zeros = power + decimals;
  // Both factors are exact wherever their product is a safe integer.
  const size = zeros >= 0 && isNumeral(numeral) ? Number(digits) * 10 ** zeros : NaN;
  if (Number.isSafeInteger(size)) return numeral.startsWith('-') ? 0 - size : size;
  const units = toUnits(field, Number(numeral), path);
  if (zeros >= 0 || !fitsFloat(numeral)) throw tooManyDigits(numeral, path, zeros >= 0);
  return units;
}

/** The library sees only the nearest float and forgives its noise, but a short number was meant as it stands. */
function checkTyped(field: Field, numeral: string, path: string): void {
  const decimals = field.options.decimals ?? 0;
  if (toUnits(field, Number(numeral), path) !== parseUnits(field, numeral, path))
    throw tooManyDigits(numeral, path, true);
  if (decimalsOf(numeral) <= decimals || digitsOf(numeral).digits.length >= FLOAT_DIGITS) return;
  const wanted = decimals === 0 ? 'a whole number' : `no digit past decimal place ${decimals}`;
  throw new StatbookError('BAD_VALUE', `${show(path)} takes ${wanted}, got ${numeral}.`, { path, actual: numeral });
}

/** Reads a number that a person typed, and refuses one that would lose a digit: as a float, or in its field. */
export function readNumber(text: string, path: string, field?: Field): number {
  if (!isNumeral(text)) {
    const message = `${show(path)} takes a number such as 1200 or -0.5, got ${show(text)}.`;
    throw new StatbookError('BAD_VALUE', message, { path, actual: text });
  }
  const value = Number(text);
  if (!fitsFloat(text))
    throw tooManyDigits(text, path, Math.abs(value) * (field?.scale ?? 1) >= Number.MAX_SAFE_INTEGER);
  if (field?.isExact && !field.isFlag) checkTyped(field, text, path);
  return value;
}

/**
 * Reads a number that a program sent, whose field is not known. It is refused if rounding would pass it off as another
 * that an exact field can take. Any other long number fits only a float or a threshold, and the rules see to that.
 */
export function readSentNumber(numeral: string, path: string): number {
  const value = Number(numeral);
  if (fitsFloat(numeral) || Math.abs(value) > Number.MAX_SAFE_INTEGER || decimalsOf(String(value)) > MAX_DECIMALS)
    return value;
  throw tooManyDigits(numeral, path, false);
}
