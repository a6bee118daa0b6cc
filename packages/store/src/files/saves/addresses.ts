import { StatbookError } from '@statbook/core';
import { ALL_TIME, type Cell, Field, findType, parsePeriod, ROLL_UP, SOLE_MEMBER } from '@statbook/core/internal/model';
import { nameFault, show } from '@statbook/core/internal/validation';
import { optionsOf, type RetiredField } from '../../catalog/retired.js';
import { badCell } from '../io/faults.js';
import type { OpenSave } from './read-head.js';

/** Where a saved value belongs. */
export interface Address {
  readonly cell: Cell;
  /** Set if its name, activity, flag or period has left the schema, so that no rule applies to it. */
  readonly retired: RetiredField | undefined;
}

/** The member that the rest of a path names, after its group, if that is a path of this field. */
function memberIn(inGroup: string, { kind, name }: RetiredField): string | undefined {
  if (kind === 'counter') return inGroup === name ? SOLE_MEMBER : undefined;
  const suffix = kind === 'flags' ? '' : `.${name}`;
  const member = inGroup.slice(0, inGroup.length - suffix.length);
  return inGroup.endsWith(suffix) && (member === ROLL_UP || nameFault(member, '') === undefined) ? member : undefined;
}

/** The paths of one record type in a save, each resolved once and then known by its number. */
export class Addresses {
  readonly all: Address[] = [];
  readonly #save: OpenSave;
  readonly #type: string;
  readonly #retired: RetiredField[];
  readonly #numbers = new Map<string, number>();

  constructor(save: OpenSave, type: string) {
    const retired = save.retired.filter((entry) => entry.type === type);
    if (retired.length === 0) findType(save.model, type);
    this.#save = save;
    this.#type = type;
    this.#retired = retired.filter((entry) => 'group' in entry);
  }

  numberOf(path: string): number {
    let number = this.#numbers.get(path);
    if (number !== undefined) return number;
    const address = this.#resolve(path);
    // A former name leads to the same place as the present one.
    number = this.#numbers.get(address.cell.path) ?? this.all.push(address) - 1;
    this.#numbers.set(path, number).set(address.cell.path, number);
    return number;
  }

  #resolve(path: string): Address {
    try {
      const type = findType(this.#save.model, this.#type);
      const state = type.findState(path);
      if (state !== undefined) return { cell: state, retired: undefined };
      const { cell, period } = type.select(path);
      if (cell !== undefined && (period === ALL_TIME || parsePeriod(period)))
        return { cell: cell.inPeriod(period), retired: undefined };
      throw badCell(`${show(path)} is not the path of one value, with any period named in full.`);
    } catch (error) {
      const address = error instanceof StatbookError ? this.#findRetired(path) : undefined;
      if (address === undefined) throw error;
      return address;
    }
  }

  #findRetired(path: string): Address | undefined {
    const [, group, inGroup = '', period = ALL_TIME] = /^([^.]+)\.(.+?)(?:@([^.@]+))?$/s.exec(path) ?? [];
    const unit = parsePeriod(period)?.unit;
    for (const retired of this.#retired.filter((entry) => entry.group === group)) {
      const { kind, name, members, periods } = retired;
      const member = memberIn(inGroup, retired);
      if (member === undefined) continue;
      const live = this.#save.model.types
        .get(this.#type)
        ?.groups.declared.get(retired.group)
        ?.fields.declared.get(name);
      const hasMember = live === undefined || member === ROLL_UP || live.hasMember(member) || members.includes(member);
      const hasPeriod =
        period === ALL_TIME || (unit !== undefined && [...periods, ...(live?.storedPeriods ?? [])].includes(unit));
      const field = live ?? new Field(kind, retired.group, name, optionsOf(retired), undefined);
      if (hasMember && hasPeriod) return { cell: field.cell(member, period), retired };
    }
    return undefined;
  }
}
