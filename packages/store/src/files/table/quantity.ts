import { Numeral } from '../text/json-value.js';
import type { FileCell } from './cell.js';
import { secondsOf } from './durations.js';
import { type Mark, provenMark, readingsOf, shiftPoint } from './numbers.js';
import { percentOf } from './percentages.js';

/** A number whose field is not known yet, under each decimal mark. A duration is in seconds, and 45% is 0.45. */
export interface Quantity extends Readonly<Record<Mark, string>> {
  readonly form: 'number' | 'percentage' | 'duration';
  /** The mark that it proves its column to use. */
  readonly mark: Mark | undefined;
}

export function quantityOf(cell: FileCell): Quantity | undefined {
  const seconds = secondsOf(cell);
  if (seconds !== undefined) return { form: 'duration', mark: undefined, '.': seconds, ',': seconds };
  const percent = percentOf(cell);
  const bare = percent ?? cell;
  if (typeof bare !== 'string' && !(bare instanceof Numeral)) return undefined;
  const readings = bare instanceof Numeral ? { '.': bare.text, ',': bare.text } : readingsOf(bare);
  const [point, comma] = [readings['.'] ?? readings[','], readings[','] ?? readings['.']];
  if (point === undefined || comma === undefined || !Number.isFinite(Number(point))) return undefined;
  const mark = provenMark(readings);
  return percent === undefined
    ? { form: 'number', mark, '.': point, ',': comma }
    : { form: 'percentage', mark, '.': shiftPoint(point, -2), ',': shiftPoint(comma, -2) };
}
