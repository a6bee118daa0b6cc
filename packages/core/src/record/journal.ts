import { StatbookError } from '../errors.js';
import type { Cell } from '../model/cell.js';
import type { RecordType } from '../model/record-type.js';
import { fromUnits, type Value } from '../model/units.js';
import { applyPlan } from '../update/apply-plan.js';
import type { Write } from '../update/draft.js';
import type { Occasion } from '../update/edit.js';
import { fold } from '../update/next-value.js';
import type { Plan, Verb } from '../update/plan.js';
import type { Update } from '../update/update.js';
import type { Values } from './values.js';

/** All that was done to one cell, in the order in which an update runs its verbs. */
type Net = { readonly cell: Cell } & Partial<Record<Verb, number>>;

/** What was done to a record, folded as it goes, so that a million adds are one number. */
export class Journal {
  readonly #nets = new Map<string, Net>();
  force = false;
  label: string | undefined;
  reason: string | undefined;

  get isEmpty(): boolean {
    return this.#nets.size === 0 && this.label === undefined;
  }

  /** As `applyPlan`, and notes what was done unless it is refused. */
  apply(plan: Plan, values: Values, occasion: Occasion): Write[] {
    if (plan.key !== undefined || plan.atMs !== undefined)
      throw new StatbookError(
        'USAGE',
        'A checked-out record is committed as one update. Give "key" and "at" to "commit".',
      );
    const done: [Verb, Cell, number][] = [];
    const writes = applyPlan(plan, values, occasion, ({ verb, amount }, cell, before, after = 0) => {
      const { rule, initial, options } = cell.field;
      if (verb !== 'add' && (verb !== 'submit' || rule !== 'sum')) done.push([verb, cell, amount]);
      else done.push(['add', cell, options.clamp === true ? after - (before ?? initial) : amount]);
    });
    for (const step of done) this.note(...step);
    // A flag that was cleared for an exclusive sibling stays cleared, even if that sibling is cleared in turn.
    for (const { cell, before, after } of writes) {
      if (cell.isFlag && before?.units === 1 && after?.units === 0) this.note('set', cell, 0);
    }
    this.force ||= plan.force === true;
    this.label = plan.label ?? this.label;
    this.reason = plan.reason ?? this.reason;
    return writes;
  }

  /** @param units Of `add`, the change that was applied. */
  note(verb: Verb, cell: Cell, units: number): void {
    const net = this.#nets.get(cell.path) ?? { cell };
    this.#nets.set(cell.path, net);
    if (verb === 'reset') this.#nets.set(cell.path, { cell, reset: 0 });
    else if (verb === 'set') this.#noteSet(net, units);
    else if (verb === 'submit') net.submit = fold[cell.field.rule](net.submit ?? units, units);
    else if (net.submit !== undefined) net.submit += units;
    else net.add = (net.add ?? 0) + units;
  }

  /** Folds in what was done after this. */
  append(later: Journal): void {
    for (const net of later.#nets.values()) {
      for (const verb of ['reset', 'set', 'add', 'submit'] as const)
        if (net[verb] !== undefined) this.note(verb, net.cell, net[verb]);
    }
    this.force ||= later.force;
    this.label = later.label ?? this.label;
    this.reason = later.reason ?? this.reason;
  }

  toUpdate(type: RecordType): Update {
    const entries = (verb: Verb): [string, Value][] =>
      [...this.#nets.values()].flatMap(({ cell, [verb]: units }) =>
        units === undefined ? [] : [[type.pathOf(cell) ?? cell.path, fromUnits(cell, units)]],
      );
    const numbers = (verb: Verb): Record<string, number> =>
      Object.fromEntries(entries(verb).map(([path, value]) => [path, Number(value)]));
    const { force, label, reason } = this;
    const reset = entries('reset').map(([path]) => path);
    return {
      reset,
      set: Object.fromEntries(entries('set')),
      add: numbers('add'),
      submit: numbers('submit'),
      force,
      label,
      reason,
    };
  }

  #noteSet({ cell, reset }: Net, units: number): void {
    this.#nets.set(cell.path, { cell, set: units, ...(reset !== undefined && { reset }) });
    // The flag cleared its exclusive siblings, and one update may not set two of them.
    for (const member of units === 1 ? (cell.field.exclusive?.get(cell.member)?.flat() ?? []) : []) {
      const sibling = this.#nets.get(cell.field.cell(member).path);
      if (member !== cell.member && sibling?.set === 1) sibling.set = 0;
    }
  }
}
