import { COOLDOWN_SUFFIX } from '../../model/field.js';
import type { Group } from '../../model/group.js';
import { findField } from '../../model/selection.js';
import type { Value } from '../../types/values.js';
import { checkVerb } from '../../update/next-value.js';
import { StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import { Column, type Row } from './column.js';

const MEANING = ['isFlag', 'isTime', 'isDerived', 'isExact', 'scale', 'rule', 'initial'] as const;

/** What all counters, or all matrices, of one definition share. */
export class RowLayout {
  readonly group: Group;
  readonly place: string;
  /** In declared order. */
  readonly columns: readonly Column[];
  /** Those that are not derived. */
  readonly writable: readonly Column[];
  /** The same, and those that hold the starts of their cooldowns. */
  readonly stored: readonly Column[];
  readonly #byName: ReadonlyMap<string, Column>;
  /** One for each place in a row. */
  readonly #all: readonly Column[];

  constructor(group: Group, place: string) {
    this.group = group;
    this.place = place;
    this.columns = Array.from(group.fields.declared.values(), (field, index) => new Column(field, index));
    this.writable = this.columns.filter(({ field }) => !field.isDerived);
    this.#byName = new Map(this.columns.map((column) => [column.field.name, column]));
    const starts: Column[] = [];
    for (const column of this.columns) {
      const { isDerived, sources, cooldown } = column.field;
      if (isDerived) column.parts = sources.map(({ name }) => this.find(name));
      if (cooldown) starts.push((column.cooldown = new Column(cooldown.starts, this.columns.length + starts.length)));
    }
    this.stored = [...this.writable, ...starts];
    this.#all = [...this.columns, ...starts];
  }

  /** By its present or a former name. */
  find(name: string): Column {
    return this.#byName.get(name) ?? this.find(findField(this.group, name, this.place, name).name);
  }

  /** As `find`, for the names that `writtenIn` gives. */
  findStored(name: string): Column {
    const owner = name.endsWith(COOLDOWN_SUFFIX) ? this.find(name.slice(0, -COOLDOWN_SUFFIX.length)) : undefined;
    return owner?.cooldown ?? this.find(name);
  }

  /** One column with its cooldown, or with no name all. */
  toReset(name: string | undefined): readonly Column[] {
    if (name === undefined) return this.stored;
    const column = this.find(name);
    checkVerb(column.field, 'reset', name);
    return column.cooldown === undefined ? [column] : [column, column.cooldown];
  }

  blankRow(): Row {
    return this.#all.map(() => undefined);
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
