import { compileFilter } from '../../filter/compile-filter.js';
import { checkWindows, findUnmet } from '../../filter/evaluate.js';
import { Journal } from '../../journal/journal.js';
import { readPath, readRecord } from '../../model/read.js';
import type { RecordType } from '../../model/record-type.js';
import { EVERY_PERIOD } from '../../model/selection.js';
import { MemoryValues } from '../../model/values.js';
import { findType, modelOf } from '../../schema/compile-schema.js';
import type { AnyFilter, AnyUpdate, CheckedFilter, CheckedUpdate } from '../../types/checked.js';
import type { TypeName } from '../../types/names.js';
import type { CheckedPath, Path } from '../../types/paths.js';
import type { Schema } from '../../types/schema.js';
import type { Change, Result, Update } from '../../types/update.js';
import type {
  EntryOf,
  PathValue,
  RecordOf,
  RecordValue,
  SettableAt,
  TimeInputAt,
  ValueAt,
} from '../../types/values.js';
import { applyPlan } from '../../update/apply-plan.js';
import { changesOf } from '../../update/changes.js';
import type { Write } from '../../update/draft.js';
import type { UpdateContext } from '../../update/update-in-progress.js';
import type { WriteVerb } from '../../update/next-value.js';
import { type Plan, planStep, planUpdate } from '../../update/plan.js';
import { matchValues, planMerge } from '../../update/plan-merge.js';
import { fingerprintOf } from '../../update/retry.js';
import { passes, StatbookError } from '../../validation/errors.js';
import { show } from '../../validation/messages.js';
import { INSPECT } from '../common/inspect.js';
import { PeriodSweep } from './period-sweep.js';
import { recordFromJson, recordToJson } from './record-json.js';
import { nextSequence, sequenceAfter } from './sequence.js';
import { UsedKeys } from './used-keys.js';

interface State {
  type: RecordType;
  values: MemoryValues;
  nowMs: () => number;
  sequence: number;
  keys?: UsedKeys;
  sweep?: PeriodSweep;
  /** Only a checked-out record has one. */
  journal?: Journal;
}

const BLANK: Schema = { records: { blank: {} } };
/** The way in for `checkOut` and `takeJournal`, which are no part of the class's public face. */
let stateOf: (record: unknown) => State | undefined;

/**
 * The values of one subject, in memory, under the same rules as in a book.
 *
 * @example
 * const player = new StatRecord(schema, 'player');
 * player.add('stats.xp', 25);
 * player.update({ add: { 'stats.coins': -10 }, set: { 'badges.donor': true } });
 */
export class StatRecord<const S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> {
  readonly #state: State;

  static {
    stateOf = (record) => (record instanceof StatRecord ? record.#state : undefined);
  }

  constructor(schema: S, type: T) {
    this.#state = {
      type: findType(modelOf(schema), type),
      values: new MemoryValues(),
      nowMs: () => Date.now(),
      sequence: 0,
    };
  }

  /** The record that `toJSON` described. Values are checked, but unlock nothing. */
  static fromJSON<const S extends Schema, T extends TypeName<S>>(schema: S, type: T, json: unknown): StatRecord<S, T> {
    const record = new StatRecord(schema, type);
    record.#state.values = recordFromJson(record.#state.type, json, record.#context());
    return record;
  }

  /** The whole record, every declared value present. */
  get(): RecordOf<S, T>;
  /** One value, or a group or activity. */
  get<P extends string>(path: CheckedPath<S, T, 'get', P>): ValueAt<S, T, P>;
  get(path?: string): unknown {
    const { type, values } = this.#state;
    return path === undefined ? readRecord(type, values, this.#context()) : this.#read(path);
  }

  /** Adds an amount, which may be negative, and gives the new value. */
  add<P extends string>(path: CheckedPath<S, T, 'add', P>, amount: number): number {
    return this.#write('add', path, amount) as number;
  }

  /** Folds a value in by the counter's rule, and gives the value that stands. */
  submit<P extends string>(path: CheckedPath<S, T, 'submit', P>, value: number | TimeInputAt<S, T, P>): number {
    return this.#write('submit', path, value) as number;
  }

  set<P extends string>(
    path: CheckedPath<S, T, 'set', P>,
    value: SettableAt<S, T, P> | TimeInputAt<S, T, P>,
  ): SettableAt<S, T, P> {
    return this.#write('set', path, value) as SettableAt<S, T, P>;
  }

  /** Takes values back to unwritten. */
  reset<P extends string>(...paths: CheckedPath<S, T, 'reset', P>[]): Result {
    return this.#update({ reset: paths });
  }

  /** Changes several values, all or nothing. */
  update<const U extends AnyUpdate<S, T>>(update: CheckedUpdate<S, T, U>): Result {
    return this.#update(update as Update);
  }

  /** Folds another record's values into this one, all or nothing, as a book's `merge` does. The other stays as it is. */
  merge<Other extends Schema>(other: StatRecord<Other, T & TypeName<Other>>): Result {
    const [state, theirs] = [this.#state, stateOf(other)];
    if (theirs === undefined) throw new StatbookError('BAD_VALUE', `"merge" takes a StatRecord, got ${show(other)}.`);
    if (theirs === state) throw new StatbookError('BAD_VALUE', 'A record cannot be merged into itself.');
    const { type, values } = state;
    const merged = planMerge(matchValues({ type: theirs.type, cells: [...theirs.values] }, type), values);
    // What is done here from now on must come after the values that it takes in.
    state.sequence = sequenceAfter(theirs.values, state.sequence, state.nowMs());
    const context = this.#context();
    return { changes: changesOf(type, this.#run({ steps: [], merged }, context), context.nowMs), replayed: false };
  }

  matches<const F extends AnyFilter<S, T>>(filter: CheckedFilter<S, T, F>): boolean {
    const { type, values } = this.#state;
    const [condition, clock] = [compileFilter(type, filter), this.#context()];
    checkWindows(condition, clock);
    return findUnmet(condition, values, clock) === undefined;
  }

  /** Whether text is a path that `get` can read. */
  isName(text: unknown): text is Path<S, T> {
    const { type } = this.#state;
    return typeof text === 'string' && passes(() => type.select(text)) && type.select(text).period !== EVERY_PERIOD;
  }

  /** An independent copy. That of a checked-out record cannot be committed. */
  clone(): StatRecord<S, T> {
    const { type, values, nowMs, sequence, keys } = this.#state;
    const copy = new StatRecord(BLANK as S, 'blank' as T);
    Object.assign(copy.#state, { type, values: new MemoryValues(values), nowMs, sequence, keys: new UsedKeys(keys) });
    return copy;
  }

  /** The written values only, periods among them, so that `fromJSON` can tell a 0 from no value yet. */
  toJSON(): RecordValue {
    return recordToJson(this.#state.type, this.#state.values, this.#context());
  }

  /** Each group with its values, in declared order. */
  *[Symbol.iterator](): Generator<EntryOf<RecordOf<S, T>>> {
    for (const name of this.#state.type.groups.declared.keys()) yield [name, this.#read(name)] as never;
  }

  [INSPECT](): object {
    return readRecord(this.#state.type, this.#state.values, this.#context());
  }

  #context(atMs?: number): UpdateContext {
    const state = this.#state;
    const nowMs = state.nowMs();
    state.sequence = nextSequence(state.sequence, nowMs);
    return { calendar: state.type.calendar, nowMs, atMs: atMs ?? nowMs, sequence: state.sequence };
  }

  #read(path: string, context: UpdateContext = this.#context()): PathValue {
    return readPath(this.#state.type.select(path), this.#state.values, context);
  }

  #write(verb: WriteVerb, path: string, value: unknown): PathValue {
    const context = this.#context();
    this.#run({ steps: [planStep(this.#state.type, verb, path, value)] }, context);
    return this.#read(path, context);
  }

  #update(update: Update): Result {
    const state = this.#state;
    const plan = planUpdate(state.type, update);
    const context = this.#context(plan.atMs);
    const run = (): Change[] => changesOf(state.type, this.#run(plan, context), context.nowMs);
    if (plan.key === undefined || state.journal !== undefined) return { changes: run(), replayed: false };
    state.keys ??= new UsedKeys();
    return state.keys.once(state.type, plan.key, fingerprintOf(update, plan.atMs), context.nowMs, run);
  }

  #run(plan: Plan, context: UpdateContext): Write[] {
    const { values, journal } = this.#state;
    const writes = journal === undefined ? applyPlan(plan, values, context) : journal.apply(plan, values, context);
    for (const write of writes) {
      values.put(write.cell, write.after);
      if (write.cell.field.keep !== undefined) (this.#state.sweep ??= new PeriodSweep()).follow(write, values, context);
    }
    return writes;
  }
}

/** A record of a subject's stored values that remembers what is done to it. */
export function checkOut(type: RecordType, values: MemoryValues, nowMs: () => number): StatRecord {
  const record: StatRecord = new StatRecord(BLANK, 'blank');
  // The stored values may have been written under a later clock, and what is done here must come after them.
  const sequence = sequenceAfter(values, 0, nowMs());
  Object.assign(stateOf(record) ?? {}, { type, values, nowMs, sequence, journal: new Journal(type, values) });
  return record;
}

/** What was done to a record that `checkOut` gave, since the last call. */
export function takeJournal(record: StatRecord): Journal {
  const state = stateOf(record);
  const taken = state?.journal;
  if (state === undefined || taken === undefined) throw new Error('The record was not checked out.');
  state.journal = new Journal(state.type, state.values);
  return taken;
}
