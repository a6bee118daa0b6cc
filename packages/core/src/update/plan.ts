import * as z from 'zod/mini';
import { compileFilter } from '../filter/compile-filter.js';
import { type Condition, filterOf } from '../model/condition.js';
import type { RecordType } from '../model/record-type.js';
import { EVERY_PERIOD, type Selection } from '../model/selection.js';
import { type Amount, readTime, timeAsGiven } from '../model/time.js';
import { toUnits } from '../model/units.js';
import { parsePeriodSpec } from '../periods/period-spec.js';
import { ALL_TIME } from '../periods/period.js';
import type { Value } from '../types/values.js';
import { checkLimit, LIMITS } from '../validation/limits.js';
import { badPath } from '../validation/messages.js';
import { accept, readOptions } from '../validation/options.js';
import { checkKey, checkText } from '../validation/text.js';
import { checkVerb, type WriteVerb } from './next-value.js';
import { type MergePlan, replanMerge } from './plan-merge.js';

export type Verb = 'reset' | WriteVerb;

export interface Step extends Amount {
  readonly verb: Verb;
  readonly target: Selection;
}

/** An update that has been checked as far as it can be without the subject's values. */
export interface Plan {
  readonly steps: readonly Step[];
  /** Of a merge, which has no steps: the other subject's values. */
  readonly merged?: MergePlan | undefined;
  readonly if?: Condition | undefined;
  readonly ensure?: Condition | undefined;
  readonly force?: boolean | undefined;
  /** Of an import, which brings in what happened at other times. */
  readonly skipsCooldowns?: boolean | undefined;
  readonly atMs?: number | undefined;
  readonly key?: string | undefined;
  readonly reason?: string | undefined;
  readonly label?: string | undefined;
}

const updateSchema = {
  if: accept.object,
  reset: accept.strings,
  set: accept.object,
  add: accept.object,
  submit: accept.object,
  ensure: accept.object,
  key: accept.string,
  at: z.unknown(),
  reason: accept.string,
  label: accept.string,
  wildcard: accept.boolean,
  force: accept.boolean,
};

const WRITE_VERBS: readonly WriteVerb[] = ['set', 'add', 'submit'];

function selectToWrite(type: RecordType, path: string, wildcard: boolean): Selection {
  const target = type.select(path);
  if (target.isWildcard && !wildcard)
    throw badPath(path, 'writes through "*", which needs an update with "wildcard: true".');
  if (target.period !== ALL_TIME && parsePeriodSpec(target.period)?.last !== undefined)
    throw badPath(path, 'is a window, which is read-only. Write its periods one by one.');
  return target;
}

function planReset(type: RecordType, path: string, wildcard: boolean): Step {
  const target = selectToWrite(type, path, wildcard);
  if (target.cell !== undefined) checkVerb(target.cell.field, 'reset', path);
  return { verb: 'reset', target, amount: 0 };
}

/** Checks one write of one value. */
export function planStep(type: RecordType, verb: WriteVerb, path: string, value: unknown, wildcard = false): Step {
  const target = selectToWrite(type, path, wildcard);
  const field = target.fields[0];
  if (field === undefined || (target.cell === undefined && target.kind !== 'preset')) {
    throw badPath(path, `names several values, so it can be read or reset but takes no "${verb}".`);
  }
  checkVerb(field, verb, path);
  if (target.period === EVERY_PERIOD) throw badPath(path, 'can only be reset.');
  if (target.period !== ALL_TIME && verb !== 'set')
    throw badPath(path, `names a period, but "${verb}" writes the periods by itself. Use "at" to choose them.`);
  if (field.isTime) return { verb, target, ...readTime(type.calendar, value, path) };
  return { verb, target, amount: toUnits(field, value, path) };
}

/** Checks an update from outside and resolves its paths. */
export function planUpdate(type: RecordType, update: unknown): Plan {
  const given = readOptions(updateSchema, update, 'update');
  const { reset = [], wildcard = false, key, reason, label } = given;
  const writes = WRITE_VERBS.map((verb) => [verb, Object.entries(given[verb] ?? {})] as const);
  checkLimit(
    writes.reduce((count, [, entries]) => count + entries.length, reset.length),
    LIMITS.pathsPerUpdate,
    'paths in an update',
  );
  if (key !== undefined) checkKey(key);
  if (reason !== undefined) checkText(reason, 'reason');
  if (label !== undefined) checkText(label, 'label');

  const steps = reset.map((path) => planReset(type, path, wildcard));
  for (const [verb, entries] of writes) {
    for (const [path, value] of entries) steps.push(planStep(type, verb, path, value, wildcard));
  }
  return {
    steps,
    if: given.if && compileFilter(type, given.if),
    ensure: given.ensure && compileFilter(type, given.ensure),
    force: given.force,
    atMs: given.at === undefined ? undefined : type.calendar.readTime(given.at),
    key,
    reason,
    label,
  };
}

/** A step's amount as it was given. */
export function valueOf({ target: { fields }, amount, isRelative }: Step): Value | string {
  if (isRelative === true) return timeAsGiven({ amount, isRelative });
  return fields[0]?.isFlag ? amount !== 0 : amount / (fields[0]?.scale ?? 1);
}

/** The same update, checked against another revision of the schema. */
export function replan(type: RecordType, plan: Plan): Plan {
  return {
    ...plan,
    steps: plan.steps.map((step) =>
      step.verb === 'reset'
        ? planReset(type, step.target.path, true)
        : planStep(type, step.verb, step.target.path, valueOf(step), true),
    ),
    merged: plan.merged && replanMerge(plan.merged, type),
    if: plan.if && compileFilter(type, filterOf(plan.if)),
    ensure: plan.ensure && compileFilter(type, filterOf(plan.ensure)),
  };
}
