import { Numeral } from '../text/json-value.js';
import type { FileCell } from './cell.js';
import { shiftPoint } from './numbers.js';

const PERCENT_SIGN = /\s?[%％]$/;

/** A number that a spreadsheet shows as a percentage. It holds 0.45 for 45%. */
export class Percentage extends Numeral {}

/** The 45 of `45%`. Undefined for a cell that is no percentage. */
export function percentOf(cell: FileCell): string | Numeral | undefined {
  if (cell instanceof Percentage) return new Numeral(shiftPoint(cell.text, 2));
  return typeof cell === 'string' && PERCENT_SIGN.test(cell) ? cell.replace(PERCENT_SIGN, '') : undefined;
}
