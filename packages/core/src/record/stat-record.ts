import { StatbookError } from '../errors.js';
import { compileFilter } from '../filter/compile-filter.js';
import { findUnmet } from '../filter/evaluate.js';
import type { Cell } from '../model/cell.js';
import { compileSchema, findType } from '../model/compile-schema.js';
import type { RecordType } from '../model/record-type.js';
import type { Value } from '../model/units.js';
import type { Clock } from '../periods/clock.js';
import type { Filter, Schema } from '../schema/definition.js';
import { applyPlan, changesOf, type StepListener } from '../update/apply-plan.js';
import type { Write } from '../update/draft.js';
import type { WriteVerb } from '../update/next-value.js';
import { type Plan, planStep, planUpdate, type Verb } from '../update/plan.js';
import type { Result, Update } from '../update/update.js';
import { Journal } from './journal.js';
import { type PathValue, readPath, readRecord, type RecordValue } from './read.js';
import { MemoryValues } from './values.js';

interface State {
  type: RecordType;
  values: MemoryValues;
  nowMs: () => number;
  /** Only a checked-out record has one. */
  journal?: Journal;
}

const states = new WeakMap<StatRecord, State>();

/** The values of one subject, in memory, under the same rules as in a book. */
export class StatRecord {
  readonly #state: State;
  #moment = Date.now() * 1000;

  constructor(schema: Schema, type: string) {
    this.#state = { type: findType(compileSchema(schema), type), values: new MemoryValues(), nowMs: Date.now };
    states.set(this, this.#state);
  }

  get(path?: string): RecordValue | PathValue {
    const { type, values } = this.#state;
    return path === undefined
      ? readRecord(type, values, this.#clock())
      : readPath(type.select(path), values, this.#clock());
  }

  add(path: string, amount: number): number {
    return this.#write('add', path, amount) as number;
  }

  submit(path: string, value: number): number {
    return this.#write('submit', path, value) as number;
  }

  set(path: string, value: Value): Value {
    return this.#write('set', path, value) as Value;
  }

  reset(...paths: string[]): Result {
    return this.update({ reset: paths });
  }

  update(update: Update): Result {
    const { type } = this.#state;
    return { changes: changesOf(type, this.#run(planUpdate(type, update))), replayed: false };
  }

  matches(filter: Filter): boolean {
    const { type, values } = this.#state;
    return findUnmet(compileFilter(type, filter), values, this.#clock()) === undefined;
  }

  #clock(atMs?: number): Clock {
    const nowMs = this.#state.nowMs();
    return { calendar: this.#state.type.calendar, nowMs, atMs: atMs ?? nowMs };
  }

  #write(verb: WriteVerb, path: string, value: Value): PathValue {
    this.#run({ steps: [planStep(this.#state.type, verb, path, value)] });
    return this.get(path) as PathValue;
  }

  #run(plan: Plan): Write[] {
    const { values, journal } = this.#state;
    const done: [Verb, Cell, number][] = [];
    const listen: StepListener = ({ verb, amount }, cell, before, after) => {
      const isChange = verb === 'add' || (verb === 'submit' && cell.field.rule === 'sum');
      done.push(isChange ? ['add', cell, (after ?? 0) - (before ?? cell.field.initial)] : [verb, cell, amount]);
    };
    const writes = applyPlan(plan, values, { ...this.#clock(plan.atMs), moment: ++this.#moment }, journal && listen);
    for (const { cell, after } of writes) values.put(cell, after);
    if (journal !== undefined) {
      for (const step of done) journal.note(...step);
      journal.force ||= plan.force === true;
      journal.label = plan.label ?? journal.label;
      journal.reason = plan.reason ?? journal.reason;
    }
    return writes;
  }
}

/** A record of a subject's stored values that remembers what is done to it. */
export function checkOut(type: RecordType, values: MemoryValues, nowMs: () => number): StatRecord {
  const record = new StatRecord({ records: { blank: {} } }, 'blank');
  Object.assign(states.get(record) ?? {}, { type, values, nowMs, journal: new Journal() });
  return record;
}

/** What was done to a checked-out record since the last call, as one update. `putBack` undoes the taking. */
export function takeJournal(record: StatRecord): { update: Update; isEmpty: boolean; putBack: () => void } {
  const state = states.get(record);
  const taken = state?.journal;
  if (state === undefined || taken === undefined)
    throw new StatbookError('USAGE', '"commit" takes a record that "checkout" gave.');
  state.journal = new Journal();
  const putBack = (): void => {
    if (state.journal !== undefined) taken.append(state.journal);
    state.journal = taken;
  };
  return { update: taken.toUpdate(state.type), isEmpty: taken.isEmpty, putBack };
}
