import type { RecordType } from '../model/record-type.js';
import { EVERY_PERIOD } from '../model/selection.js';
import { amountAt } from '../model/time.js';
import { type Values, writtenNames } from '../model/values.js';
import { ALL_TIME } from '../periods/period.js';
import { checkAfter, checkBefore } from './conditions.js';
import type { Write } from './draft.js';
import { mergeCells } from './merge.js';
import { type UpdateContext, UpdateInProgress } from './update-in-progress.js';
import type { Plan } from './plan.js';
import { cellsToWrite, clearStreaks, verbs } from './verbs.js';

/**
 * The rules, in one pure function: from a subject's values and an update to the writes, or a refusal.
 * Memory, both databases, imports, the CLI and HTTP all change values through here.
 */
export function applyPlan(plan: Plan, values: Values, context: UpdateContext): Write[] {
  checkBefore(plan, values, context);
  const edit = new UpdateInProgress(values, context, plan.force === true);
  if (plan.merged !== undefined) mergeCells(plan.merged, edit);
  for (const step of plan.steps) {
    const { verb, target } = step;
    for (const cell of cellsToWrite(target, edit)) {
      const { cooldown } = cell.field;
      if (cooldown !== undefined && (verb === 'add' || verb === 'submit') && plan.skipsCooldowns !== true)
        edit.startCooldown(cell, cooldown);
      verbs[verb](edit, cell, amountAt(step, context));
    }
    if (target.period === EVERY_PERIOD) clearStreaks(target, edit);
  }
  edit.propagate();
  checkAfter(plan, edit.draft, context);
  return edit.draft.writes();
}

/** The writes that set the flags a subject has already earned, for unlocks that are new to the schema. */
export function catchUpUnlocks(
  type: RecordType,
  unlocks: RecordType['unlocks'],
  values: Values,
  context: UpdateContext,
): Write[] {
  const edit = new UpdateInProgress(values, context, false);
  for (const unlock of unlocks) {
    const { field, member } = unlock.flag;
    const properties = [...(type.groups.find(field.group)?.fields.declared.values() ?? [])];
    const members = field.kind === 'property' ? writtenNames(values, properties, [ALL_TIME]) : [member];
    for (const each of members) edit.tryUnlock(unlock, each);
  }
  edit.propagate();
  return edit.draft.writes();
}
