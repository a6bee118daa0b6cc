import type { Column, Row, WriteOptions } from '../common/column.js';

/** One counter with its name already looked up, for a hot loop. Each write gives the new value. */
export interface CounterHandle {
  get(): number;
  /** Adds an amount, by default 1. */
  add(amount?: number): number;
  submit(value: number): number;
  set(value: number, options?: WriteOptions): number;
}

export class RowHandle implements CounterHandle {
  readonly #row: Row;
  readonly #column: Column;

  constructor(row: Row, column: Column) {
    this.#row = row;
    this.#column = column;
  }

  get(): number {
    return this.#column.read(this.#row) as number;
  }

  add(amount = 1): number {
    return (
      this.#column.tryAdd(this.#row, amount) ??
      this.#put(this.#column.next(this.#row, 'add', amount, this.#column.field.name))
    );
  }

  submit(value: number): number {
    return this.#put(this.#column.next(this.#row, 'submit', value, this.#column.field.name));
  }

  set(value: number, options?: WriteOptions): number {
    return this.#put(this.#column.next(this.#row, 'set', value, this.#column.field.name, options?.force === true));
  }

  #put(units: number): number {
    const { index, field } = this.#column;
    this.#row[index] = units;
    return units / field.scale;
  }
}
