import type { WriteVerb } from '../../update/next-value.js';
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
    return this.#column.tryAdd(this.#row, amount) ?? this.#write('add', amount);
  }

  submit(value: number): number {
    return this.#write('submit', value);
  }

  set(value: number, options?: WriteOptions): number {
    return this.#write('set', value, options?.force === true);
  }

  #write(verb: WriteVerb, value: unknown, force = false): number {
    const { index, field } = this.#column;
    const units = this.#column.next(this.#row, verb, value, field.name, force);
    this.#row[index] = units;
    this.#column.startCooldown(this.#row, verb);
    return units / field.scale;
  }
}
