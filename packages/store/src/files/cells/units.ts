import { type Field, toUnits } from '@statbook/core/internal';

// Values pass between text and units digit by digit: with decimals, the largest ones do not survive as a float.

const PLAIN = /^(-?\d+)(?:\.(\d+))?$/;

/** A JSON-style number in a field's units, or the refusal that the rules give it. */
export function parseUnits(field: Field, numeral: string, path: string): number {
  if (field.scale > 1) {
    const decimals = field.options.decimals ?? 0;
    const [, whole, fraction = ''] = PLAIN.exec(numeral) ?? [];
    const units =
      whole === undefined || fraction.length > decimals ? NaN : Number(whole + fraction.padEnd(decimals, '0'));
    if (Number.isSafeInteger(units)) return units + 0;
  }
  return toUnits(field, Number(numeral), path);
}

/** Units as JSON would write their value, where `scale` units make 1. */
export function formatValue(units: number, isFlag: boolean, scale: number): string {
  if (isFlag) return String(units !== 0);
  if (scale === 1) return String(units);
  const decimals = Math.round(Math.log10(scale));
  const digits = String(Math.abs(units)).padStart(decimals + 1, '0');
  const fraction = digits.slice(-decimals).replace(/0+$/, '');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -decimals)}${fraction && `.${fraction}`}`;
}
