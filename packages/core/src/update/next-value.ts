import type { Field } from '../model/field.js';
import { checkHoldable, fold } from '../model/fold.js';
import { showValue } from '../model/time.js';
import { type ErrorDetails, StatbookError } from '../validation/errors.js';
import { badPath, show } from '../validation/messages.js';

/** The verbs that carry a value. */
export type WriteVerb = 'set' | 'add' | 'submit';

const propose: Readonly<Record<WriteVerb, (field: Field, held: number | undefined, amount: number) => number>> = {
  set: (_field, _held, amount) => amount,
  add: (field, held, amount) => (held ?? field.initial) + amount,
  submit: (field, held, amount) =>
    field.rule === 'sum' ? (held ?? field.initial) + amount : fold[field.rule](held ?? amount, amount),
};

/** Refuses a verb that the field does not take. */
export function checkVerb(field: Field, verb: WriteVerb | 'reset', path: string): void {
  let fault: string | undefined;
  if (field.ratio !== undefined)
    fault = `is a ratio, which is read-only. Write ${field.ratio.map(({ name }) => show(name)).join(' or ')}`;
  else if (field.levels !== undefined)
    fault = `is a level, which is read-only. It follows ${show(field.levels.of.name)}`;
  else if (field.streak !== undefined)
    fault = `is a streak, which is read-only. It follows the periods of ${show(field.streak.of.name)}, and a reset of all of them ("@*") clears it`;
  else if (field.isTime && verb === 'add') fault = 'is a time, so it takes no "add". Use "set", as with "now+10m"';
  else if (field.isFlag && (verb === 'add' || verb === 'submit'))
    fault = `is a flag, so it takes no "${verb}". Use "set"`;
  else if (verb === 'add' && (field.rule === 'max' || field.rule === 'min'))
    fault = `keeps the ${field.rule}, so it takes no "add". Use "submit"`;
  if (fault !== undefined) throw badPath(path, `${fault}.`);
}

export function clampToBounds(field: Field, units: number): number {
  return Math.min(Math.max(units, field.min), field.max);
}

function withinBounds(field: Field, units: number, path: string): number {
  if (units >= field.min && units <= field.max) return units;
  const bound = clampToBounds(field, units);
  if (field.options.clamp === true) return bound;
  const [limit, actual] = [bound / field.scale, units / field.scale];
  const message = `${show(path)} cannot go ${units < bound ? 'below' : 'above'} ${showValue(field, limit)}, but would become ${showValue(field, actual)}.`;
  throw new StatbookError('OUT_OF_RANGE', message, { path, limit, actual });
}

export function ruleBroken(path: string, fault: string, details: ErrorDetails = {}): StatbookError {
  return new StatbookError('RULE_BROKEN', `${show(path)} ${fault}. An operator can override this with "force".`, {
    path,
    ...details,
  });
}

/** The refusal of two flags of one exclusive group at once. */
export function exclusiveClash(first: string, second: string): StatbookError {
  const message = `${show(first)} and ${show(second)} are exclusive, so they cannot be set together.`;
  return new StatbookError('RULE_BROKEN', message, { path: second });
}

/** Refuses a step that `once`, `increaseOnly` or `maxChange` forbids. */
export function checkGuards(
  field: Field,
  held: number | undefined,
  next: number,
  path: string,
  start: number = field.initial,
): void {
  const { options, scale } = field;
  if (options.once === true && held !== undefined) throw ruleBroken(path, 'can be written only once, and has been');
  const from = held ?? start;
  const isFirstOfItsKind = held === undefined && !field.hasBaseline;
  if (options.increaseOnly === true && next < from && !isFirstOfItsKind) {
    const fall = `from ${showValue(field, from / scale)} to ${showValue(field, next / scale)}`;
    throw ruleBroken(path, `can only increase, but would fall ${fall}`, { actual: next / scale });
  }
  // A first lowest-wins value has nothing to be a step from; any other climbs from its initial.
  if (Math.abs(next - from) > field.maxChange && !(isFirstOfItsKind && field.rule === 'min')) {
    const [limit, actual] = [field.maxChange / scale, Math.abs(next - from) / scale];
    throw ruleBroken(path, `can change by at most ${limit} in one write, got a step of ${actual}`, { limit, actual });
  }
}

/** Refuses to take a guarded value back to unwritten, which would be a way around its guard. */
export function checkReset(field: Field, path: string): void {
  if (field.isGuarded) throw ruleBroken(path, 'has "maxChange", "increaseOnly" or "once", so it cannot be reset');
}

/** What an all-time value becomes, in units, or a refusal. `held` is undefined while it is unwritten. */
export function nextValue(
  field: Field,
  verb: WriteVerb,
  held: number | undefined,
  amount: number,
  force: boolean,
  path: string,
): number {
  const next = checkHoldable(field, withinBounds(field, propose[verb](field, held, amount), path), path);
  if (field.isGuarded && !force) checkGuards(field, held, next, path);
  return next;
}
