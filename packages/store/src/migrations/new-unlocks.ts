import { StatbookError } from '@statbook/core';
import {
  compileFilter,
  compilePropertyFilter,
  type Condition,
  conditionSignature,
  readsOf,
} from '@statbook/core/internal/filter';
import {
  entriesOf,
  type Field,
  type Model,
  type Names,
  type RecordType,
  SOLE_MEMBER,
  type Unlock,
} from '@statbook/core/internal/model';
import { isSameDefinition } from './definitions.js';
import { aliasesOf } from './field-rows.js';

/** For each unlock of an older schema, what compiles it under the present names, with the path of its flag. */
function* formerUnlocks({ schema }: Model, type: RecordType): Generator<() => [flag: string | undefined, Condition]> {
  const groups = new Map(Object.entries(schema.records)).get(type.name) ?? {};
  for (const [name, group] of Object.entries(groups)) {
    if ('flags' in group && group.flags !== 'open') {
      for (const [flag, { unlock }] of entriesOf(group.flags))
        if (unlock) yield () => [type.select(`${name}.${flag}`).cell?.path, compileFilter(type, unlock)];
    }
    const matrix = type.groups.find(name);
    if (!('properties' in group) || matrix === undefined) continue;
    for (const [flag, { unlock }] of entriesOf(group.properties))
      if (unlock)
        yield () => [matrix.fields.find(flag)?.cell(SOLE_MEMBER).path, compilePropertyFilter(type, matrix, unlock)];
  }
}

/** Whether a ratio, level or streak is worked out otherwise than it was. */
function isRedefined(field: Field, before: RecordType | undefined, type: RecordType): boolean {
  const group = type.groups.find(field.group);
  if (before === undefined || group === undefined) return false;
  const formerOf = <T>(name: string, old: Names<T>, present: Names<T>): T | undefined =>
    aliasesOf(name, old, present)
      .map((alias) => old.declared.get(alias))
      .find((found) => found !== undefined);
  const oldGroup = formerOf(group.name, before.groups, type.groups);
  const old = oldGroup && formerOf(field.name, oldGroup.fields, group.fields);
  if (oldGroup === undefined || old === undefined) return false;
  return (
    old.streak?.isBest !== field.streak?.isBest || !isSameDefinition({ field: old, group: oldGroup }, { field, group })
  );
}

/**
 * The unlocks that subjects may have earned before the book knew of them, or of the levels and streaks that they read.
 * A rename makes none new, or it would give back every flag that has been taken away.
 */
export function newUnlocks(before: Model, type: RecordType): Unlock[] {
  const known = new Map<string | undefined, string>();
  for (const compile of formerUnlocks(before, type)) {
    try {
      const [flag, condition] = compile();
      known.set(flag, conditionSignature(condition));
    } catch (error) {
      // The old unlock names something that the new schema lacks, so it is none of the new ones.
      if (!(error instanceof StatbookError)) throw error;
    }
  }
  const readsRedefined = (condition: Condition): boolean =>
    readsOf(condition).some(({ field }) => field.isDerived && isRedefined(field, before.types.get(type.name), type));
  return type.unlocks.filter(
    ({ flag, condition }) => known.get(flag.path) !== conditionSignature(condition) || readsRedefined(condition),
  );
}
