import { StatbookError } from '@statbook/core';
import { ALL_TIME, ROLL_UP, toStateUnits, toUnits } from '@statbook/core/internal/model';
import { nextValue } from '@statbook/core/internal/update';
import { checkId, checkText, parseUnits, show, suggest } from '@statbook/core/internal/validation';
import { LATEST_MS } from '../../db/database.js';
import { badCell } from '../io/faults.js';
import type { StagedEntry } from '../io/staging-buffer.js';
import { type Json, JsonObject, Numeral, toPlain } from '../text/json-value.js';
import type { Address, Addresses } from './addresses.js';

/** `numbers` holds an address and units for each value, and its sequence number unless they all share one. */
export interface StagedSubject extends StagedEntry {
  readonly type: string;
  readonly line: number;
  readonly reached: number | undefined;
}

/** Marks a value that was added by hand. It gets the time of the load. */
export const UNSTAMPED = -1;

const KEYS = ['type', 'id', 'label', 'values', 'derived', 'reached'];

function objectOf(value: Json | undefined, key?: string): JsonObject {
  if (value instanceof JsonObject) return value;
  throw badCell(
    `${key === undefined ? 'A subject' : show(key)} must be an object, got ${show(toPlain(value ?? null))}.`,
  );
}

function sequenceOf(value: Json | undefined): number {
  const sequence = value instanceof Numeral ? Number(value.text) : NaN;
  if (value === undefined) return UNSTAMPED;
  if (Number.isInteger(sequence) && sequence >= 0 && sequence < LATEST_MS * 1000) return sequence;
  throw badCell(`"reached" is a time in microseconds, got ${show(toPlain(value))}.`);
}

function unitsOf({ cell, retired }: Address, value: Json): number {
  const { field, path } = cell;
  if (field.isFlag && cell.member === ROLL_UP) {
    const count = toPlain(value);
    if (typeof count === 'number' && Number.isSafeInteger(count)) return count;
    throw badCell(`${show(path)} takes a whole number, got ${show(count)}.`);
  }
  if (cell.isState) return toStateUnits(cell, toPlain(value), path);
  const units = value instanceof Numeral ? parseUnits(field, value.text, path) : toUnits(field, toPlain(value), path);
  const isBounded = retired === undefined && !cell.isDerived && cell.period === ALL_TIME;
  if (!isBounded || nextValue(field, 'set', undefined, units, true, path) === units) return units;
  throw badCell(`${show(path)} is outside its bounds, at ${units / field.scale}.`);
}

function checkExclusive(setFlags: readonly Address['cell'][]): void {
  for (const { field, member, path } of setFlags) {
    const siblings = field.exclusive?.get(member)?.flat();
    const second = setFlags.find(
      (other) => other.field === field && other.member !== member && siblings?.includes(other.member),
    );
    if (second !== undefined) throw badCell(`${show(path)} and ${show(second.path)} are exclusive, but both are set.`);
  }
}

function readValues(subject: JsonObject, addresses: Addresses): Pick<StagedSubject, 'numbers' | 'reached'> {
  const reached = subject.get('reached');
  const stamps = reached instanceof JsonObject ? new Map(reached.entries()) : undefined;
  if (reached instanceof JsonObject && stamps?.size !== reached.keys.length)
    throw badCell(`${show(reached.repeatedKey())} is given twice in "reached".`);
  const shared = stamps === undefined ? sequenceOf(reached) : undefined;
  const [numbers, seen, exclusives]: [number[], Set<number>, Address['cell'][]] = [[], new Set(), []];
  for (const part of ['values', 'derived']) {
    const { keys, values } = objectOf(subject.get(part) ?? new JsonObject(), part);
    keys.forEach((path, index) => {
      const number = addresses.numberOf(path);
      const address = addresses.all[number] as Address;
      const { cell } = address;
      if (seen.size === seen.add(number).size) throw badCell(`${show(path)} is given twice.`);
      const isDerived = cell.isDerived && !cell.isState;
      if (isDerived !== (part === 'derived'))
        throw badCell(
          isDerived
            ? `${show(path)} is worked out from other values, so it cannot be given.`
            : `${show(path)} belongs under "values".`,
        );
      const units = unitsOf(address, values[index] ?? null);
      if (units === 1 && cell.field.exclusive?.has(cell.member)) exclusives.push(cell);
      numbers.push(number, units);
      if (stamps !== undefined) numbers.push(sequenceOf(stamps.get(path)));
    });
  }
  checkExclusive(exclusives);
  return { numbers, reached: shared };
}

/** Checks one subject of a save, which a person may have edited. */
export function readSubject(value: Json, line: number, addressesOf: (type: string) => Addresses): StagedSubject {
  const subject = objectOf(value);
  const [unknown, repeated] = [subject.keys.find((key) => !KEYS.includes(key)), subject.repeatedKey()];
  if (unknown !== undefined) throw badCell(`A subject has no ${show(unknown)}. ${suggest(unknown, KEYS)}`);
  if (repeated !== undefined) throw badCell(`${show(repeated)} is given twice.`);
  const [type, id, label] = ['type', 'id', 'label'].map((key) => toPlain(subject.get(key) ?? null));
  if (typeof type !== 'string') throw new StatbookError('BAD_VALUE', `A subject needs its "type", got ${show(type)}.`);
  checkId(id);
  if (label !== null) checkText(label, 'label');
  const { numbers, reached } = readValues(subject, addressesOf(type));
  return { type, id, label: label || undefined, line, numbers, reached };
}
