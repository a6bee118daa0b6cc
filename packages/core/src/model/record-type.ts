import type { Calendar } from '../periods/calendar.js';
import { type Cell, formatPath, ROLL_UP } from './cell.js';
import type { Field, Unlock } from './field.js';
import type { Group } from './group.js';
import type { Names } from './names.js';
import { select, type Selection } from './selection.js';

const MAX_PATHS_CACHED = 10_000;

/** The groups of one kind of subject, under the names that one program knows them by. */
export class RecordType {
  readonly name: string;
  readonly groups: Names<Group>;
  readonly calendar: Calendar;
  /** In the order in which they are tried. */
  readonly unlocks: Unlock[] = [];
  readonly #groupOfField = new Map<Field, Group>();
  readonly #selections = new Map<string, Selection>();

  constructor(name: string, groups: Names<Group>, calendar: Calendar) {
    this.name = name;
    this.groups = groups;
    this.calendar = calendar;
    for (const group of groups.declared.values()) {
      for (const field of group.fields.declared.values()) this.#groupOfField.set(field, group);
    }
  }

  get fields(): Field[] {
    return [...this.#groupOfField.keys()];
  }

  /** What a path names, or `UNKNOWN_NAME`. */
  select(path: string): Selection {
    let selection = this.#selections.get(path);
    if (selection === undefined) {
      if (this.#selections.size >= MAX_PATHS_CACHED) this.#selections.clear();
      this.#selections.set(path, (selection = select(this, path)));
    }
    return selection;
  }

  /** The path by which this program knows a cell, or undefined if it never declared it. */
  pathOf({ field, member, period, path }: Cell): string | undefined {
    const group = this.#groupOfField.get(field);
    const name = group?.fields.nameOf(field);
    const memberName = group?.members === undefined || member === ROLL_UP ? member : group.members.nameOf(member);
    if (group === undefined || name === undefined || memberName === undefined) return undefined;
    const isRenamed = group.name !== field.group || name !== field.name || memberName !== member;
    return isRenamed ? formatPath(field.kind, group.name, name, memberName, period) : path;
  }
}
