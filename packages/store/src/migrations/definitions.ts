// Whether a derived value still means what it did. A rename, of it or of what it follows from, changes nothing.
import type { Field, Group } from '@statbook/core/internal/model';
import { aliasesOf } from './field-rows.js';

/** A field in the group of one revision of the schema. */
export interface DeclaredField {
  readonly field: Field;
  readonly group: Group;
}

function ownDefinition({ ratio, levels, streak, options }: Field): string {
  const { decimals, whenZero, initial } = options;
  return JSON.stringify([
    ratio && [decimals, whenZero],
    levels && [levels.thresholds, initial],
    streak && [streak.every, streak.atLeast],
  ]);
}

/** Whether two revisions of a field follow from the same values in the same way. A streak may differ in `best`. */
export function isSameDefinition(before: DeclaredField, after: DeclaredField): boolean {
  const isSameSource = (source: Field, index: number): boolean => {
    const old = before.field.sources[index];
    if (old === undefined || !aliasesOf(source.name, before.group.fields, after.group.fields).includes(old.name))
      return false;
    return (
      old.streak?.isBest === source.streak?.isBest &&
      isSameDefinition({ ...before, field: old }, { ...after, field: source })
    );
  };
  return ownDefinition(before.field) === ownDefinition(after.field) && after.field.sources.every(isSameSource);
}
