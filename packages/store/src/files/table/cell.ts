import { show } from '@statbook/core/internal/validation';
import { Numeral, type Scalar } from '../text/json-value.js';

/** What a file holds in one place: text as people typed it, a true number or truth value, nothing, or a JSON list. */
export type FileCell = Scalar | readonly Scalar[];

const NOTHING = /^\s*(?:|n\/?a|#n\/a|\\N|null|[-–—])\s*$/i;
const TRUE = /^\s*(?:1(?:[.,]0{1,2})?|true|t|yes|y|on|x|[✓✔✅])\s*$/i;
const FALSE = /^\s*(?:0(?:[.,]0+)?|false|f|no|n|off)\s*$/i;

// In English, and those that a lookup gives in the commonest other languages.
const SPREADSHEET_ERROR =
  /^(?:#(?:N\/A|NV|N\/[BD]|Н\/Д|NAME\?|GETTING_DATA|¡?(?:REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|ERROR|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|BEZUG|WERT|VALEUR|VALORE?)!)|Err:5\d\d)$/;
/** How a database's dump writes null. */
export const DUMPED_NULL = '\\N';

const MAX_SAFE_DIGITS = 15;
const ZERO = 0x30;

export function isList(cell: FileCell): cell is readonly Scalar[] {
  return Array.isArray(cell);
}

/** Whether a cell of a value column means "no value". */
export function isNothing(cell: FileCell): boolean {
  if (typeof cell !== 'string') return cell === null || (isList(cell) && cell.length === 0);
  const first = cell.charCodeAt(0);
  return !(first >= ZERO && first <= ZERO + 9) && NOTHING.test(cell);
}

export const isSpreadsheetError = (text: string): boolean => SPREADSHEET_ERROR.test(text);

export const isZero = (cell: FileCell): boolean => /^\s*0(?:[.,]0+)?\s*$/.test(textOf(cell));

/** The truth that a cell spells, if it spells one. */
export function truthOf(cell: FileCell): boolean | undefined {
  if (typeof cell === 'boolean') return cell;
  if (cell instanceof Numeral) return [false, true][Number(cell.text)];
  if (typeof cell !== 'string') return undefined;
  return TRUE.test(cell) ? true : FALSE.test(cell) ? false : undefined;
}

/** A cell as text. A whole number that a program wrote as `7.0` is `7`. */
export function textOf(cell: FileCell): string {
  if (typeof cell === 'string') return cell;
  if (cell instanceof Numeral) return cell.text.replace(/^(-?\d+)\.0+$/, '$1');
  return isList(cell) ? cell.map(textOf).join(', ') : String(cell ?? '');
}

export function showCell(cell: FileCell): string {
  return cell instanceof Numeral ? cell.text.slice(0, 40) : show(cell);
}

/** A run of digits as its number, and anything else as NaN. Most cells of most files take only this. */
export function plainWhole(cell: FileCell): number {
  const text = cell instanceof Numeral ? cell.text : cell;
  if (typeof text !== 'string' || text.length === 0 || text.length > MAX_SAFE_DIGITS) return NaN;
  let whole = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    whole = whole * 10 + digit;
  }
  return whole;
}

/** A cell's text as it can be typed in an option. */
export const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();
