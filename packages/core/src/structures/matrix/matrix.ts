import { ROLL_UP } from '../../model/cell.js';
import { compiledOnce } from '../../schema/compile-standalone.js';
import type { MatrixDefinition } from '../../types/schema.js';
import type { Value } from '../../types/values.js';
import type { WriteVerb } from '../../update/next-value.js';
import { passes, StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import { readEntries } from '../../validation/options.js';
import type { Row, WriteOptions } from '../common/column.js';
import { INSPECT } from '../common/inspect.js';
import { RowLayout } from '../common/row-layout.js';
import { Rows } from './rows.js';
import type { ActivityName, CellTimeInput, CellValue, MatrixRow, PropertyName } from './types.js';

const layoutOf = compiledOnce('matrix', (group) => new RowLayout(group, 'this matrix'));

/**
 * The same properties for each of several activities, every cell starting at zero.
 * These are all-time values. Periods, streaks and unlocks work only in a `StatRecord` or a book.
 *
 * @example
 * const games = new Matrix(matrix({ activities: ['maze', 'pinball'], properties: { best: { rule: 'max' } } }));
 * games.submit('maze', 'best', 9100);
 * games.total('best'); // 9100
 */
export class Matrix<const D extends MatrixDefinition = MatrixDefinition> {
  readonly #definition: D;
  readonly #layout: RowLayout;
  readonly #rows: Rows;

  constructor(definition: D) {
    this.#definition = definition;
    this.#layout = layoutOf(definition);
    this.#rows = new Rows(this.#layout);
  }

  /** The matrix that `toJSON` described. Values are checked as a forced `set` is. */
  static fromJSON<const D extends MatrixDefinition>(definition: D, json: unknown): Matrix<D> {
    const loaded = new Matrix(definition);
    const rows = loaded.#rows;
    for (const [given, row] of readEntries(json, 'a matrix')) {
      const activity = rows.find(given);
      for (const [property, value] of readEntries(row, activity)) {
        const column = loaded.#layout.findStored(property);
        if (column.parts !== undefined) continue;
        rows.put(activity, column, column.next(rows.get(activity), 'set', value, `${activity}.${property}`, true));
      }
    }
    return loaded;
  }

  get<Property extends PropertyName<D>>(activity: ActivityName<D>, property: Property): CellValue<D, Property> {
    return this.#layout.find(property).read(this.#rowOf(activity)) as CellValue<D, Property>;
  }

  /** Adds an amount, by default 1, and gives the new value. */
  add(activity: ActivityName<D>, property: PropertyName<D, 'add'>, amount = 1): number {
    const row = this.#rows.get(activity);
    const sum = row && this.#layout.find(property).tryAdd(row, amount);
    return sum ?? this.#write('add', activity, property, amount, false);
  }

  /** Folds a value in by the property's rule, and gives the value that stands. */
  submit<Property extends PropertyName<D, 'submit'>>(
    activity: ActivityName<D>,
    property: Property,
    value: number | CellTimeInput<D, Property>,
  ): number {
    return this.#write('submit', activity, property, value, false);
  }

  set<Property extends PropertyName<D, 'set'>>(
    activity: ActivityName<D>,
    property: Property,
    value: CellValue<D, Property> | CellTimeInput<D, Property>,
    options?: WriteOptions,
  ): CellValue<D, Property> {
    this.#write('set', activity, property, value, options?.force === true);
    return this.#layout.find(property).read(this.#rowOf(activity)) as CellValue<D, Property>;
  }

  /** Takes cells back to unwritten. Leaving out the activity or the property means all of them. */
  reset(activity?: ActivityName<D>, property?: PropertyName<D, 'reset'>, options?: WriteOptions): void {
    const rows = this.#rows;
    const activities = activity === undefined ? rows.activities() : [rows.find(activity)];
    const columns = this.#layout.toReset(property);
    const written = activities.filter((name) => rows.get(name) !== undefined);
    for (const name of written) {
      for (const column of columns) column.checkReset(rows.get(name), `${name}.${column.field.name}`, options);
    }
    for (const name of written) rows.erase(name, columns);
  }

  /** Tells a written 0 from no value yet. */
  isWritten(activity: ActivityName<D>, property: PropertyName<D>): boolean {
    return this.#layout.find(property).isWrittenIn(this.#rowOf(activity));
  }

  /** Every property of one activity. */
  row(activity: ActivityName<D>): MatrixRow<D> {
    return Object.fromEntries(this.#layout.entries(this.#rowOf(activity))) as MatrixRow<D>;
  }

  /** One property of every activity. An open matrix has the activities that have been written. */
  column<Property extends PropertyName<D>>(property: Property): Record<ActivityName<D>, CellValue<D, Property>> {
    const column = this.#layout.find(property);
    const cells = this.#rows.activities().map((name) => [name, column.read(this.#rows.get(name))]);
    return Object.fromEntries(cells) as Record<ActivityName<D>, CellValue<D, Property>>;
  }

  /** The written cells of a property rolled up by its rule: of `last` the newest, of a flag a count. */
  total(property: PropertyName<D>): number {
    const column = this.#layout.find(property);
    return (column.derive((part) => this.#rows.total(part), ROLL_UP) ?? 0) / column.field.scale;
  }

  /** Folds another's written values in by each rule, all or nothing. A flag that is set in either stays set. */
  merge(other: Matrix<D>): this {
    if (!(other instanceof Matrix)) throw new StatbookError('BAD_VALUE', `"merge" takes a Matrix, got ${show(other)}.`);
    const rows = this.#rows;
    const merged = other.#layout.writable.flatMap((theirs) =>
      other.#rows.written(theirs).map(([name, units]) => {
        const [activity, column] = [rows.find(name), this.#layout.counterpartOf(theirs)];
        return [activity, column, column.merged(rows.get(activity), units, `${name}.${column.field.name}`)] as const;
      }),
    );
    for (const [activity, column, units] of merged) rows.put(activity, column, units);
    return this;
  }

  /** Whether text is an activity. Of an open matrix, any well-formed name is. */
  isName(text: unknown): text is ActivityName<D> {
    return typeof text === 'string' && passes(() => this.#rows.find(text));
  }

  isProperty(text: unknown): text is PropertyName<D> {
    return this.#layout.group.fields.find(text as string) !== undefined;
  }

  clone(): Matrix<D> {
    const copy = new Matrix(this.#definition);
    copy.#rows.copyFrom(this.#rows);
    return copy;
  }

  /** The written cells only, so that `fromJSON` can tell a 0 from no value yet. */
  toJSON(): Record<string, Record<string, Value>> {
    const written = this.#rows.activities().filter((name) => this.#rows.get(name) !== undefined);
    return Object.fromEntries(written.map((name) => [name, this.#layout.writtenIn(this.#rows.get(name))]));
  }

  /** Each activity with its row, in declared order. */
  *[Symbol.iterator](): IterableIterator<[activity: ActivityName<D>, row: MatrixRow<D>]> {
    for (const activity of this.#rows.activities() as ActivityName<D>[]) yield [activity, this.row(activity)];
  }

  [INSPECT](): object {
    return Object.fromEntries(this);
  }

  #rowOf(activity: string): Row | undefined {
    return this.#rows.get(activity) ?? this.#rows.get(this.#rows.find(activity));
  }

  #write(verb: WriteVerb, given: string, property: string, value: unknown, force: boolean): number {
    const activity = this.#rows.find(given);
    const column = this.#layout.find(property);
    const units = column.next(this.#rows.get(activity), verb, value, `${activity}.${property}`, force);
    this.#rows.put(activity, column, units);
    column.startCooldown(this.#rows.get(activity), verb);
    return units / column.field.scale;
  }
}
