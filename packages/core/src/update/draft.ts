import type { Cell } from '../model/cell.js';
import type { Field } from '../model/field.js';
import { type Entry, isAskedFor, type Values, type WrittenCell } from '../model/values.js';

/** One cell's way through a draft. An absent entry is an unwritten cell. */
export interface Write {
  readonly cell: Cell;
  readonly before: Entry | undefined;
  after: Entry | undefined;
  /** True of a period that was written only because its all-time value was. */
  readonly isImplied: boolean;
}

// Most drafts hold a write or two, and searching so few costs less than making a Map.
const MAX_WRITES_SEARCHED = 8;

const differs = ({ before, after }: Write): boolean => before !== after;

/** Changes laid over values, which stay as they were. Drafts stack: an update over a transaction over a table. */
export class Draft implements Values {
  readonly #base: Values;
  #writes: Write[] = [];
  #byPath: Map<string, Write> | undefined;

  constructor(base: Values) {
    this.#base = base;
  }

  get(cell: Cell): Entry | undefined {
    const write = this.#find(cell);
    return write === undefined ? this.#base.get(cell) : write.after;
  }

  written(field: Field, period?: string, member?: string): WrittenCell[] {
    const cells = [...this.#base.written(field, period, member)].filter(([cell]) => this.#find(cell) === undefined);
    for (const { cell, after } of this.#writes) {
      if (after !== undefined && cell.field === field && isAskedFor(cell, period, member)) cells.push([cell, after]);
    }
    return cells;
  }

  hasMany(field: Field, period: string): boolean {
    return this.#base.hasMany(field, period);
  }

  /** A value that ends as it began keeps its entry, and so its place among ties. */
  put(cell: Cell, units: number | undefined, sequence: number, isImplied = false): void {
    const write = this.#find(cell) ?? this.#begin(cell, this.#base.get(cell), isImplied);
    write.after =
      units === undefined ? undefined : units === write.before?.units ? write.before : { units, reached: sequence };
  }

  /** Takes in the writes of a draft that was laid over this one. */
  merge(writes: readonly Write[]): void {
    for (const { cell, before, after, isImplied } of writes)
      (this.#find(cell) ?? this.#begin(cell, before, isImplied)).after = after;
  }

  /** Forgets the writes that ended as they began, so that such values keep their place among ties. */
  dropUnchanged(): void {
    for (const write of this.#writes) if (write.after?.units === write.before?.units) write.after = write.before;
  }

  /** The cells that differ from the base, in the order in which they were first written. */
  writes(): Write[] {
    return this.#writes.every(differs) ? this.#writes.slice() : this.#writes.filter(differs);
  }

  #find({ path }: Cell): Write | undefined {
    if (this.#byPath !== undefined) return this.#byPath.get(path);
    for (const write of this.#writes) if (write.cell.path === path) return write;
    return undefined;
  }

  #begin(cell: Cell, before: Entry | undefined, isImplied: boolean): Write {
    const write = { cell, before, after: before, isImplied };
    // Pushing onto an empty list would reserve room for seventeen.
    if (this.#writes.length === 0) this.#writes = [write];
    else this.#writes.push(write);
    this.#byPath?.set(cell.path, write);
    if (this.#writes.length > MAX_WRITES_SEARCHED)
      this.#byPath ??= new Map(this.#writes.map((held) => [held.cell.path, held]));
    return write;
  }
}
