import type { Cell } from '../model/cell.js';
import type { Field } from '../model/field.js';
import type { Entry, Values, WrittenCell } from '../record/values.js';

/** One cell's way through a draft. An absent entry is an unwritten cell. */
export interface Write {
  readonly cell: Cell;
  readonly before: Entry | undefined;
  after: Entry | undefined;
  /** True of a period that was written only because its all-time value was. */
  readonly isImplied: boolean;
}

/** Changes laid over values, which stay as they were. Drafts stack: an update over a transaction over a table. */
export class Draft implements Values {
  readonly #base: Values;
  readonly #writes = new Map<string, Write>();

  constructor(base: Values) {
    this.#base = base;
  }

  get(cell: Cell): Entry | undefined {
    const write = this.#writes.get(cell.path);
    return write === undefined ? this.#base.get(cell) : write.after;
  }

  written(field: Field, period?: string): WrittenCell[] {
    const cells = [...this.#base.written(field, period)].filter(([{ path }]) => !this.#writes.has(path));
    for (const { cell, after } of this.#writes.values()) {
      if (after !== undefined && cell.field === field && (period === undefined || cell.period === period))
        cells.push([cell, after]);
    }
    return cells;
  }

  /** A value that ends as it began keeps its entry, and so its place among ties. */
  put(cell: Cell, units: number | undefined, moment: number, isImplied = false): void {
    const write = this.#writeOf(cell, isImplied);
    write.after =
      units === undefined ? undefined : units === write.before?.units ? write.before : { units, reached: moment };
  }

  /** Takes in the writes of a draft that was laid over this one. */
  absorb(writes: readonly Write[]): void {
    for (const { cell, before, after, isImplied } of writes) {
      const write = this.#writes.get(cell.path);
      if (write === undefined) this.#writes.set(cell.path, { cell, before, after, isImplied });
      else write.after = after;
    }
  }

  /** The cells that differ from the base, in the order in which they were first written. */
  writes(): Write[] {
    const writes: Write[] = [];
    for (const write of this.#writes.values()) if (write.before !== write.after) writes.push(write);
    return writes;
  }

  #writeOf(cell: Cell, isImplied: boolean): Write {
    let write = this.#writes.get(cell.path);
    if (write === undefined) {
      const before = this.#base.get(cell);
      this.#writes.set(cell.path, (write = { cell, before, after: before, isImplied }));
    }
    return write;
  }
}
