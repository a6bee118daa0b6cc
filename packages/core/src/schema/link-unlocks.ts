import { compileFilter, compilePropertyFilter } from '../filter/compile-filter.js';
import { type Cell, ROLL_UP, SOLE_MEMBER } from '../model/cell.js';
import { type Condition, readsOf } from '../model/condition.js';
import type { Field, UnlockTrigger } from '../model/field.js';
import type { Group } from '../model/group.js';
import type { RecordType } from '../model/record-type.js';
import { namePeriod } from '../periods/clock.js';
import { parsePeriodSpec } from '../periods/period-spec.js';
import type { GroupDefinition, RecordDefinition } from '../types/schema.js';
import { show } from '../validation/messages.js';
import type { Faults } from './faults.js';
import { entriesOf } from './named.js';

interface Declared {
  readonly flag: Cell;
  readonly condition: Condition;
  /** The paths of the unlocking flags that its filter names and that have no order yet. */
  readonly waitsFor: Set<string>;
}

/** Notes a period that an unlock could never read, since it is past `keep` whatever the time. */
function checkKept(condition: Condition, { calendar }: RecordType, report: (fault: string) => void): void {
  for (const { field, period, path } of readsOf(condition)) {
    const { first, last = first } = parsePeriodSpec(period) ?? {};
    if (first === undefined || last === undefined) continue;
    namePeriod(period, calendar.clockAt(0));
    const kept = field.keep?.[first.unit] ?? Infinity;
    const needed = first.isRelative === last.isRelative ? (first.isRelative ? 1 : last.index + 1) - first.index : 0;
    if (needed > kept)
      report(`${show(path)} needs ${needed} periods, but "keep" holds ${kept}. Keep more, or read fewer.`);
  }
}

function declare(type: RecordType, flag: Cell, compile: () => Condition, place: string, faults: Faults): Declared[] {
  const condition = faults.attempt(place, compile);
  if (condition === undefined) return [];
  if (readsOf(condition).length === 0)
    faults.at(place)('the filter names no path, so nothing could ever set the flag.');
  faults.attempt(place, () => checkKept(condition, type, faults.at(place)));
  return [{ flag, condition, waitsFor: new Set() }];
}

function unlocksOfMatrix(type: RecordType, group: Group, faults: Faults): Declared[] {
  const place = `${type.name}.${group.name}`;

  return [...group.fields.declared].flatMap(([name, field]) => {
    const { unlock } = field.options;
    if (unlock === undefined || !field.isFlag) return [];
    return declare(
      type,
      field.cell(SOLE_MEMBER),
      () => compilePropertyFilter(type, group, unlock),
      `${place}.${name}.unlock`,
      faults,
    );
  });
}

function unlocksOfFlags(type: RecordType, groupName: string, group: GroupDefinition, faults: Faults): Declared[] {
  const field = type.groups.find(groupName)?.fields.find('');
  if (field === undefined || !('flags' in group) || group.flags === 'open') return [];
  return entriesOf(group.flags).flatMap(([name, { unlock }]) => {
    if (unlock === undefined) return [];
    const flag = field.cell(name);
    const place = `${type.name}.${flag.path}.unlock`;
    if (field.exclusive?.has(name)) faults.at(place)('a flag in an exclusive group cannot have an unlock.');
    return declare(type, flag, () => compileFilter(type, unlock), place, faults);
  });
}

/** Hangs a trigger on the fields whose writes can move this one. */
function addTrigger(field: Field, trigger: UnlockTrigger): void {
  if (!field.isDerived) field.triggers.push(trigger);
  const passed = field.streak === undefined ? trigger : { ...trigger, period: field.streak.every, isAnyPeriod: true };
  for (const source of field.sources) addTrigger(source, passed);
}

/** Orders the unlocks so that each comes after those it depends on, and hangs each on the fields that it reads. */
function link(type: RecordType, unlocks: readonly Declared[], faults: Faults): void {
  const declared = new Map(unlocks.map((unlock) => [unlock.flag.path, unlock]));
  const dependants = new Map<string, Declared[]>(Array.from(declared.keys(), (path) => [path, []]));
  for (const unlock of declared.values()) {
    // A count of flags is no dependency: "holds any five badges" may well be a badge.
    for (const { field, members = [] } of readsOf(unlock.condition)) {
      for (const { path } of members.map((member) => field.cell(member))) {
        if (!declared.has(path) || unlock.waitsFor.has(path)) continue;
        unlock.waitsFor.add(path);
        dependants.get(path)?.push(unlock);
      }
    }
  }

  const ready = [...declared.values()].filter(({ waitsFor }) => waitsFor.size === 0);
  for (const { flag, condition } of ready) {
    const unlock = { flag, condition, order: type.unlocks.length };
    type.unlocks.push(unlock);
    (flag.field.membersWithUnlock ??= new Set()).add(flag.member);
    for (const { field, members, period } of readsOf(condition)) {
      const isOfAny = members === undefined || members.includes(ROLL_UP) || flag.field.kind === 'property';
      addTrigger(field, { unlock, members: isOfAny ? undefined : new Set(members), period, isAnyPeriod: false });
    }
    for (const dependant of dependants.get(flag.path) ?? []) {
      dependant.waitsFor.delete(flag.path);
      if (dependant.waitsFor.size === 0) ready.push(dependant);
    }
  }

  const stuck = [...declared.values()].filter(({ waitsFor }) => waitsFor.size > 0);
  const names = stuck.map(({ flag: { field, path } }) =>
    show(field.kind === 'flags' ? path : `${field.group}.*.${field.name}`),
  );
  if (stuck.length > 0) faults.at(type.name)(`the unlocks of ${names.join(', ')} wait on a cycle.`);
}

export function linkUnlocks(type: RecordType, definition: RecordDefinition, faults: Faults): void {
  // A flag of a set may read those of a matrix, but not the other way round.
  const matrices = [...type.groups.declared.values()].filter(({ kind }) => kind === 'matrix');
  link(
    type,
    matrices.flatMap((group) => unlocksOfMatrix(type, group, faults)),
    faults,
  );
  link(
    type,
    Object.entries(definition).flatMap(([name, group]) => unlocksOfFlags(type, name, group, faults)),
    faults,
  );
}
