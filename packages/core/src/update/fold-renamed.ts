import type { Cell } from '../model/cell.js';
import { withCooldowns } from '../model/field.js';
import { checkHoldable, fold } from '../model/fold.js';
import type { RecordType } from '../model/record-type.js';
import type { Entry, Values } from '../model/values.js';
import { ALL_TIME } from '../periods/period.js';
import { Draft, type Write } from './draft.js';
import { nextValue } from './next-value.js';

function combine({ field, period, path }: Cell, held: Entry | undefined, other: Entry): number {
  if (held === undefined) return other.units;
  if (field.isFlag) return Math.max(held.units, other.units);
  if (field.rule === 'last') return other.reached > held.reached ? other.units : held.units;
  if (period !== ALL_TIME) return checkHoldable(field, fold[field.rule](held.units, other.units), path);
  // Both started from `initial`, which counts once.
  const amount = field.rule === 'sum' ? other.units - field.initial : other.units;
  return nextValue(field, 'submit', held.units, amount, true, path);
}

/** The writes that fold what a subject holds under former open names into the present ones. Derived cells are left to be repaired. */
export function foldRenamed({ groups }: RecordType, values: Values): Write[] {
  const draft = new Draft(values);
  for (const { fields, formerMembers } of groups.declared.values()) {
    for (const field of formerMembers.size > 0 ? withCooldowns(fields.declared.values()) : []) {
      for (const [cell, entry] of values.written(field)) {
        const member = cell.isDerived && !cell.isState ? undefined : formerMembers.get(cell.member);
        if (member === undefined) continue;
        const present = field.cell(member, cell.period);
        const held = draft.get(present);
        // A sum became what it is with the later of the two.
        const reached = field.rule === 'sum' ? Math.max(entry.reached, held?.reached ?? 0) : entry.reached;
        draft.put(present, combine(present, held, entry), reached);
        draft.put(cell, undefined, reached);
      }
    }
  }
  return draft.writes();
}
