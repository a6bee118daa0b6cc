import { compiledOnce } from '../../schema/compile-standalone.js';
import type { CountersDefinition } from '../../types/schema.js';
import type { WriteVerb } from '../../update/next-value.js';
import { StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import { readEntries } from '../../validation/options.js';
import type { Column, Row, WriteOptions } from '../common/column.js';
import { INSPECT } from '../common/inspect.js';
import { RowLayout } from '../common/row-layout.js';
import { RowHandle } from './counter-handle.js';
import type { CounterName, CounterTimeInput, HandleOf } from './types.js';

const layoutOf = compiledOnce('counters', (group) => new RowLayout(group, 'these counters'));

/**
 * Named numbers that start at zero, each under its own rules.
 * These are all-time values: periods need a calendar, so they are kept only in a `StatRecord` or a book.
 *
 * @example
 * const stats = new Counters(counters({ kills: {}, bestLap: { rule: 'min' } }));
 * stats.add('kills'); // 1
 */
export class Counters<const D extends CountersDefinition = CountersDefinition> {
  readonly #definition: D;
  readonly #layout: RowLayout;
  /** Made on the first write, and never replaced, since handles hold it. */
  #row: Row | undefined;

  constructor(definition: D) {
    this.#definition = definition;
    this.#layout = layoutOf(definition);
  }

  /** The counters that `toJSON` described. Values are checked as a forced `set` is. */
  static fromJSON<const D extends CountersDefinition>(definition: D, json: unknown): Counters<D> {
    const loaded = new Counters(definition);
    for (const [name, value] of readEntries(json, 'counters')) {
      const column = loaded.#layout.findStored(name);
      if (column.parts === undefined)
        loaded.#ownRow()[column.index] = column.next(loaded.#row, 'set', value, name, true);
    }
    return loaded;
  }

  get(name: CounterName<D>): number {
    return this.#layout.find(name).read(this.#row) as number;
  }

  /** Adds an amount, by default 1, and gives the new value. */
  add(name: CounterName<D, 'add'>, amount = 1): number {
    const sum = this.#row && this.#layout.find(name).tryAdd(this.#row, amount);
    return sum ?? this.#write('add', name, amount, false);
  }

  /** Folds a value in by the counter's rule, and gives the value that stands. */
  submit<Name extends CounterName<D, 'submit'>>(name: Name, value: number | CounterTimeInput<D, Name>): number {
    return this.#write('submit', name, value, false);
  }

  set<Name extends CounterName<D, 'set'>>(
    name: Name,
    value: number | CounterTimeInput<D, Name>,
    options?: WriteOptions,
  ): number {
    return this.#write('set', name, value, options?.force === true);
  }

  /** Takes a counter back to unwritten, or with no name all of them. */
  reset(name?: CounterName<D, 'reset'>, options?: WriteOptions): void {
    const columns = this.#layout.toReset(name);
    for (const column of columns) column.checkReset(this.#row, column.field.name, options);
    if (this.#row !== undefined) for (const { index } of columns) this.#row[index] = undefined;
  }

  /** Tells a written 0 from no value yet. */
  isWritten(name: CounterName<D>): boolean {
    return this.#layout.find(name).isWrittenIn(this.#row);
  }

  /** Folds another's written values in by each rule, all or nothing. */
  merge(other: Counters<D>): this {
    if (!(other instanceof Counters))
      throw new StatbookError('BAD_VALUE', `"merge" takes Counters, got ${show(other)}.`);
    const merged = other.#layout.writable.flatMap((theirs) => {
      const units = theirs.heldIn(other.#row);
      if (units === undefined) return [];
      const column = this.#layout.counterpartOf(theirs);
      return [[column, column.merged(this.#row, units, column.field.name)] as const];
    });
    for (const [{ index }, units] of merged) this.#ownRow()[index] = units;
    return this;
  }

  /** Whether none of these is 0. With no names it covers every counter but ratios and levels, as do the next two. */
  allNonZero(...names: CounterName<D>[]): boolean {
    return this.zeros(...names).length === 0;
  }

  anyNonZero(...names: CounterName<D>[]): boolean {
    return this.#columns(names).some((column) => column.read(this.#row) !== 0);
  }

  /** The names that are still at 0. */
  zeros(...names: CounterName<D>[]): CounterName<D>[] {
    const zeros = this.#columns(names).filter((column) => column.read(this.#row) === 0);
    return zeros.map(({ field }) => field.name as CounterName<D>);
  }

  /** One counter with its name already looked up, for a hot loop. */
  handle<Name extends CounterName<D, 'set'>>(name: Name): HandleOf<D, Name> {
    const column = this.#layout.find(name);
    return new RowHandle(this.#ownRow(), column) as unknown as HandleOf<D, Name>;
  }

  /** Whether text is one of these counters. */
  isName(text: unknown): text is CounterName<D> {
    return this.#layout.group.fields.find(text as string) !== undefined;
  }

  clone(): Counters<D> {
    const copy = new Counters(this.#definition);
    copy.#row = this.#row?.slice();
    return copy;
  }

  /** The written values only, so that `fromJSON` can tell a 0 from no value yet. */
  toJSON(): Partial<Record<CounterName<D, 'set'>, number>> {
    return this.#layout.writtenIn(this.#row) as Partial<Record<CounterName<D, 'set'>, number>>;
  }

  /** Every counter with its value, in declared order. */
  [Symbol.iterator](): IterableIterator<[name: CounterName<D>, value: number]> {
    return (this.#layout.entries(this.#row) as [CounterName<D>, number][]).values();
  }

  [INSPECT](): object {
    return Object.fromEntries(this);
  }

  #columns(names: readonly string[]): readonly Column[] {
    return names.length === 0 ? this.#layout.writable : names.map((name) => this.#layout.find(name));
  }

  #ownRow(): Row {
    return (this.#row ??= this.#layout.blankRow());
  }

  #write(verb: WriteVerb, name: string, value: unknown, force: boolean): number {
    const column = this.#layout.find(name);
    const units = column.next(this.#row, verb, value, name, force);
    this.#ownRow()[column.index] = units;
    column.startCooldown(this.#row, verb);
    return units / column.field.scale;
  }
}
