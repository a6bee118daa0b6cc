import type { Group } from '../../model/group.js';
import { findField } from '../../model/selection.js';
import type { Value } from '../../types/values.js';
import { checkVerb } from '../../update/next-value.js';
import { StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import { Column, type Row } from './column.js';

const MEANING = ['isFlag', 'isExact', 'scale', 'rule', 'initial', 'ratio'] as const;

/** What all counters, or all matrices, of one definition share. */
export class RowLayout {
  readonly group: Group;
  readonly place: string;
  /** In declared order. */
  readonly columns: readonly Column[];
  /** Those that are no ratio. */
  readonly stored: readonly Column[];
  readonly #byName: ReadonlyMap<string, Column>;

  constructor(group: Group, place: string) {
    this.group = group;
    this.place = place;
    this.columns = Array.from(group.fields.declared.values(), (field, index) => new Column(field, index));
    this.stored = this.columns.filter(({ field }) => field.ratio === undefined);
    this.#byName = new Map(this.columns.map((column) => [column.field.name, column]));
    for (const column of this.columns) column.parts = column.field.ratio?.map(({ name }) => this.find(name));
  }

  /** By its present or a former name. */
  find(name: string): Column {
    return this.#byName.get(name) ?? this.find(findField(this.group, name, this.place, name).name);
  }

  /** One column, or with no name all. */
  toReset(name: string | undefined): readonly Column[] {
    if (name === undefined) return this.stored;
    checkVerb(this.find(name).field, 'reset', name);
    return [this.find(name)];
  }

  blankRow(): Row {
    return this.columns.map(() => undefined);
  }

  entries(row: Row | undefined): [name: string, value: Value][] {
    return this.columns.map((column) => [column.field.name, column.read(row)]);
  }

  writtenIn(row: Row | undefined): Record<string, Value> {
    const written = this.stored.filter((column) => column.isWrittenIn(row));
    return Object.fromEntries(written.map((column) => [column.field.name, column.read(row)]));
  }

  /** The column here that takes in a column of another definition. Their units must mean the same. */
  counterpartOf({ field: theirs }: Column): Column {
    const column = this.find(theirs.name);
    if (MEANING.every((aspect) => column.field[aspect] === theirs[aspect])) return column;
    const message = `${show(theirs.name)} cannot be merged: the two differ in its type, decimals, rule or initial value.`;
    throw new StatbookError('BAD_VALUE', message, { path: theirs.name });
  }
}
