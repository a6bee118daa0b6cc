import type { CounterOptions } from '@statbook/core';
import { decimalsOf } from '@statbook/core/internal/validation';
import { type FileCell, isList, plainWhole, showCell, textOf, truthOf } from '../../table/cell.js';
import type { Mark } from '../../table/numbers.js';
import { type Quantity, quantityOf } from '../../table/quantity.js';
import { copyString } from '../../text/size.js';

/** A cell that keeps its column from being a counter. */
export interface OddCell {
  readonly text: string;
  /** For a message, with its place. */
  readonly shown: string;
  /** Whether it is a whole number past 2^53, as an id may be. */
  readonly isLong: boolean;
}

const MAX_DECIMALS = 9;
const MAX_ODD_CELLS = 4;
const MAX_ODD_LENGTH = 80;
const CLOCK = /^(?:[01]?\d|2[0-3]):\d\d(?::\d\d)?$/;

/** What the values of one column have in common. */
export class ColumnProfile {
  values = 0;
  /** Not those too long to count with. */
  numbers = 0;
  lists = 0;
  /** Of the numbers that are not 0. */
  readonly range = { min: Infinity, max: -Infinity };
  /** The first few different ones. */
  readonly odd: OddCell[] = [];
  readonly forms = new Set<Quantity['form']>();
  mark: Mark | undefined;
  /** Whether every duration could be a time of day. */
  isOnClock = true;
  #truths = 0;
  #trues = 0;
  #previous = NaN;
  /** How many numbers were one more than the one before, and how many one less. */
  readonly #steps = { up: 0, down: 0 };
  readonly #under = { '.': { decimals: 0, total: 0 }, ',': { decimals: 0, total: 0 } };

  add(cell: FileCell, place: () => string): void {
    this.values++;
    const truth = this.#truths === this.values - 1 ? truthOf(cell) : undefined;
    if (truth !== undefined) [this.#truths, this.#trues] = [this.#truths + 1, this.#trues + Number(truth)];
    const whole = plainWhole(cell);
    if (!Number.isNaN(whole)) {
      this.#addNumber(whole);
      this.#under['.'].total += whole;
      this.#under[','].total += whole;
      return;
    }
    const quantity = quantityOf(cell);
    const isLong =
      quantity !== undefined && /^-?\d+$/.test(quantity['.']) && !Number.isSafeInteger(Number(quantity['.']));
    if (quantity === undefined || isLong) this.#addOdd(cell, place, isLong);
    if (quantity === undefined) return;
    if (!isLong) this.#addNumber(Number(quantity['.']));
    this.forms.add(quantity.form);
    this.mark ??= quantity.mark;
    if (quantity.form === 'duration') this.isOnClock &&= CLOCK.test(textOf(cell));
    for (const mark of ['.', ','] as const) {
      const under = this.#under[mark];
      under.decimals = Math.max(under.decimals, decimalsOf(quantity[mark]));
      under.total += Math.abs(Number(quantity[mark]));
    }
  }

  /** `truths` has a word such as "yes", `bits` has both 0 and 1 and no more, and `constant` only one of the two. */
  get kind(): 'empty' | 'truths' | 'bits' | 'constant' | 'numbers' | 'text' {
    if (this.values === 0) return 'empty';
    if (this.#truths < this.values) return this.numbers === this.values ? 'numbers' : 'text';
    if (this.numbers < this.values) return 'truths';
    return this.#trues === 0 || this.#trues === this.values ? 'constant' : 'bits';
  }

  /** Whether the numbers count the rows, though they may start again on each page. */
  get isSerial(): boolean {
    return this.#steps.up * 2 >= this.numbers;
  }

  /** Whether the numbers count down, as the years of a table with the newest first do. */
  get isFalling(): boolean {
    return this.#steps.down > 2 * this.#steps.up;
  }

  get hasFractions(): boolean {
    return this.#under[this.mark ?? '.'].decimals > 0;
  }

  /** The options under which the values, and their sum, are held exactly if they can be. */
  optionsUnder(mark: Mark | undefined): CounterOptions {
    // With no mark known, room for either reading leaves the choice to the import, which refuses to guess.
    const readings = mark === undefined ? Object.values(this.#under) : [this.#under[mark]];
    const isAmbiguous = readings.some(({ total }) => total !== readings[0]?.total);
    const decimals = Math.max(isAmbiguous ? 3 : 0, ...readings.map((reading) => reading.decimals));
    const fits =
      decimals <= MAX_DECIMALS && readings.every(({ total }) => total * 10 ** decimals <= Number.MAX_SAFE_INTEGER);
    return {
      ...(!fits ? { type: 'float' } : decimals > 0 ? { decimals } : {}),
      ...(this.forms.has('duration') && { unit: 's' }),
    };
  }

  #addNumber(number: number): void {
    const { range } = this;
    this.numbers++;
    if (number === this.#previous + 1) this.#steps.up++;
    if (number === this.#previous - 1) this.#steps.down++;
    this.#previous = number;
    if (number === 0) return;
    if (number < range.min) range.min = number;
    if (number > range.max) range.max = number;
  }

  #addOdd(cell: FileCell, place: () => string, isLong: boolean): void {
    if (isList(cell)) this.lists++;
    if (this.odd.length === MAX_ODD_CELLS) return;
    const text = textOf(cell).slice(0, MAX_ODD_LENGTH);
    if (this.odd.every((odd) => odd.text !== text))
      this.odd.push({ text: copyString(text), shown: `${showCell(cell)} on ${place()}`, isLong });
  }

  /** Whether `odd` has them all, each whole. */
  get hasFewOdd(): boolean {
    return this.odd.length < MAX_ODD_CELLS && this.odd.every(({ text }) => text.length < MAX_ODD_LENGTH);
  }
}
