import { ALL_TIME } from '../periods/period.js';
import { parsePeriodSpec } from '../periods/period-spec.js';
import { StatbookError } from '../validation/errors.js';
import { badPath, show, unknownName } from '../validation/messages.js';
import { nameFault, RESERVED } from '../validation/text.js';
import { type Cell, ROLL_UP, SOLE_MEMBER } from './cell.js';
import { checkWindowLength } from './check-window.js';
import type { Field } from './field.js';
import type { Group } from './group.js';
import type { RecordType } from './record-type.js';

/** The suffix `@*`: the all-time value and every period. */
export const EVERY_PERIOD = '*';

/** What a path names: some members of some fields, in a period. */
export interface Selection {
  readonly path: string;
  readonly kind: 'cell' | 'rollUp' | 'preset' | 'exclusive' | 'activity' | 'group';
  readonly group: Group;
  readonly fields: readonly Field[];
  /** Undefined stands for whichever members of an open group the subject has written. */
  readonly members: readonly string[] | undefined;
  /** `ALL_TIME`, `EVERY_PERIOD`, a period's name, a window, or a form such as `week` or `7days` that awaits a time. */
  readonly period: string;
  /** The all-time cell of a path that has one value. */
  readonly cell: Cell | undefined;
  /** Whether `*` stands where a user's text could: in place of an activity, flag or counter. */
  readonly isWildcard: boolean;
}

type Target = Pick<Selection, 'kind' | 'fields' | 'members' | 'cell'>;

const allFields = (group: Group): Field[] => [...group.fields.declared.values()];
const allMembers = (group: Group): string[] | undefined => group.members && [...group.members.declared.values()];
const wholeGroup = (group: Group): Target => ({
  kind: 'group',
  fields: allFields(group),
  members: allMembers(group),
  cell: undefined,
});

function oneField(group: Group, field: Field, member: string): Target {
  const isRollUp = member === ROLL_UP;
  return {
    kind: isRollUp ? 'rollUp' : 'cell',
    fields: [field],
    members: isRollUp ? allMembers(group) : [member],
    cell: field.cell(member),
  };
}

export function findField(group: Group, name: string, place: string, path?: string): Field {
  const field = group.fields.find(name);
  if (field !== undefined) return field;
  throw unknownName(group.kind === 'matrix' ? 'property' : 'counter', name, place, group.fields.declared.keys(), path);
}

/** The member that an activity or flag is stored as. An open group takes any well-formed name. */
export function findMember(group: Group, name: string, place: string, path?: string): string {
  const noun = group.kind === 'matrix' ? 'activity' : 'flag';
  if (group.members === undefined) {
    const fault = nameFault(name, RESERVED[noun]);
    if (fault === undefined) return group.formerMembers.get(name) ?? name;
    throw new StatbookError('BAD_VALUE', `The ${noun} name ${show(name)} in ${place} ${fault}.`, {
      path,
      actual: name,
    });
  }
  const member = group.members.find(name);
  if (member !== undefined) return member;
  const choices = [...group.members.declared.keys(), ...group.presets.keys(), ...group.exclusive.keys()];
  throw unknownName(noun, name, place, choices, path);
}

const targets: Record<Group['kind'], (group: Group, name: string, place: string, path: string) => Target> = {
  counters(group, name, place, path) {
    return name === '*' ? wholeGroup(group) : oneField(group, findField(group, name, place, path), SOLE_MEMBER);
  },

  flags(group, name, place, path) {
    const field = findField(group, '', place);
    const members = group.presets.get(name) ?? group.exclusive.get(name);
    if (members !== undefined)
      return { kind: group.presets.has(name) ? 'preset' : 'exclusive', fields: [field], members, cell: undefined };
    return oneField(group, field, name === '*' ? ROLL_UP : findMember(group, name, place, path));
  },

  matrix(group, name, place, path) {
    const dot = name.lastIndexOf('.');
    if (name === '*' || name === '*.*') return wholeGroup(group);
    if (dot < 0) {
      const example = group.fields.find(name) === undefined ? `${name}.*` : `*.${name}`;
      const message = `${place} is a matrix, so a path names an activity and a property, got ${show(path)}. Did you mean ${show(`${group.name}.${example}`)}?`;
      throw new StatbookError('UNKNOWN_NAME', message, { path });
    }
    const [activity, property] = [name.slice(0, dot), name.slice(dot + 1)];
    const member = activity === '*' ? ROLL_UP : findMember(group, activity, place, path);
    if (property === '*') return { kind: 'activity', fields: allFields(group), members: [member], cell: undefined };
    return oneField(group, findField(group, property, place, path), member);
  },
};

/** The fields that have a period, which must be at least one. */
function fieldsWithPeriod(fields: readonly Field[], period: string, path: string): readonly Field[] {
  if (period === EVERY_PERIOD) return fields;
  const { first, last = first } = parsePeriodSpec(period) ?? {};
  const unit = first?.unit;
  if (last?.unit !== unit) throw badPath(path, 'is a window between periods of two kinds. Give both ends in one.');
  const having = fields.filter(({ periods }) => unit !== undefined && periods.includes(unit));
  if (having.length > 0) {
    checkWindowLength(period, path);
    return having;
  }
  if (unit === undefined && /^\d|\.\./.test(period)) {
    const message = `${show(period)} in ${show(path)} is no period. Name one like "2026-12-21", "2026-W51", "2026-12", "2026" or "2026-12-21T18Z", or a window like "7days" or "2026-03-15..2026-04-14".`;
    throw new StatbookError('BAD_VALUE', message, { path, actual: period });
  }
  throw unknownName('period', unit ?? period, show(path), new Set(fields.flatMap(({ periods }) => periods)), path);
}

/** Where the `@` before a path's period is, or -1. */
function findPeriodMark(type: RecordType, path: string): number {
  const lastDot = path.lastIndexOf('.');
  const at = path.indexOf('@', lastDot + 1);
  if (at >= 0 || path[lastDot - 1] !== '.') return at;
  // The dots are those of a window, unless they part an activity that ends in one from its property.
  const group = type.groups.find(path.slice(0, path.indexOf('.')));
  const last = path.slice(lastDot + 1);
  const isProperty = group?.kind === 'matrix' && (last === '*' || group.fields.find(last) !== undefined);
  return isProperty ? -1 : path.indexOf('@', path.lastIndexOf('.', lastDot - 2) + 1);
}

/** Reads a path. The group is its first segment and the period follows an `@` in its last, so an activity may hold both marks. */
export function select(type: RecordType, path: string): Selection {
  if (typeof path !== 'string')
    throw new StatbookError('BAD_VALUE', `A path must be a string, got ${show(path)}.`, { actual: path });
  const at = findPeriodMark(type, path);
  const address = at < 0 ? path : path.slice(0, at);
  const period = at < 0 ? ALL_TIME : path.slice(at + 1);
  const dot = address.indexOf('.');
  const groupName = dot < 0 ? address : address.slice(0, dot);
  const group = type.groups.find(groupName);
  if (group === undefined) throw unknownGroup(type, groupName, path);

  const target =
    dot < 0
      ? wholeGroup(group)
      : targets[group.kind](group, address.slice(dot + 1), `${type.name}.${group.name}`, path);
  const fields = at < 0 ? target.fields : fieldsWithPeriod(target.fields, period, path);
  const isWildcard = target.kind === 'rollUp' || (target.kind === 'group' && dot >= 0);
  return { ...target, path, group, fields, period, isWildcard };
}

/** Reads a path of the unlock of a matrix flag: a property of the same activity, with or without a period. */
export function selectProperty(group: Group, path: string, place: string): Selection {
  const at = path.indexOf('@');
  const name = at < 0 ? path : path.slice(0, at);
  if (name.includes('.')) {
    const message = `The unlock of a matrix flag names properties of the same activity, with no group before them, got ${show(path)}.`;
    throw new StatbookError('UNKNOWN_NAME', message, { path });
  }
  const target = oneField(group, findField(group, name, place, path), SOLE_MEMBER);
  const period = at < 0 ? ALL_TIME : path.slice(at + 1);
  const fields = at < 0 ? target.fields : fieldsWithPeriod(target.fields, period, path);
  return { ...target, path, group, fields, period, isWildcard: false };
}

function unknownGroup(type: RecordType, name: string, path: string): StatbookError {
  const owner = [...type.groups.declared.values()].find(
    ({ fields, members }) => name !== '' && (fields.find(name) ?? members?.find(name)),
  );
  if (owner === undefined) return unknownName('group', name, type.name, type.groups.declared.keys(), path);
  const meant =
    owner.kind === 'matrix' && owner.fields.find(name) ? `${owner.name}.*.${path}` : `${owner.name}.${path}`;
  return new StatbookError(
    'UNKNOWN_NAME',
    `A path starts with its group, got ${show(path)}. Did you mean ${show(meant)}?`,
    { path },
  );
}

/** A path that names one value. */
export type CellSelection = Selection & { readonly cell: Cell };

/** Reads a path that must name one value, as a ranking or a threshold needs. */
export function selectCell(type: Pick<RecordType, 'select'>, path: string): CellSelection {
  const selection = type.select(path);
  if (selection.cell !== undefined && selection.period !== EVERY_PERIOD) return selection as CellSelection;
  const message = `${show(path)} names several values, but one is needed here: a counter, flag, matrix cell, roll-up or count of flags.`;
  throw new StatbookError('BAD_VALUE', message, { path });
}

/** The cells that a write to a path names, whatever a subject holds. The roll-up stands for the members of an open group. */
export function cellsNamedBy({ fields, members = [ROLL_UP] }: Selection, period: string): Cell[] {
  const writable = fields.filter(({ isDerived }) => !isDerived);
  return members.flatMap((member) => writable.map((field) => field.cell(member, period)));
}
