import { LIMITS } from '@statbook/core/internal/validation';
import { badFile, pastLimit } from '../../io/faults.js';
import type { FileCell } from '../../table/cell.js';
import { fromSerial } from '../../table/dates.js';
import { durationFromDays } from '../../table/durations.js';
import type { GridRow } from '../../table/header.js';
import { Percentage } from '../../table/percentages.js';
import { Numeral } from '../../text/json-value.js';
import { isOversized } from '../../text/size.js';
import { type Attributes, readXml } from '../../text/xml.js';
import { restoreControls } from '../../text/xml-escapes.js';
import { RichText, type Sheet, type Workbook } from './workbook.js';

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
// A spreadsheet keeps 15 digits of a number.
const MIN_ROUNDED = 1e15;
const [MAX_CLOCK_DAYS, MAX_ELAPSED_DAYS] = [366, 40_000];
export const MAX_COLUMNS = 16_384;

/** The column of a reference such as `AB12`, from 0. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let index = 0; reference.charCodeAt(index) >= 0x41; index++)
    column = column * 26 + (reference.charCodeAt(index) & 31);
  return column - 1;
}

function cellOf(
  { strings, styles, dayOffset }: Workbook,
  { t: type = 'n', s = '0' }: Attributes,
  value: string,
): FileCell {
  const style = styles[Number(s)];
  if (type === 'b') return value === '1' || value === 'true';
  if (type !== 'n') {
    const text = type === 's' ? (strings[Number(value)] ?? '#REF!') : value;
    return style?.isLiteral === true ? text : text.trim();
  }
  const number = Number(value);
  if (!Number.isFinite(number)) return value;
  const format = style?.format;
  // A whole date may be shown as its time of day alone.
  if (
    (format === 'elapsed' && Math.abs(number) < MAX_ELAPSED_DAYS) ||
    (format === 'clock' && Math.abs(number) < MAX_CLOCK_DAYS)
  )
    return durationFromDays(number);
  if (format === 'date' || format === 'clock') return fromSerial(number + dayOffset, style?.hasMilliseconds ? 1 : 1000);
  if (format === 'percentage') return new Percentage(String(number));
  if (Math.abs(number) >= MIN_ROUNDED && NUMBER.test(value)) return new Numeral(value, true);
  // The file holds 17 digits, such as 1.1000000000000001 for 1.1.
  const shortest = String(number);
  return new Numeral(Number.isInteger(number) && number >= 0 ? shortest.padStart(style?.width ?? 0, '0') : shortest);
}

export async function* readSheet(workbook: Workbook, sheet: Sheet): AsyncGenerator<GridRow[]> {
  const { archive } = workbook;
  const name = `${archive.source.name} (${sheet.part})`;
  const rows: GridRow[] = [];
  const rich = new RichText();
  let [line, column, value, hasFormula] = [0, -1, undefined as string | undefined, false];
  let cells: FileCell[] = [];
  let cell: Attributes = {};

  const open = (element: string, attributes: Attributes): void => {
    if (element === 'row') [line, column, cells] = [Number(attributes['r']) || line + 1, -1, []];
    else if (element === 'c') {
      [cell, value, hasFormula] = [attributes, undefined, false];
      column = attributes['r'] === undefined ? column + 1 : columnOf(attributes['r']);
      if (!(column >= 0 && column < MAX_COLUMNS)) throw badFile(name, `row ${line} has a cell outside the sheet.`);
    } else rich.open(element);
  };
  const closeCell = (): void => {
    // A formula that no spreadsheet has worked out yet must not pass for an empty cell.
    const isUnworked = hasFormula && !value && cell['t'] !== 'str';
    if (!value && !isUnworked) return;
    if (isOversized(value ?? '')) throw pastLimit(`${name}, row ${line}`, LIMITS.textBytes, 'bytes in one cell');
    while (cells.length < column) cells.push('');
    cells[column] = value ? cellOf(workbook, cell, value) : '=(a formula with no saved result)';
  };
  const close = (element: string, text: string): void => {
    if (element === 'v') value = restoreControls(text);
    else if (element === 'c') closeCell();
    else if (element === 'is') value = rich.take();
    else if (element === 'f') hasFormula = true;
    else if (element !== 'row') rich.close(element, text);
    else if (cells.length > 0) rows.push({ line, cells });
  };
  yield* readXml(name, archive.read(sheet.part), { open, close }, rows);
}
