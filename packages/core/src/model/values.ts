import { isWindow, isWithin, lengthOf, periodsIn } from '../periods/window.js';
import { compareText } from '../validation/text.js';
import type { Cell } from './cell.js';
import type { Field } from './field.js';

/** A written value. */
export interface Entry {
  readonly units: number;
  /** When it became this value, in microseconds. Ties are listed in this order. */
  readonly reached: number;
}

export type WrittenCell = readonly [Cell, Entry];

/** The written values of one subject, wherever they are kept. */
export interface Values {
  get(cell: Cell): Entry | undefined;
  /**
   * The written cells of a field, in no particular order.
   * @param period One period, or a window of them. Default: all.
   * @param member Default: all, and the roll-up.
   */
  written(field: Field, period?: string, member?: string): Iterable<WrittenCell>;
  /** Whether there are over `MANY_CELLS` of those in a period. A draft may answer for the values under it. */
  hasMany(field: Field, period: string): boolean;
}

/** Up to this many, a sum of floats is worked out from all of its members at each write. */
export const MANY_CELLS = 1000;
/** About how many cells can be passed over in the time that it takes to name and look up one. */
const LOOK_UP_COST = 20;

/** Whether a cell is among those that `Values.written` is asked for. */
export function isAskedFor(cell: Cell, period: string | undefined, member: string | undefined): boolean {
  return (member === undefined || cell.member === member) && (period === undefined || isWithin(cell.period, period));
}

/** Values held in memory. */
export class MemoryValues implements Values {
  readonly #fields = new Map<Field, Map<string, WrittenCell>>();

  constructor(cells: Iterable<WrittenCell> = []) {
    for (const [cell, entry] of cells) this.put(cell, entry);
  }

  get(cell: Cell): Entry | undefined {
    return this.#fields.get(cell.field)?.get(cell.path)?.[1];
  }

  written(field: Field, period?: string, member?: string): WrittenCell[] {
    const cells = this.#fields.get(field);
    if (cells === undefined) return [];
    const isFewer =
      member !== undefined && period !== undefined && isWindow(period) && lengthOf(period) * LOOK_UP_COST < cells.size;
    if (!isFewer) return [...cells.values()].filter(([cell]) => isAskedFor(cell, period, member));
    return periodsIn(period)
      .map((name) => cells.get(field.cell(member, name).path))
      .filter((cell) => cell !== undefined);
  }

  hasMany(field: Field, period: string): boolean {
    let count = 0;
    for (const [cell] of this.#fields.get(field)?.values() ?? [])
      if (cell.period === period && ++count > MANY_CELLS) return true;
    return false;
  }

  /** With no entry, the cell goes back to unwritten. */
  put(cell: Cell, entry: Entry | undefined): void {
    let cells = this.#fields.get(cell.field);
    if (cells === undefined) this.#fields.set(cell.field, (cells = new Map<string, WrittenCell>()));
    if (entry === undefined) cells.delete(cell.path);
    else cells.set(cell.path, [cell, entry]);
  }

  *[Symbol.iterator](): Generator<WrittenCell> {
    for (const cells of this.#fields.values()) yield* cells.values();
  }
}

/** The written activities or flags of a field in one period. */
export function writtenMembers(values: Values, field: Field, period: string): WrittenCell[] {
  return [...values.written(field, period)].filter(([{ member }]) => field.hasMember(member));
}

/** The open activities or flags that a subject has in any of some fields and periods, in UTF-8 order. */
export function writtenNames(values: Values, fields: readonly Field[], periods: readonly string[]): string[] {
  // A streak can outlive the values that it came from.
  const cells = fields
    .filter(({ isDerived }) => !isDerived)
    .flatMap((field) => periods.flatMap((period) => writtenMembers(values, field, period)));
  return [...new Set(cells.map(([{ member }]) => member))].sort(compareText);
}
