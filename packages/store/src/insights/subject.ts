import type { Value } from '@statbook/core';
import { ALL_TIME, fromUnits } from '@statbook/core/internal';
import type { Book } from '../api.js';
import { engineOf } from '../book.js';
import { loadValues } from '../queries/get.js';
import { inScope, inSnapshot } from '../queries/scope.js';
import { type Goal, goalsOf } from './goals.js';
import { namesOf, timeOf } from './subjects.js';

export interface SubjectDetail {
  readonly exists: boolean;
  readonly label: string | undefined;
  readonly lastChanged: string | undefined;
  /** The counters and flags that have been written, by path, each with when it became that value. */
  readonly written: Readonly<Record<string, { readonly value: Value; readonly at: string }>>;
  /** By the path of each flag that has an unlock and is not set. */
  readonly goals: Readonly<Record<string, readonly Goal[]>>;
}

/** What `get` does not tell about a subject. */
export function subjectDetail(book: Book, type: string, id: string): Promise<SubjectDetail> {
  return inScope(engineOf(book), type, async (scope) => {
    const { view, stored, clock } = scope;
    const values = await loadValues(scope, id);
    const [subject] = await inSnapshot(scope, 'read', (session) => namesOf(session, scope, [id]));
    const latest = [...values].reduce((moment, [, { reached }]) => Math.max(moment, reached), -1);

    const written = [...values].flatMap(([cell, { units, reached }]) => {
      const path = cell.period === ALL_TIME && cell.field.kind !== 'property' ? view.pathOf(cell) : undefined;
      return path === undefined ? [] : [[path, { value: fromUnits(cell, units), at: timeOf(reached) }] as const];
    });
    const goals = stored.model.unlocks.flatMap(({ flag, condition }) => {
      const path = values.get(flag)?.units === 1 ? undefined : view.pathOf(flag);
      return path === undefined ? [] : [[path, goalsOf(condition, values, clock)] as const];
    });
    return {
      exists: subject !== undefined,
      label: subject?.label,
      lastChanged: latest < 0 ? undefined : timeOf(latest),
      written: Object.fromEntries(written),
      goals: Object.fromEntries(goals),
    };
  });
}
