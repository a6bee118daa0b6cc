import type { Field } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { type FileCell, showCell } from '../../table/cell.js';
import { convertSeconds, durationUnitOf, secondsOf } from '../../table/durations.js';
import { shiftPoint } from '../../table/numbers.js';
import { percentOf } from '../../table/percentages.js';
import type { Row } from '../../table/table.js';
import type { Notes } from '../pass/notes.js';
import type { CellParser } from './cell-parser.js';

const DURATIONS = (list: string): string => `Read durations, in which two parts are minutes and seconds: ${list}.`;
const PERCENTAGES = (list: string): string => `Read percentages as fractions: ${list}.`;

/** Gives each cell of a column as a JSON-style number for its field: a duration or a percentage in the field's unit. */
export function numberReader(
  field: Field,
  column: string,
  parser: CellParser,
  notes: Notes,
): (cell: FileCell, row: Row) => string {
  const decimals = field.isExact ? (field.options.decimals ?? 0) : Infinity;
  const [unit, isInPercent] = [durationUnitOf(field.options.unit), field.options.unit?.trim() === '%'];
  let isNoted = false;
  return (cell, row) => {
    const seconds = secondsOf(cell);
    if (seconds !== undefined) {
      const amount = convertSeconds(seconds, unit, decimals);
      if (!isNoted)
        notes.addTo(
          'durations',
          column,
          `${showCell(cell)} in ${show(column)} is ${Number(amount)} ${unit}`,
          DURATIONS,
        );
      isNoted = true;
      return amount;
    }
    const percent = percentOf(cell);
    if (percent === undefined) return parser.numberOf(cell, column, row, decimals);
    const number = parser.numberOf(percent, column, row, isInPercent ? decimals : decimals - 2);
    if (isInPercent) return number;
    const fraction = shiftPoint(number, -2);
    if (!isNoted)
      notes.addTo('percentages', column, `${Number(number)}% in ${show(column)} is ${Number(fraction)}`, PERCENTAGES);
    isNoted = true;
    return fraction;
  };
}
