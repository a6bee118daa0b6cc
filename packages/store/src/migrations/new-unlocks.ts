import { type Filter, StatbookError } from '@statbook/core';
import { compileFilter, conditionSignature } from '@statbook/core/internal/filter';
import { entriesOf, type Model, type RecordType, type Unlock } from '@statbook/core/internal/model';

function* declaredUnlocks({ schema }: Model, type: string): Generator<[flag: string, filter: Filter]> {
  const groups = new Map(Object.entries(schema.records)).get(type) ?? {};
  for (const [name, group] of Object.entries(groups)) {
    if (!('flags' in group) || group.flags === 'open') continue;
    for (const [flag, { unlock }] of entriesOf(group.flags)) if (unlock) yield [`${name}.${flag}`, unlock];
  }
}

/**
 * The unlocks that subjects may have earned before the book knew of them.
 * A rename makes none new, or it would give back every flag that has been taken away.
 */
export function newUnlocks(before: Model, type: RecordType): Unlock[] {
  const known = new Map<string | undefined, string>();
  for (const [flag, filter] of declaredUnlocks(before, type.name)) {
    try {
      known.set(type.select(flag).cell?.path, conditionSignature(compileFilter(type, filter)));
    } catch (error) {
      // The old unlock names something that the new schema lacks, so it is none of the new ones.
      if (!(error instanceof StatbookError)) throw error;
    }
  }
  return type.unlocks.filter(({ flag, condition }) => known.get(flag.path) !== conditionSignature(condition));
}
