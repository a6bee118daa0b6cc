import type { CounterOptions } from '@statbook/core';
import { decimalsOf } from '@statbook/core/internal/validation';
import { type FileCell, plainWhole, showCell, truthOf } from '../table/cell.js';
import { type Mark, provenMark, readingsOf } from '../table/numbers.js';
import { Numeral } from '../text/json-value.js';

const MAX_DECIMALS = 9;

/** What the values of one column have in common. */
export class ColumnProfile {
  #values = 0;
  #truths = 0;
  #numbers = 0;
  /** Whether it holds a whole number too long to count with, as an id is. */
  #hasLongWhole = false;
  /** The first value that is no number, and where it is. */
  #text: string | undefined;
  mark: Mark | undefined;
  readonly #under = { '.': { decimals: 0, total: 0 }, ',': { decimals: 0, total: 0 } };

  add(cell: FileCell, place: () => string): void {
    this.#values++;
    if (this.#truths === this.#values - 1 && truthOf(cell) !== undefined) this.#truths++;
    const whole = plainWhole(cell);
    if (!Number.isNaN(whole)) {
      this.#numbers++;
      this.#under['.'].total += whole;
      this.#under[','].total += whole;
      return;
    }
    const readings =
      cell instanceof Numeral ? { '.': cell.text, ',': cell.text } : readingsOf(typeof cell === 'string' ? cell : '');
    const [point, comma] = [readings['.'] ?? readings[','], readings[','] ?? readings['.']];
    if (point === undefined || comma === undefined || !Number.isFinite(Number(point))) {
      this.#text ??= `${showCell(cell)} on ${place()}`;
      return;
    }
    this.#numbers++;
    this.mark ??= provenMark(readings);
    this.#hasLongWhole ||= /^\d+$/.test(point) && !Number.isSafeInteger(Number(point));
    for (const [under, number] of [
      [this.#under['.'], point],
      [this.#under[','], comma],
    ] as const) {
      under.decimals = Math.max(under.decimals, decimalsOf(number));
      under.total += Math.abs(Number(number));
    }
  }

  get kind(): 'flag' | 'number' | 'text' {
    if (this.#truths === this.#values) return this.#values === 0 ? 'text' : 'flag';
    return this.#numbers === this.#values && !this.#hasLongWhole ? 'number' : 'text';
  }

  /** The text that keeps a column of mostly numbers from being a counter. */
  get stray(): string | undefined {
    return this.kind === 'text' && this.#numbers * 2 >= this.#values ? this.#text : undefined;
  }

  /** The options under which the values, and their sum, are held exactly if they can be. */
  optionsUnder(mark: Mark | undefined): CounterOptions {
    // With no mark known, room for either reading leaves the choice to the import, which refuses to guess.
    const readings = mark === undefined ? Object.values(this.#under) : [this.#under[mark]];
    const isAmbiguous = readings.some(({ total }) => total !== readings[0]?.total);
    const decimals = Math.max(isAmbiguous ? 3 : 0, ...readings.map((reading) => reading.decimals));
    const fits =
      decimals <= MAX_DECIMALS && readings.every(({ total }) => total * 10 ** decimals <= Number.MAX_SAFE_INTEGER);
    return !fits ? { type: 'float' } : decimals > 0 ? { decimals } : {};
  }
}
