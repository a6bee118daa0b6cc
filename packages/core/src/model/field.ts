import { parseDuration } from '../periods/duration.js';
import { ALL_TIME, PERIOD_NAME_LENGTH, type PeriodUnit } from '../periods/period.js';
import type { CounterOptions, Rule } from '../types/schema.js';
import { Cell, ROLL_UP, SOLE_MEMBER } from './cell.js';
import type { Condition } from './condition.js';
import { nearestUnits } from './units.js';

const MAX_CELLS_CACHED = 4096;

/** Ends the name of the field that holds the starts of a cooldown. No declared name can hold an `@`. */
export const COOLDOWN_SUFFIX = '@cooldown';

/** A flag that sets itself. That of a matrix has `SOLE_MEMBER` in place of the activity, here and in its condition. */
export interface Unlock {
  readonly flag: Cell;
  readonly condition: Condition;
  /** Lower than that of every unlock whose filter names this flag. */
  readonly order: number;
}

/** An unlock whose filter reads a field in a period: these members of it, or else any. */
export interface UnlockTrigger {
  readonly unlock: Unlock;
  readonly members: ReadonlySet<string> | undefined;
  /** As the filter has it: `week` awaits the time of an update. */
  readonly period: string;
  /** Whether every period of that unit counts, as it does for a streak. */
  readonly isAnyPeriod: boolean;
}

/** A streak is stored as its runs: the length of each, under the period in which it ends. */
export interface Streak {
  readonly of: Field;
  readonly every: PeriodUnit;
  readonly atLeast: number | undefined;
  /** The best run is also stored as the all-time value. */
  readonly isBest: boolean;
}

export interface Levels {
  readonly of: Field;
  readonly thresholds: readonly number[];
}

export interface Cooldown {
  readonly durationMs: number;
  /** Holds the time at which each member's cooldown last started. */
  readonly starts: Field;
}

function defaultRule({ type, streak, levels }: CounterOptions): Rule {
  if (streak !== undefined) return 'max';
  return type === 'time' || levels !== undefined ? 'last' : 'sum';
}

/**
 * A counter, a matrix property or a whole flag set: one set of rules over one or more members.
 * The members of a property are activities and those of a flag set are flags, so the two roll up alike.
 *
 * Amounts are in units, the smallest step of the field: with two decimals, 1.5 is 150. A flag is 0 or 1.
 */
export class Field {
  readonly kind: 'counter' | 'property' | 'flags';
  readonly group: string;
  /** Empty for a flag set, which is its whole group. */
  readonly name: string;
  readonly options: CounterOptions;
  /** Undefined where the names are open. */
  readonly members: ReadonlySet<string> | undefined;
  readonly rule: Rule;
  readonly isFlag: boolean;
  readonly isTime: boolean;
  /** Whether it is a ratio, a streak or a level, which follow from other fields and are read-only. */
  readonly isDerived: boolean;
  /** Whether units are whole numbers, as against floats and ratios. */
  readonly isExact: boolean;
  /** Units in 1. */
  readonly scale: number;
  readonly initial: number;
  readonly min: number;
  readonly max: number;
  readonly maxChange: number;
  /** Whether `maxChange`, `increaseOnly` or `once` applies. */
  readonly isGuarded: boolean;
  /** Whether an unwritten value stands for a real one. Nobody's best time is 0 before they have played. */
  readonly hasBaseline: boolean;
  readonly cooldown: Cooldown | undefined;
  /** Of a field that holds the starts of a cooldown, the one that has the cooldown. */
  cooldownOf: Field | undefined;

  // Links to other fields, which exist only once the whole group or record type has been read.
  periods: readonly PeriodUnit[];
  keep: CounterOptions['keep'];
  ratio: readonly [numerator: Field, denominator: Field] | undefined;
  streak: Streak | undefined;
  levels: Levels | undefined;
  /** The ratios, streaks and levels that read it. */
  readonly dependants: Field[] = [];
  readonly triggers: UnlockTrigger[] = [];
  /** For each flag, the exclusive groups that it is in. */
  exclusive: ReadonlyMap<string, readonly (readonly string[])[]> | undefined;
  /** The flags that ask for history one by one. */
  membersWithHistory: ReadonlySet<string> | undefined;
  membersWithUnlock: Set<string> | undefined;

  #cells: Map<string, Cell> | undefined;

  constructor(
    kind: Field['kind'],
    group: string,
    name: string,
    options: CounterOptions,
    members: ReadonlySet<string> | undefined,
  ) {
    this.kind = kind;
    this.group = group;
    this.name = name;
    this.options = options;
    this.members = members;
    this.rule = options.rule ?? defaultRule(options);
    this.isFlag = options.type === 'flag';
    this.isTime = options.type === 'time';
    this.isDerived = (options.ratio ?? options.streak ?? options.levels) !== undefined;
    this.isExact = options.type !== 'float' && options.ratio === undefined;
    this.scale = this.isExact ? 10 ** (options.decimals ?? 0) : 1;
    const inUnits = (value: number): number => (this.isExact ? nearestUnits(this, value) : value + 0);
    this.initial = inUnits(options.initial ?? 0);
    this.min = inUnits(options.min ?? -Infinity);
    this.max = inUnits(options.max ?? Infinity);
    this.maxChange = inUnits(options.maxChange ?? Infinity);
    this.isGuarded = options.maxChange !== undefined || options.increaseOnly === true || options.once === true;
    this.hasBaseline = this.rule === 'sum' || this.isDerived || options.initial !== undefined;
    this.periods = [...new Set(options.periods)];
    this.keep = options.keep;
    const durationMs = parseDuration(options.cooldown);
    if (durationMs === undefined) return;
    const starts = new Field(kind, group, name + COOLDOWN_SUFFIX, { type: 'time', rule: 'max' }, members);
    starts.cooldownOf = this;
    this.cooldown = { durationMs, starts };
  }

  /** The fields that it follows from directly. */
  get sources(): readonly Field[] {
    const of = (this.streak ?? this.levels)?.of;
    return of === undefined ? (this.ratio ?? []) : [of];
  }

  /** Of a streak that can lapse, or a level of one, that streak. Such a value is worked out from the clock. */
  get liveStreak(): Streak | undefined {
    return this.streak?.isBest === false ? this.streak : this.levels?.of.liveStreak;
  }

  /** The units under which it stores cells: its periods, or that of a streak's runs. */
  get storedPeriods(): readonly PeriodUnit[] {
    return this.streak === undefined ? this.periods : [this.streak.every];
  }

  /** Whether it stores a roll-up that is the fold of its members, in this period. */
  foldsMembers(period: string): boolean {
    if (this.kind === 'counter' || this.cooldownOf !== undefined) return false;
    return this.streak === undefined ? !this.isDerived : this.streak.isBest === (period === ALL_TIME);
  }

  cell(member: string, period: string = ALL_TIME): Cell {
    let cell = this.#cells?.get(member);
    if (cell === undefined) {
      if (this.#cells === undefined || this.#cells.size >= MAX_CELLS_CACHED) this.#cells = new Map();
      this.#cells.set(member, (cell = new Cell(this, member, ALL_TIME)));
    }
    return cell.inPeriod(period);
  }

  /** False of the roll-up, and of a name that was removed from the schema but whose values are still stored. */
  hasMember(member: string): boolean {
    return this.members === undefined ? member !== ROLL_UP : this.members.has(member);
  }

  /** Whether any of its periods has a `keep`. */
  get expires(): boolean {
    return this.storedPeriods.some((unit) => this.keep?.[unit] !== undefined);
  }

  /** Whether the field has values for `ALL_TIME` or for a period's name. */
  hasPeriod(period: string): boolean {
    return period === ALL_TIME || this.storedPeriods.some((unit) => PERIOD_NAME_LENGTH[unit] === period.length);
  }

  /** The flags of the exclusive groups that a flag is in, itself among them. */
  exclusiveWith(member: string): readonly string[] {
    return this.exclusive?.get(member)?.flat() ?? [];
  }

  hasUnlock(member: string): boolean {
    return this.membersWithUnlock?.has(this.kind === 'property' ? SOLE_MEMBER : member) === true;
  }

  keepsHistory(member: string): boolean {
    return this.options.history === true || this.membersWithHistory?.has(member) === true;
  }
}

/** Some fields, each followed by the one that holds the starts of its cooldown. */
export function withCooldowns(fields: Iterable<Field>): Field[] {
  return Array.from(fields).flatMap((field) => (field.cooldown === undefined ? field : [field, field.cooldown.starts]));
}
