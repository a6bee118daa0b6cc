import { withCooldowns } from '../model/field.js';
import type { RecordType } from '../model/record-type.js';
import type { Values } from '../model/values.js';
import { Draft, type Write } from './draft.js';
import { foldEntries } from './fold-entries.js';

/** The writes that fold what a subject holds under former open names into the present ones. Derived cells are left to be repaired. */
export function foldRenamed({ groups }: RecordType, values: Values): Write[] {
  const draft = new Draft(values);
  for (const { fields, formerMembers } of groups.declared.values()) {
    for (const field of formerMembers.size > 0 ? withCooldowns(fields.declared.values()) : []) {
      for (const [cell, entry] of values.written(field)) {
        const member = cell.isDerived && !cell.isState ? undefined : formerMembers.get(cell.member);
        if (member === undefined) continue;
        const present = field.cell(member, cell.period);
        const { units, reached } = foldEntries(present, draft.get(present), entry);
        draft.put(present, units, reached);
        draft.put(cell, undefined, reached);
      }
    }
  }
  return draft.writes();
}
