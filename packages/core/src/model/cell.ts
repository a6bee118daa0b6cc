import { ALL_TIME } from '../periods/period.js';
import { isWindow } from '../periods/window.js';
import type { Field } from './field.js';

/** The member of a counter, which has only the one. In the unlock of a matrix flag, it stands for each activity. */
export const SOLE_MEMBER = '';
/** The member that holds a property's roll-up, or a flag set's count. No name can be `*`. */
export const ROLL_UP = '*';

const MAX_PERIODS_CACHED = 16;

export function formatPath(kind: Field['kind'], group: string, name: string, member: string, period: string): string {
  const inGroup = kind === 'counter' ? name : kind === 'flags' ? member : `${member}.${name}`;
  return period === ALL_TIME ? `${group}.${inGroup}` : `${group}.${inGroup}@${period}`;
}

/** The address of one value in a record. Two cells are the same place when their paths are equal. */
export class Cell {
  readonly field: Field;
  /** The activity or flag. */
  readonly member: string;
  /** `ALL_TIME`, the name of a period, or a window, which is read but never stored. */
  readonly period: string;
  readonly path: string;
  readonly isWindow: boolean;
  #periods: Map<string, Cell> | undefined;

  constructor(field: Field, member: string, period: string) {
    this.field = field;
    this.member = member;
    this.period = period;
    this.path = formatPath(field.kind, field.group, field.name, member, period);
    this.isWindow = isWindow(period);
  }

  /** Whether the value is true or false. A roll-up of flags is a count. */
  get isFlag(): boolean {
    return this.field.isFlag && this.member !== ROLL_UP;
  }

  /** Whether the value follows from other cells. */
  get isDerived(): boolean {
    return this.member === ROLL_UP || this.field.isDerived;
  }

  /** Whether it is the start of a cooldown or a run of a streak: no value to a user, but part of what a save must hold. */
  get isState(): boolean {
    const { cooldownOf, streak } = this.field;
    return cooldownOf !== undefined || (streak !== undefined && this.period !== ALL_TIME && this.member !== ROLL_UP);
  }

  inPeriod(period: string): Cell {
    if (period === this.period) return this;
    let cell = this.#periods?.get(period);
    if (cell === undefined) {
      if (this.#periods === undefined || this.#periods.size >= MAX_PERIODS_CACHED) this.#periods = new Map();
      this.#periods.set(period, (cell = new Cell(this.field, this.member, period)));
    }
    return cell;
  }
}
