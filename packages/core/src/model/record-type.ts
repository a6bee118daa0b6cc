import type { Calendar } from '../periods/calendar.js';
import { ALL_TIME, parsePeriod, PERIOD_UNITS, type PeriodUnit } from '../periods/period.js';
import { unlessRefused } from '../validation/errors.js';
import { type Cell, formatPath, ROLL_UP } from './cell.js';
import { COOLDOWN_SUFFIX, type Field, type Unlock, withCooldowns } from './field.js';
import type { Group } from './group.js';
import type { Names } from './names.js';
import { select, type Selection } from './selection.js';

const MAX_PATHS_CACHED = 10_000;

/** The groups of one kind of subject, under the names that one program knows them by. */
export class RecordType {
  readonly name: string;
  readonly groups: Names<Group>;
  readonly calendar: Calendar;
  /** The shortest of its periods, and at most a day. */
  readonly shortestUnit: PeriodUnit;
  /** In the order in which they are tried. */
  readonly unlocks: Unlock[] = [];
  readonly #groupOfField = new Map<Field, Group>();
  readonly #selections = new Map<string, Selection>();

  /** @param shortestUnit Of a program's view, that of the whole type. */
  constructor(name: string, groups: Names<Group>, calendar: Calendar, shortestUnit?: PeriodUnit) {
    this.name = name;
    this.groups = groups;
    this.calendar = calendar;
    for (const group of groups.declared.values()) {
      for (const field of group.fields.declared.values()) this.#groupOfField.set(field, group);
    }
    const units = new Set(this.fields.flatMap(({ periods }) => periods)).add('day');
    this.shortestUnit = shortestUnit ?? PERIOD_UNITS.find((unit) => units.has(unit)) ?? 'day';
  }

  get fields(): Field[] {
    return [...this.#groupOfField.keys()];
  }

  /** The declared fields, and those that hold the starts of their cooldowns. */
  get storedFields(): Field[] {
    return withCooldowns(this.fields);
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

  /** The field of a path that names one value. Undefined for any other text, such as a path that has left the schema. */
  fieldAt(path: string): Field | undefined {
    return unlessRefused(() => this.select(path))?.cell?.field;
  }

  /** The cell of a path under which a save holds the start of a cooldown or a run of a streak. */
  findState(path: string): Cell | undefined {
    const at = path.lastIndexOf('@');
    const { cell, period } = (at > 0 && unlessRefused(() => this.select(path.slice(0, at)))) || {};
    if (cell === undefined || period !== ALL_TIME) return undefined;
    const { cooldown, streak } = cell.field;
    if (path.endsWith(COOLDOWN_SUFFIX)) return cell.isDerived ? undefined : cooldown?.starts.cell(cell.member);
    const end = path.slice(at + 1);
    return streak !== undefined && parsePeriod(end)?.unit === streak.every ? cell.inPeriod(end) : undefined;
  }

  /** The path by which this program knows a cell, or undefined if it never declared it. */
  pathOf({ field, member, period, path }: Cell): string | undefined {
    if (field.cooldownOf !== undefined) return this.pathOf(field.cooldownOf.cell(member))?.concat(COOLDOWN_SUFFIX);
    const group = this.#groupOfField.get(field);
    const name = group?.fields.nameOf(field);
    const memberName = group?.members === undefined || member === ROLL_UP ? member : group.members.nameOf(member);
    if (group === undefined || name === undefined || memberName === undefined) return undefined;
    const isRenamed = group.name !== field.group || name !== field.name || memberName !== member;
    return isRenamed ? formatPath(field.kind, group.name, name, memberName, period) : path;
  }
}
