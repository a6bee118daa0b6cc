import type { Caption } from './captions.js';

/**
 * The numbers of a row, four entries each: the slot of its column, its value under a decimal point and under a
 * decimal comma, and the decimals that it was printed with. A column that goes to a sum has an even slot.
 */
export type Figures = readonly number[];

export const STRIDE = 4;
/** The share of a sum that adding floats may have lost. */
const NOISE = 1e-12;

export const slotOf = (column: number, isSum: boolean): number => 2 * column + Number(!isSum);

export const columnAt = (slot: number): number => slot >> 1;

export const isSumSlot = (slot: number): boolean => slot % 2 === 0;

export const hasSums = (figures: Figures): boolean =>
  figures.some((slot, index) => index % STRIDE === 0 && isSumSlot(slot));

/** The values that some rows have in each slot, under a decimal point. */
export function valuesBySlot(rows: readonly Figures[]): Map<number, number[]> {
  const values = new Map<number, number[]>();
  for (const figures of rows) {
    for (let index = 0; index < figures.length; index += STRIDE) {
      const [slot = 0, value = 0] = figures.slice(index, index + 2);
      if (values.get(slot)?.push(value) === undefined) values.set(slot, [value]);
    }
  }
  return values;
}

interface Column {
  readonly sum: number;
  /** How many rows have a value in it, and how many rows there are. */
  readonly counts: readonly [filled: number, all: number];
}

function relationOf(stated: number, decimals: number, { sum, counts }: Column): { isTotal: boolean; isMean: boolean } {
  const halfDigit = 0.5 * 10 ** -decimals;
  const isWithin = (slack: number, worked: number): boolean =>
    Math.abs(stated - worked) <= slack + NOISE * (1 + Math.abs(worked));
  return {
    // Each part of a total with decimals may have been rounded.
    isTotal: isWithin(decimals === 0 ? 0 : halfDigit * Math.sqrt(2 * counts[0] + 1), sum),
    isMean: counts[0] > 0 && counts.some((count) => isWithin(halfDigit, sum / count)),
  };
}

/** The running sums of some rows, three entries to a slot: under each decimal mark, and how many rows had a value. */
export class Sums {
  rows: number;
  readonly #entries: number[];

  constructor(entries: number[] = [], rows = 0) {
    this.#entries = entries;
    this.rows = rows;
  }

  static of(rows: readonly Figures[]): Sums {
    return rows.reduce((sums, figures) => sums.add(figures), new Sums());
  }

  add(figures: Figures): this {
    const entries = this.#entries;
    this.rows++;
    for (let index = 0; index < figures.length; index += STRIDE) {
      const at = 3 * (figures[index] as number);
      while (entries.length <= at) entries.push(0, 0, 0);
      (entries[at] as number) += figures[index + 1] as number;
      (entries[at + 1] as number) += figures[index + 2] as number;
      (entries[at + 2] as number)++;
    }
    return this;
  }

  minus(other: Sums): Sums {
    return new Sums(
      this.#entries.map((entry, index) => entry - (other.#entries[index] ?? 0)),
      this.rows - other.rows,
    );
  }

  copy(): Sums {
    return new Sums([...this.#entries], this.rows);
  }

  /**
   * How many of a row's numbers agree with these rows, or 0 unless most of those that go to sums do.
   * A row of totals may give a mean here and there, as of ages. If it has no number that goes to a sum, any other will do.
   */
  agreement(figures: Figures, kind: Caption['kind']): number {
    if (kind === 'statistic') return 0;
    const onlySums = hasSums(figures);
    let [compared, totals, means] = [0, 0, 0];
    for (let index = 0; index < figures.length; index += STRIDE) {
      const [slot = 0, point = 0, comma = 0, decimals = 0] = figures.slice(index, index + STRIDE);
      const [pointSum = 0, commaSum = 0, filled = 0] = this.#entries.slice(3 * slot, 3 * slot + 3);
      // Zeros agree too easily, and a column that only the total fills says nothing.
      if ((onlySums && !isSumSlot(slot)) || filled === 0 || (point === 0 && pointSum === 0)) continue;
      const relate = (stated: number, sum: number): ReturnType<typeof relationOf> =>
        relationOf(stated, point !== comma && Number.isInteger(stated) ? 0 : decimals, {
          sum,
          counts: [filled, this.rows],
        });
      const relations = [relate(point, pointSum), relate(comma, commaSum)];
      compared++;
      if (kind !== 'mean' && relations.some(({ isTotal }) => isTotal)) totals++;
      // A game against a club called TOT is often the mean of two others, in a small count.
      else if (relations.some(({ isMean }) => isMean) && (kind !== 'code' || decimals > 0)) means++;
    }
    if (kind !== 'mean' && totals === 0) return 0;
    return (totals + means) * 2 > compared || (!onlySums && kind === 'total') ? totals + means : 0;
  }
}
