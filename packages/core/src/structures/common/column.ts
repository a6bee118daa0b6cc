import { SOLE_MEMBER } from '../../model/cell.js';
import type { Field } from '../../model/field.js';
import { levelOf } from '../../model/level.js';
import { ratioOf } from '../../model/ratio.js';
import { baselineOf } from '../../model/read-cell.js';
import { amountAt, readTime } from '../../model/time.js';
import { toUnits } from '../../model/units.js';
import { Calendar } from '../../periods/calendar.js';
import type { Value } from '../../types/values.js';
import { nextStart } from '../../update/cooldown.js';
import { checkReset, checkVerb, nextValue, type WriteVerb } from '../../update/next-value.js';

/** The units of some counters, or of one activity's properties, by position. Undefined is unwritten. */
export type Row = (number | undefined)[];

export interface WriteOptions {
  /** Overrides `maxChange`, `increaseOnly` and `once`, but not bounds. A reset of those needs it. */
  readonly force?: boolean | undefined;
}

/** With no schema there is no zone, so a time with no offset is read in this one. */
const UTC = new Calendar();

/** One counter or property: its place in a row, and the way to the rules that every record follows. */
export class Column {
  readonly field: Field;
  readonly index: number;
  /** Of a ratio, its numerator and denominator. Of a level, its source. */
  parts: readonly Column[] | undefined;
  /** The column that holds the start of its cooldown. */
  cooldown: Column | undefined;
  /** The sums that no rule has anything to say about. There are none unless this is a plain whole number. */
  readonly #min: number = Infinity;
  readonly #max: number = -Infinity;

  constructor(field: Field, index: number) {
    this.field = field;
    this.index = index;
    if (
      field.rule !== 'sum' ||
      !field.isExact ||
      field.scale !== 1 ||
      field.isFlag ||
      field.isGuarded ||
      field.cooldown
    )
      return;
    this.#min = Math.max(field.min, Number.MIN_SAFE_INTEGER);
    this.#max = Math.min(field.max, Number.MAX_SAFE_INTEGER);
  }

  /** The quick way for the commonest write. Where it gives undefined it has done nothing, and `next` must decide. */
  tryAdd(row: Row, amount: number): number | undefined {
    const held = row[this.index];
    if (held === undefined || typeof amount !== 'number' || (amount | 0) !== amount) return undefined;
    const sum = held + amount;
    return sum >= this.#min && sum <= this.#max ? (row[this.index] = sum) : undefined;
  }

  heldIn(row: Row | undefined): number | undefined {
    return row?.[this.index];
  }

  /** A ratio or a level counts as written once a part of it is. */
  isWrittenIn(row: Row | undefined): boolean {
    return this.parts?.some((part) => part.isWrittenIn(row)) ?? this.heldIn(row) !== undefined;
  }

  read(row: Row | undefined): Value {
    if (this.parts !== undefined) return this.derive((part) => part.heldIn(row), SOLE_MEMBER) ?? 0;
    const units = this.heldIn(row) ?? this.field.initial;
    return this.field.isFlag ? units !== 0 : units / this.field.scale;
  }

  /**
   * The units that a threshold sees, from those of the written columns.
   * @param member `ROLL_UP` if those are totals.
   */
  derive(unitsOf: (column: Column) => number | undefined, member: string): number | undefined {
    const { field, parts } = this;
    if (parts === undefined) return unitsOf(this) ?? baselineOf(field.cell(member));
    const [first, second] = parts.map((part) => part.derive(unitsOf, member));
    return field.levels === undefined ? ratioOf(field, first ?? 0, second ?? 0) : levelOf(field, first);
  }

  /** The units after a write, or a refusal. The row stays as it is. */
  next(row: Row | undefined, verb: WriteVerb, value: unknown, path: string, force = false): number {
    const { field } = this;
    checkVerb(field, verb, path);
    const amount = field.isTime
      ? amountAt(readTime(UTC, value, path), { atMs: Date.now() })
      : toUnits(field, value, path);
    if (field.cooldown !== undefined && verb !== 'set') {
      const nowMs = Date.now();
      nextStart(field.cooldown, this.cooldown?.heldIn(row), { madeMs: nowMs, nowMs }, force, path);
    }
    return nextValue(field, verb, this.heldIn(row), amount, force, path);
  }

  /** Follows a write that `next` has allowed. */
  startCooldown(row: Row | undefined, verb: WriteVerb): void {
    if (this.cooldown !== undefined && row !== undefined && verb !== 'set') row[this.cooldown.index] = Date.now();
  }

  /** As `next`, for the written units of another row. A sum takes in the other's change, so `initial` counts once. */
  merged(row: Row | undefined, theirs: number, path: string): number {
    const { field } = this;
    const held = this.heldIn(row);
    if (field.isFlag) return held === 1 || held === theirs ? held : nextValue(field, 'set', held, theirs, false, path);
    return nextValue(field, 'submit', held, field.rule === 'sum' ? theirs - field.initial : theirs, false, path);
  }

  checkReset(row: Row | undefined, path: string, options: WriteOptions | undefined): void {
    if (options?.force !== true && this.heldIn(row) !== undefined) checkReset(this.field, path);
  }
}
