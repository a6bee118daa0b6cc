import type { Clock } from '../periods/calendar.js';
import { isExpired } from '../periods/clock.js';
import { ALL_TIME } from '../periods/period.js';
import { compareText } from '../validation/text.js';
import { type Cell, ROLL_UP } from './cell.js';
import type { Field } from './field.js';
import { ratioOf } from './ratio.js';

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
  /** The written cells of a field, roll-up included, in one period or else in all. In no particular order. */
  written(field: Field, period?: string): Iterable<WrittenCell>;
  /** Whether there are over `MANY_CELLS` of those in a period. A draft may answer for the values under it. */
  hasMany(field: Field, period: string): boolean;
}

/** Up to this many, a sum of floats is worked out from all of its members at each write. */
export const MANY_CELLS = 1000;

/** Values held in memory. */
export class MemoryValues implements Values {
  readonly #fields = new Map<Field, Map<string, WrittenCell>>();

  constructor(cells: Iterable<WrittenCell> = []) {
    for (const [cell, entry] of cells) this.put(cell, entry);
  }

  get(cell: Cell): Entry | undefined {
    return this.#fields.get(cell.field)?.get(cell.path)?.[1];
  }

  written(field: Field, period?: string): WrittenCell[] {
    return [...(this.#fields.get(field)?.values() ?? [])].filter(
      ([cell]) => period === undefined || cell.period === period,
    );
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
  const cells = fields.flatMap((field) => periods.flatMap((period) => writtenMembers(values, field, period)));
  return [...new Set(cells.map(([{ member }]) => member))].sort(compareText);
}

/** The numerator and denominator of a ratio's cell; none for any other. */
export function ratioCellsOf({ field, member, period }: Cell): Cell[] {
  return field.ratio?.map((part) => part.cell(member, period)) ?? [];
}

/** The units that an unwritten cell stands for in a threshold, or undefined where it meets none. */
export function baselineOf(cell: Cell): number | undefined {
  const { field, member, period } = cell;
  if (field.ratio !== undefined) {
    const [numerator = 0, denominator = 0] = ratioCellsOf(cell).map(unwrittenUnits);
    return ratioOf(field, numerator, denominator);
  }
  if (!field.hasBaseline) return undefined;
  // A period of a sum counts change, and a roll-up counts written cells, so neither starts from `initial`.
  return field.rule === 'sum' && (period !== ALL_TIME || member === ROLL_UP) ? 0 : field.initial;
}

/** The units that an unwritten cell reads as. */
export function unwrittenUnits(cell: Cell): number {
  return baselineOf(cell) ?? 0;
}

/** The units that a threshold sees, or undefined for a value that meets none. */
export function comparableUnits(values: Values, cell: Cell, clock: Clock): number | undefined {
  if (isExpired(cell.field, cell.period, clock)) return baselineOf(cell);
  const entry = values.get(cell);
  if (entry !== undefined) return entry.units;
  const baseline = baselineOf(cell);
  // A ratio also has no entry while its denominator is 0. Once a part is written, their `initial` no longer counts.
  return baseline === undefined || ratioCellsOf(cell).some((part) => values.get(part)) ? undefined : baseline;
}

export function readUnits(values: Values, cell: Cell, clock: Clock): number {
  return comparableUnits(values, cell, clock) ?? 0;
}
