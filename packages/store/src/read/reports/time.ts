import type { ReadSession } from '../../db/database.js';
import type { QueryScope } from '../sql/scope.js';
import { readLabels } from '../sql/subjects.js';

export interface NamedSubject {
  readonly id: string;
  readonly label?: string;
}

export const timeOf = (reached: number): string => new Date(Math.floor(reached / 1000)).toISOString();

/** Those of some ids that exist, in the order given, with their labels. */
export async function namesOf(
  session: ReadSession,
  scope: QueryScope,
  ids: readonly string[],
): Promise<NamedSubject[]> {
  const labels = await readLabels(session, scope.stored.id, ids);
  return ids.flatMap((id) => {
    const label = labels.get(id);
    return label === undefined ? [] : [label === null ? { id } : { id, label }];
  });
}
