import { StatbookError } from '@statbook/core';
import type { Field, Names } from '@statbook/core/internal/model';
import type { FieldRow } from '../db/tables.js';

/** The columns that say how a field's values are to be read. */
export type Storage = Pick<FieldRow, 'kind' | 'holds' | 'rule' | 'scale' | 'ranked'>;

function holdsOf(field: Field): FieldRow['holds'] {
  if (field.ratio !== undefined) return 'ratio';
  if (field.streak !== undefined) return 'streak';
  if (field.levels !== undefined) return 'level';
  if (field.isTime) return field.cooldownOf === undefined ? 'time' : 'cooldown';
  return field.isFlag ? 'flag' : field.isExact ? 'exact' : 'float';
}

export function storageOf(field: Field): Storage {
  const { kind, rule, scale, options } = field;
  return { kind, holds: holdsOf(field), rule, scale, ranked: options.ranked === true ? 1 : 0 };
}

export function placeOf(type: string, { group_name, name }: Pick<FieldRow, 'group_name' | 'name'>): string {
  return name === '' ? `${type}.${group_name}` : `${type}.${group_name}.${name}`;
}

/** Every name under which the book may hold what is now called `name`. */
export function aliasesOf<Old, New>(name: string, before: Names<Old> | undefined, after: Names<New>): string[] {
  const own = after.find(name);
  const claimed = [name, ...(own === undefined ? [] : after.formerNamesOf(own))];
  // A schema that goes back to a former name takes the values back with it.
  const renamed = claimed.flatMap((known) => {
    const old = before?.find(known);
    const stored = old === undefined ? undefined : before?.nameOf(old);
    return stored === undefined || after.find(stored) !== undefined ? [] : [stored];
  });
  return [...new Set([...claimed, ...renamed])];
}

export function conflict(path: string, fault: string, wayOut: string): StatbookError {
  return new StatbookError('SCHEMA_CONFLICT', `Cannot change ${path}: ${fault}. ${wayOut}`, { path });
}
