import { StatbookError } from '../errors.js';
import type { Condition } from '../filter/condition.js';
import { findExpired, findUnmet } from '../filter/evaluate.js';
import type { Cell } from '../model/cell.js';
import type { RecordType } from '../model/record-type.js';
import { fromUnits } from '../model/units.js';
import type { Clock } from '../periods/clock.js';
import { unwrittenUnits, type Values } from '../record/values.js';
import { show } from '../wording.js';
import type { Write } from './draft.js';
import { Edit, type Occasion } from './edit.js';
import type { Plan, Step } from './plan.js';
import type { Change } from './update.js';
import { cellsToWrite, verbs } from './verbs.js';

/** Hears of each cell that a step wrote, with its units just before and after. The update may yet be refused. */
export type StepListener = (step: Step, cell: Cell, before: number | undefined, after: number | undefined) => void;

/** A period that is no longer kept is unknown. Taking it for 0 would let any amount past its quota. */
function checkKept(condition: Condition | undefined, name: 'if' | 'ensure', clock: Clock): void {
  const path = condition && findExpired(condition, clock)?.path;
  if (path === undefined) return;
  const message = `"${name}" reads ${show(path)}, which is older than the periods that "keep" holds, so it cannot be judged.`;
  throw new StatbookError('OUT_OF_RANGE', message, { path });
}

function demand(condition: Condition | undefined, name: 'if' | 'ensure', values: Values, clock: Clock): void {
  const unmet = condition && findUnmet(condition, values, clock);
  if (unmet === undefined) return;
  const { text, ...details } = unmet;
  throw new StatbookError(
    'CONDITION_FAILED',
    `Refused: ${name === 'if' ? 'before' : 'after'} the update, ${text}.`,
    details,
  );
}

/**
 * The rules, in one pure function: from a subject's values and an update to the writes, or a refusal.
 * Memory, both databases, imports, the CLI and HTTP all change values through here.
 */
export function applyPlan(plan: Plan, values: Values, occasion: Occasion, onStep?: StepListener): Write[] {
  checkKept(plan.if, 'if', occasion);
  checkKept(plan.ensure, 'ensure', occasion);
  demand(plan.if, 'if', values, occasion);
  const edit = new Edit(values, occasion, plan.force === true);
  for (const step of plan.steps) {
    for (const cell of cellsToWrite(step.target, edit)) {
      const before = onStep && edit.unitsOf(cell);
      verbs[step.verb](edit, cell, step.amount);
      onStep?.(step, cell, before, edit.unitsOf(cell));
    }
  }
  edit.settle();
  demand(plan.ensure, 'ensure', edit.draft, occasion);
  return edit.draft.writes();
}

/** The writes that set the flags a subject has already earned, for unlocks that are new to the schema. */
export function catchUpUnlocks(unlocks: RecordType['unlocks'], values: Values, occasion: Occasion): Write[] {
  const edit = new Edit(values, occasion, false);
  for (const unlock of unlocks) edit.tryUnlock(unlock);
  edit.settle();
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
