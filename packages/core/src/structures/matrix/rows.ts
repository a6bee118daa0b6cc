import { foldAll } from '../../model/fold.js';
import { findMember } from '../../model/selection.js';
import { compareText } from '../../validation/text.js';
import type { Column, Row } from '../common/column.js';
import type { RowLayout } from '../common/row-layout.js';

/** The storage of one matrix: a packed row for each activity that has been written, and nothing for the rest. */
export class Rows {
  readonly layout: RowLayout;
  readonly #rows = new Map<string, Row>();
  /** For each property under the rule `last`, its written activities, oldest first. */
  #recency: Map<Column, Set<string>> | undefined;

  constructor(layout: RowLayout) {
    this.layout = layout;
  }

  /** The present name of an activity, or a refusal. */
  find(activity: string): string {
    return this.#rows.has(activity) ? activity : findMember(this.layout.group, activity, this.layout.place, activity);
  }

  get(activity: string): Row | undefined {
    return this.#rows.get(activity);
  }

  /** In declared order; of an open matrix, the written ones in UTF-8 order. */
  activities(): string[] {
    const { members } = this.layout.group;
    return members === undefined ? [...this.#rows.keys()].sort(compareText) : [...members.declared.keys()];
  }

  /** The written cells of a column, in the order in which they fold. */
  written(column: Column): [activity: string, units: number][] {
    // As in a record, a fixed order makes a sum of floats the same everywhere.
    const activities = column.field.isExact ? [...this.#rows.keys()] : [...this.#rows.keys()].sort(compareText);
    return Array.from(this.#recency?.get(column) ?? activities).flatMap((activity) => {
      const units = column.heldIn(this.#rows.get(activity));
      return units === undefined ? [] : [[activity, units]];
    });
  }

  /** A column rolled up, in units. Undefined if it is nowhere written. */
  total(column: Column): number | undefined {
    const units = this.written(column).map(([, held]) => held);
    return foldAll(column.field, units, `*.${column.field.name}`);
  }

  put(activity: string, column: Column, units: number): void {
    this.#ownRow(activity)[column.index] = units;
    if (column.field.rule === 'last') this.#markNewest(activity, column);
  }

  erase(activity: string, columns: readonly Column[]): void {
    const row = this.#rows.get(activity);
    if (row === undefined) return;
    for (const column of columns) {
      row[column.index] = undefined;
      this.#recency?.get(column)?.delete(activity);
    }
    if (row.every((units) => units === undefined)) this.#rows.delete(activity);
  }

  copyFrom(other: Rows): void {
    for (const [activity, row] of other.#rows) this.#rows.set(activity, row.slice());
    this.#recency =
      other.#recency && new Map(Array.from(other.#recency, ([column, order]) => [column, new Set(order)]));
  }

  #ownRow(activity: string): Row {
    let row = this.#rows.get(activity);
    if (row === undefined) this.#rows.set(activity, (row = this.layout.blankRow()));
    return row;
  }

  #markNewest(activity: string, column: Column): void {
    const order = this.#recency?.get(column) ?? new Set<string>();
    order.delete(activity);
    (this.#recency ??= new Map()).set(column, order.add(activity));
  }
}
