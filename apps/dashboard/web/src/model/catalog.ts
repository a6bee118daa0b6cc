import type { FlagOptions, RecordDefinition } from '@statbook/core';
import {
  type Described,
  entriesOf,
  type Field,
  formatPath,
  type Group,
  type RecordType,
  ROLL_UP,
  selectCell,
  SOLE_MEMBER,
} from '@statbook/core/internal/model';

/** One value of a record, and what people call it. */
export interface Measure {
  /** Without the period. */
  readonly path: string;
  readonly period: string;
  readonly title: string;
  readonly group: Group;
  readonly field: Field;
  readonly member: string;
  readonly isFlag: boolean;
}

export const fieldsOf = (group: Group): Field[] => [...group.fields.declared.values()];
export const fieldTitle = ({ options, name }: Field): string => options.label ?? name;
export const withPeriod = (path: string, period: string): string => (period === '' ? path : `${path}@${period}`);
export const pathOf = ({ kind, group, name }: Field, member: string): string =>
  formatPath(kind, group, name, member, '');

/** A path of a flag's unlock, in full. That of a matrix flag is a bare property, which its roll-up stands in for. */
export const unlockPath = ({ kind, name }: Group, path: string): string =>
  kind === 'matrix' ? `${name}.${ROLL_UP}.${path}` : path;

/** A record type with the labels and descriptions of its schema. */
export class Catalog {
  readonly type: RecordType;
  readonly name: string;
  readonly groups: readonly Group[];
  /** Every counter, roll-up and count of flags, in declared order. */
  readonly numbers: readonly Measure[];
  readonly #definition: RecordDefinition;
  /** Titles that more than one field has, which need their group's to tell them apart. */
  readonly #sharedTitles = new Set<string>();
  readonly #members = new Map<Group, Map<string, FlagOptions>>();

  constructor(type: RecordType, definition: RecordDefinition) {
    this.type = type;
    this.name = type.name;
    this.groups = [...type.groups.declared.values()];
    this.#definition = definition;
    for (const group of this.groups) {
      const declared = definition[group.name];
      const named =
        declared && ('flags' in declared ? declared.flags : 'activities' in declared && declared.activities);
      if (named && named !== 'open') this.#members.set(group, new Map(entriesOf<FlagOptions>(named)));
    }
    const titles = new Set<string>();
    for (const title of type.fields.map(fieldTitle)) (titles.has(title) ? this.#sharedTitles : titles).add(title);
    this.numbers = type.fields.map((field) =>
      this.describe(pathOf(field, field.kind === 'counter' ? SOLE_MEMBER : ROLL_UP)),
    );
  }

  groupsOf(kind: Group['kind']): Group[] {
    return this.groups.filter((group) => group.kind === kind);
  }

  groupOptions(group: Group): Described {
    return this.#definition[group.name] ?? {};
  }

  groupTitle(group: Group): string {
    return this.groupOptions(group).label ?? group.name.replace(/^[a-z](?=[a-z]*$)/, (first) => first.toUpperCase());
  }

  memberOptions(group: Group, member: string): FlagOptions {
    return this.#members.get(group)?.get(member) ?? {};
  }

  memberTitle(group: Group, member: string): string {
    return this.memberOptions(group, member).label ?? member;
  }

  /** Throws `UNKNOWN_NAME` or `BAD_VALUE` unless the path names one value. */
  describe(path: string): Measure {
    const { group, cell, period } = selectCell(this.type, path);
    const { field, member, isFlag } = cell;
    return { path: cell.path, period, title: this.#title(group, field, member), group, field, member, isFlag };
  }

  /** For paths that may name a preset, or something since removed, as those in a filter or a history may. */
  tryDescribe(path: string): Measure | undefined {
    try {
      return this.describe(path);
    } catch {
      return undefined;
    }
  }

  #title(group: Group, field: Field, member: string): string {
    if (group.kind === 'flags')
      return member === ROLL_UP ? `${this.groupTitle(group)} set` : this.memberTitle(group, member);
    const title = fieldTitle(field);
    if (group.kind === 'matrix' && member !== ROLL_UP) return `${this.memberTitle(group, member)} · ${title}`;
    return this.#sharedTitles.has(title) ? `${this.groupTitle(group)} · ${title}` : title;
  }
}

/** The numbers that the schema's author cared most about, going by what they asked to have kept. */
export function leading(numbers: readonly Measure[], count: number): Measure[] {
  const weight = ({ field }: Measure): number =>
    (field.periods.length > 0 ? 2 : 0) + (field.options.ranked && field.kind !== 'flags' ? 1 : 0);
  return numbers.toSorted((left, right) => weight(right) - weight(left)).slice(0, count);
}
