import type { Field } from './field.js';

// Within these, a float quotient is off by far less than its distance from a half, so it rounds as the exact one does.
const MAX_QUICK_QUOTIENT = 1e9;
const MIN_QUICK_DISTANCE = 1e-5;

/** The size of a value as it reads, as digits times a power of ten. */
function decimalOf(field: Field, units: number): [digits: bigint, power: number] {
  if (field.isExact) return [BigInt(Math.abs(units)), -(field.options.decimals ?? 0)];
  const [mantissa = '', exponent] = Math.abs(units).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  return [BigInt(digits), Number(exponent) - digits.length + 1];
}

function roundExactly(field: Field, numerator: number, denominator: number, decimals: number): number {
  const [top, bottom] = field.ratio ?? [field, field];
  const [[dividend, topPower], [divisor, bottomPower]] = [decimalOf(top, numerator), decimalOf(bottom, denominator)];
  const shift = topPower - bottomPower + decimals;
  const over = dividend * 10n ** BigInt(Math.max(shift, 0));
  const under = divisor * 10n ** BigInt(Math.max(-shift, 0));
  return Number(`${(2n * over + under) / (2n * under)}e-${decimals}`);
}

/** The quotient of a ratio's parts, given in units, before any rounding. */
export function quotientOf(field: Field, numerator: number, denominator: number): number {
  const [top, bottom] = field.ratio ?? [field, field];
  return (numerator * bottom.scale) / (denominator * top.scale);
}

/** A ratio from its parts in units, or undefined while it has no value. Halves round away from zero. */
export function ratioOf(field: Field, numerator: number, given: number): number | undefined {
  const denominator = given === 0 && field.options.whenZero === 'numerator' ? (field.ratio?.[1].scale ?? 1) : given;
  const quotient = quotientOf(field, numerator, denominator);
  if (!Number.isFinite(quotient)) return undefined;
  const { decimals } = field.options;
  // Adding 0 turns -0 into 0.
  if (decimals === undefined) return quotient + 0;
  const scaled = Math.abs(quotient) * 10 ** decimals;
  const isQuick = scaled < MAX_QUICK_QUOTIENT && Math.abs((scaled % 1) - 0.5) > MIN_QUICK_DISTANCE;
  const size = isQuick ? Math.round(scaled) / 10 ** decimals : roundExactly(field, numerator, denominator, decimals);
  return Math.sign(quotient) * size + 0;
}
