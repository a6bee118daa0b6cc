import { ALL_TIME } from '../periods/period.js';
import type { Field } from './field.js';

/** The member of a counter, which has only the one. */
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
  /** `ALL_TIME` or the name of a period. */
  readonly period: string;
  readonly path: string;
  #periods: Map<string, Cell> | undefined;

  constructor(field: Field, member: string, period: string) {
    this.field = field;
    this.member = member;
    this.period = period;
    this.path = formatPath(field.kind, field.group, field.name, member, period);
  }

  /** Whether the value is true or false. A roll-up of flags is a count. */
  get isFlag(): boolean {
    return this.field.isFlag && this.member !== ROLL_UP;
  }

  /** Whether the value follows from other cells. */
  get isDerived(): boolean {
    return this.member === ROLL_UP || this.field.ratio !== undefined;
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
