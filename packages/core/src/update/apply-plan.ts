import type { Cell } from '../model/cell.js';
import type { RecordType } from '../model/record-type.js';
import { fromUnits } from '../model/units.js';
import { unwrittenUnits, type Values } from '../model/values.js';
import type { Change } from '../types/update.js';
import { checkAfter, checkBefore } from './conditions.js';
import type { Write } from './draft.js';
import { type UpdateContext, UpdateInProgress } from './update-in-progress.js';
import type { Plan } from './plan.js';
import { cellsToWrite, verbs } from './verbs.js';

/**
 * The rules, in one pure function: from a subject's values and an update to the writes, or a refusal.
 * Memory, both databases, imports, the CLI and HTTP all change values through here.
 */
export function applyPlan(plan: Plan, values: Values, context: UpdateContext): Write[] {
  checkBefore(plan, values, context);
  const edit = new UpdateInProgress(values, context, plan.force === true);
  for (const { verb, target, amount } of plan.steps) {
    for (const cell of cellsToWrite(target, edit)) verbs[verb](edit, cell, amount);
  }
  edit.propagate();
  checkAfter(plan, edit.draft, context);
  return edit.draft.writes();
}

/** The writes that set the flags a subject has already earned, for unlocks that are new to the schema. */
export function catchUpUnlocks(unlocks: RecordType['unlocks'], values: Values, context: UpdateContext): Write[] {
  const edit = new UpdateInProgress(values, context, false);
  for (const unlock of unlocks) edit.tryUnlock(unlock);
  edit.propagate();
  return edit.draft.writes();
}

/** A write as a program sees it. There is none for a derived cell, a value that reads as it did, or a name it never declared. */
export function changeOf(
  type: RecordType,
  cell: Cell,
  beforeUnits: number | undefined,
  afterUnits: number | undefined,
): Change | undefined {
  if (cell.isDerived) return undefined;
  const before = beforeUnits ?? unwrittenUnits(cell);
  const after = afterUnits ?? unwrittenUnits(cell);
  const path = before === after ? undefined : type.pathOf(cell);
  return path === undefined ? undefined : { path, before: fromUnits(cell, before), after: fromUnits(cell, after) };
}

export function changesOf(type: RecordType, writes: readonly Write[]): Change[] {
  return writes.flatMap(({ cell, before, after }) => changeOf(type, cell, before?.units, after?.units) ?? []);
}
