import { compileFilter } from '../filter/compile-filter.js';
import { type Cell, ROLL_UP } from '../model/cell.js';
import { type Condition, readsOf } from '../model/condition.js';
import type { RecordType } from '../model/record-type.js';
import type { RecordDefinition } from '../types/schema.js';
import { show } from '../validation/messages.js';
import type { Faults } from './faults.js';
import { entriesOf } from './named.js';

interface Declared {
  readonly flag: Cell;
  readonly condition: Condition;
  /** The paths of the unlocking flags that its filter names and that have no order yet. */
  readonly waitsFor: Set<string>;
}

function compileUnlocks(type: RecordType, definition: RecordDefinition, faults: Faults): Map<string, Declared> {
  const declared = new Map<string, Declared>();
  for (const [groupName, group] of Object.entries(definition)) {
    const field = type.groups.find(groupName)?.fields.find('');
    if (field === undefined || !('flags' in group) || group.flags === 'open') continue;
    for (const [name, { unlock }] of entriesOf(group.flags)) {
      if (unlock === undefined) continue;
      const flag = field.cell(name);
      const place = `${type.name}.${flag.path}.unlock`;
      if (field.exclusive?.has(name)) faults.at(place)('a flag in an exclusive group cannot have an unlock.');
      const condition = faults.attempt(place, () => compileFilter(type, unlock));
      if (condition === undefined) continue;
      if (readsOf(condition).length === 0)
        faults.at(place)('the filter names no path, so nothing could ever set the flag.');
      declared.set(flag.path, { flag, condition, waitsFor: new Set() });
    }
  }
  return declared;
}

/** Orders the unlocks so that each comes after those it depends on, and hangs each on the fields that it reads. */
export function linkUnlocks(type: RecordType, definition: RecordDefinition, faults: Faults): void {
  const declared = compileUnlocks(type, definition, faults);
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
  for (const [order, { flag, condition }] of ready.entries()) {
    const unlock = { flag, condition, order };
    type.unlocks.push(unlock);
    (flag.field.membersWithUnlock ??= new Set()).add(flag.member);
    for (const { field, members, period } of readsOf(condition)) {
      const trigger = {
        unlock,
        members: members === undefined || members.includes(ROLL_UP) ? undefined : new Set(members),
        period,
      };
      for (const written of field.ratio ?? [field]) written.triggers.push(trigger);
    }
    for (const dependant of dependants.get(flag.path) ?? []) {
      dependant.waitsFor.delete(flag.path);
      if (dependant.waitsFor.size === 0) ready.push(dependant);
    }
  }

  const stuck = [...declared.values()].filter(({ waitsFor }) => waitsFor.size > 0);
  if (stuck.length > 0)
    faults.at(type.name)(`the unlocks of ${stuck.map(({ flag }) => show(flag.path)).join(', ')} wait on a cycle.`);
}
