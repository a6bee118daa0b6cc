import { fold } from '../model/fold.js';
import { cellsNamedBy } from '../model/selection.js';
import { fromUnits } from '../model/units.js';
import type { Update } from '../types/update.js';
import type { Value } from '../types/values.js';
import { type Step, valueOf, type Verb } from '../update/plan.js';
import type { MergedValue } from '../update/retry.js';
import type { Journal } from './journal.js';
import { verbOf } from './merged-steps.js';

/** All that was done to one path, in the order in which an update runs its verbs. */
type Net = Partial<Record<Verb, Step>>;

function addTo(net: Net, step: Step): Net {
  const verb = verbOf(step);
  if (verb === 'reset') return { reset: step };
  if (verb === 'set') return { ...(net.reset && { reset: net.reset }), set: step };
  const part = net.submit === undefined ? verb : 'submit';
  const rule = verb === 'add' ? 'sum' : (step.target.fields[0]?.rule ?? 'sum');
  // Which of a fixed and a relative time is the later depends on when the match is played.
  const held = net[part]?.isRelative === step.isRelative ? net[part]?.amount : undefined;
  return { ...net, [part]: { ...step, amount: held === undefined ? step.amount : fold[rule](held, step.amount) } };
}

/**
 * What journals come to, as one update. It is never applied, only kept with a key:
 * a match that is played again is known by it, at whatever times its steps were made.
 */
export function netUpdate(journals: readonly Journal[]): Update & { readonly merged: MergedValue[] } {
  const nets = new Map<string, Net>();
  const plans = journals.flatMap((journal) => journal.entries().map(({ plan }) => plan));
  for (const step of plans.flatMap(({ steps }) => steps)) {
    for (const { path } of cellsNamedBy(step.target, step.target.period))
      nets.set(path, addTo(nets.get(path) ?? {}, step));
  }
  const valuesOf = <V extends Value>(verb: Verb): Record<string, V> =>
    Object.fromEntries([...nets].flatMap(([path, { [verb]: step }]) => (step ? [[path, valueOf(step) as V]] : [])));
  return {
    reset: Object.keys(valuesOf('reset')),
    set: valuesOf('set'),
    add: valuesOf<number>('add'),
    submit: valuesOf<number>('submit'),
    merged: plans
      .flatMap(({ merged }) => merged?.offered ?? [])
      .map(([cell, { units }]) => [cell.path, fromUnits(cell, units)]),
    force: journals.some(({ isForced }) => isForced),
    label: journals.findLast(({ label }) => label !== undefined)?.label,
    reason: journals.findLast(({ reason }) => reason !== undefined)?.reason,
  };
}
