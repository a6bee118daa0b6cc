import { checkWindows, findExpired, findUnmet } from '../filter/evaluate.js';
import type { Values } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { StatbookError } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import type { Plan } from './plan.js';

/** A period that is no longer kept is unknown. Taking it for 0 would let any amount past its quota. */
function checkKept(plan: Plan, name: 'if' | 'ensure', clock: Clock): void {
  const condition = plan[name];
  if (condition === undefined) return;
  checkWindows(condition, clock);
  const path = findExpired(condition, clock)?.path;
  if (path === undefined) return;
  const message = `"${name}" reads ${show(path)}, which is older than the periods that "keep" holds, so it cannot be judged.`;
  throw new StatbookError('OUT_OF_RANGE', message, { path });
}

function checkMet(plan: Plan, name: 'if' | 'ensure', values: Values, clock: Clock): void {
  const condition = plan[name];
  const unmet = condition && findUnmet(condition, values, clock);
  if (unmet === undefined) return;
  const { text, ...details } = unmet;
  const message = `Refused: ${name === 'if' ? 'before' : 'after'} the update, ${text}.`;
  throw new StatbookError('CONDITION_FAILED', message, details);
}

/** Refuses an update whose `if` is false, or whose conditions read an expired period. */
export function checkBefore(plan: Plan, values: Values, clock: Clock): void {
  if (plan.if === undefined && plan.ensure === undefined) return;
  checkKept(plan, 'if', clock);
  checkKept(plan, 'ensure', clock);
  checkMet(plan, 'if', values, clock);
}

/** Refuses an update whose `ensure` is false. */
export function checkAfter(plan: Plan, values: Values, clock: Clock): void {
  if (plan.ensure !== undefined) checkMet(plan, 'ensure', values, clock);
}
