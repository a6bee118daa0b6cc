import { StatbookError } from '@statbook/core';
import { type Field, show, toUnits } from '@statbook/core/internal';

const DECIMAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
/** Arithmetic leaves noise from this digit on. A number with fewer was meant as it stands. */
const FIRST_NOISY_DIGIT = 15;
const MOST_PRECISION = 100;

/** A number as written, less its sign: its significant digits, times ten to a power. */
interface Digits {
  readonly digits: string;
  readonly power: number;
}

function digitsOf(text: string): Digits {
  const [, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  const padded = (whole + fraction).replace(/^0+/, '');
  let end = padded.length;
  while (padded[end - 1] === '0') end--;
  const power = end === 0 ? 0 : Number(exponent) - fraction.length + padded.length - end;
  return { digits: padded.slice(0, end), power };
}

const isSame = (left: Digits, right: Digits): boolean => left.digits === right.digits && left.power === right.power;

export const isNumeral = (text: string): boolean => DECIMAL.test(text);

function tooManyDigits(text: string, place: string, isLarge: boolean): StatbookError {
  const message = `${show(place)} cannot hold every digit of ${show(text)}. Round it, or count in a larger unit.`;
  return new StatbookError(isLarge ? 'OUT_OF_RANGE' : 'BAD_VALUE', message, { path: place, actual: text });
}

/** The library forgives float noise and sees only the nearest float, so what was typed is checked against the field here. */
function checkFits(text: string, typed: Digits, field: Field, path: string): void {
  const decimals = field.options.decimals ?? 0;
  const units = toUnits(field, Number(text), path);
  if (-typed.power <= decimals) {
    if (!isSame(typed, digitsOf(`${units}e-${decimals}`))) throw tooManyDigits(text, path, true);
  } else if (typed.digits.length < FIRST_NOISY_DIGIT) {
    const wanted = decimals === 0 ? 'a whole number' : `no digit past decimal place ${decimals}`;
    throw new StatbookError('BAD_VALUE', `${show(path)} takes ${wanted}, got ${text}.`, { path, actual: text });
  }
}

/** Reads a number, and refuses one that would not keep every digit: as a float, or in the field that it is for. */
export function readNumber(text: string, path: string, field?: Field): number {
  if (!isNumeral(text)) {
    const message = `${show(path)} takes a number such as 1200 or -0.5, got ${show(text)}.`;
    throw new StatbookError('BAD_VALUE', message, { path, actual: text });
  }
  const value = Number(text);
  const typed = digitsOf(text);
  const precision = Math.min(Math.max(typed.digits.length, 1), MOST_PRECISION);
  if (!isSame(typed, digitsOf(String(value))) && !isSame(typed, digitsOf(value.toPrecision(precision))))
    throw tooManyDigits(text, path, Math.abs(value) * (field?.scale ?? 1) >= Number.MAX_SAFE_INTEGER);
  if (field?.isExact && !field.isFlag) checkFits(text, typed, field, path);
  return value;
}
