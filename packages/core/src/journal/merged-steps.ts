import type { Cell } from '../model/cell.js';
import type { Values } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { namePeriod } from '../periods/clock.js';
import { ALL_TIME } from '../periods/period.js';
import type { Write } from '../update/draft.js';
import type { Plan, Step, Verb } from '../update/plan.js';
import type { JournalEntry } from './entry.js';
import { unlockDirection } from './unlock-direction.js';

// The way between any two points must be exact.
const MAX_POSITION = 2 ** 52;

/** Where a run stood after one of its steps. */
interface Point {
  /** The step's place among all of the journal's. */
  readonly order: number;
  readonly timeMs: number;
  /** Of adds, their sum so far. Of other steps, the value given. */
  readonly position: number;
  /** Of float adds, what the counter and its periods then held. */
  readonly totals: readonly (number | undefined)[] | undefined;
}

/** A `submit` to a sum is an `add`. */
export function verbOf({ verb, target }: Step): Verb {
  return verb === 'submit' && target.fields[0]?.rule === 'sum' ? 'add' : verb;
}

/** The cell that a step writes, if a run of such steps can be checked by its ends and extremes alone. */
export function mergeableCell(step: Step): Cell | undefined {
  const { kind, period, cell } = step.target;
  if (step.verb === 'reset' || kind !== 'cell' || period !== ALL_TIME || cell === undefined) return undefined;
  const { field, member } = cell;
  // These depend on the time of each step, or on whether a `set` or an unlock came last.
  if (step.isRelative === true || field.cooldown !== undefined || field.hasUnlock(member)) return undefined;
  const direction = unlockDirection(cell);
  if (field.kind === 'flags') {
    const isPlain = direction === 'none' && !field.exclusive?.has(member);
    return isPlain ? cell : undefined;
  }
  // The record has already checked the guards, and for an unclamped add they do not depend on the stored value.
  const isGuardMet = verbOf(step) === 'add' && field.rule === 'sum' && !field.options.clamp && !field.options.once;
  return direction !== 'both' && (isGuardMet || !field.isGuarded) ? cell : undefined;
}

/**
 * Any number of steps of one verb on one value, in one period. It keeps the first, the lowest, the highest and the last:
 * from whatever the value is at commit, those meet every bound and threshold that the others would.
 */
export class MergedSteps {
  readonly #step: Step;
  readonly #verb: Verb;
  readonly #plan: Plan;
  /** Whether it may not turn back, since a clamp, or a float's rounding near a threshold, depends on every turn. */
  readonly #isOneWay: boolean;
  /** Of float adds: the counter and its periods, and what they held before. */
  readonly #floats: readonly Cell[] | undefined;
  readonly #start: Point;
  #first: Point | undefined;
  #lowest: Point;
  #highest: Point;
  #last: Point;

  /** @param plan The update that the first step is part of. */
  constructor(step: Step, cell: Cell, plan: Plan, values: Values, clock: Clock) {
    const { isExact, options, periods } = cell.field;
    this.#step = step;
    this.#verb = verbOf(step);
    this.#plan = plan;
    const isAdd = this.#verb === 'add';
    this.#isOneWay = isAdd && (options.clamp === true || (!isExact && unlockDirection(cell) !== 'none'));
    if (isAdd && !isExact) this.#floats = [cell, ...periods.map((unit) => cell.inPeriod(namePeriod(unit, clock)))];
    this.#start = { order: -1, timeMs: clock.nowMs, position: 0, totals: this.#totals(values, []) };
    this.#lowest = this.#highest = this.#last = this.#start;
  }

  canTake(step: Step, { reason }: Plan): boolean {
    if (verbOf(step) !== this.#verb || reason !== this.#plan.reason) return false;
    if (this.#verb !== 'add') return true;
    const { position } = this.#last;
    const turnsBack = (position - (this.#first?.position ?? position)) * step.amount < 0;
    return Math.abs(position) + Math.abs(step.amount) < MAX_POSITION && !(this.#isOneWay && turnsBack);
  }

  /** @param values As they were before the step's `writes`. */
  take({ amount }: Step, order: number, values: Values, writes: readonly Write[], { nowMs }: Clock): void {
    const position = this.#verb === 'add' ? this.#last.position + amount : amount;
    const point = { order, timeMs: nowMs, position, totals: this.#totals(values, writes) };
    if (this.#first === undefined || position < this.#lowest.position) this.#lowest = point;
    if (this.#first === undefined || position > this.#highest.position) this.#highest = point;
    this.#first ??= point;
    this.#last = point;
  }

  /** At most four updates that do what all of the steps did. */
  entries(): JournalEntry[] {
    const kept = new Set([this.#first ?? this.#last, this.#lowest, this.#highest, this.#last]);
    const points = [...kept].sort((a, b) => a.order - b.order);
    return points.map((point, index) => this.#entry(points[index - 1] ?? this.#start, point));
  }

  #entry(from: Point, to: Point): JournalEntry {
    const amount = this.#verb === 'add' ? to.position - from.position : to.position;
    const step = { ...this.#step, verb: this.#verb, amount };
    // Steps that each kept within `maxChange` may well pass it together.
    const force = from !== this.#start || this.#plan.force;
    const moves = this.#floats?.map((cell, index) => ({
      cell,
      before: from.totals?.[index],
      after: to.totals?.[index],
    }));
    return { plan: { steps: [step], force, reason: this.#plan.reason }, order: to.order, timeMs: to.timeMs, moves };
  }

  #totals(values: Values, writes: readonly Write[]): Point['totals'] {
    return this.#floats?.map(
      (cell) => (writes.find((write) => write.cell.path === cell.path)?.after ?? values.get(cell))?.units,
    );
  }
}
