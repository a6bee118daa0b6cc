import { readsOf } from '../model/condition.js';
import type { Field } from '../model/field.js';
import type { RecordType } from '../model/record-type.js';
import { isPeriodUnit, isUtcUnit, parsePeriod } from '../periods/period.js';
import type { Model } from './compile-schema.js';

/** The formats of books and saves. A release refuses one that is newer than it knows. */
export type Format = 1 | 2;

function isNewField({ options, isTime, periods }: Field): boolean {
  const { cooldown, streak, levels, whenZero, unlock } = options;
  return isTime || periods.some(isUtcUnit) || (cooldown ?? streak ?? levels ?? whenZero ?? unlock) !== undefined;
}

function isNewType({ fields, unlocks }: RecordType): boolean {
  const periods = unlocks.flatMap(({ condition }) => readsOf(condition).map(({ period }) => period));
  return (
    fields.some(isNewField) || periods.some((period) => period !== '' && !isPeriodUnit(period) && !parsePeriod(period))
  );
}

/** The oldest format whose releases can read a schema. */
export const formatOf = ({ types }: Model): Format => ([...types.values()].some(isNewType) ? 2 : 1);
