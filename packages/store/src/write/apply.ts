import { type Result, StatbookError } from '@statbook/core';
import { checkId, checkLimit, isObject, LIMITS, show } from '@statbook/core/internal';
import type { Access } from '../access.js';
import type { SubjectUpdate } from '../api.js';
import { type Catalog, typeIn } from '../catalog/catalog.js';
import { resultOf } from './batch.js';
import { aboutSubject, type Request, requestOf } from './request.js';

const WHAT_IS_LIMITED = 'paths in one "apply"';

function requestIn(catalog: Catalog, entry: SubjectUpdate): Request {
  if (!isObject(entry) || typeof entry.type !== 'string')
    throw new StatbookError('BAD_VALUE', `Wanted an update with "type" and "id", got ${show(entry)} with no "type".`);
  const { type, id, ...update } = entry;
  checkId(id);
  return requestOf(typeIn(catalog, type), id, update);
}

/** Applies updates to any subjects, all or nothing. */
export function apply(access: Access, updates: readonly SubjectUpdate[]): Promise<Result[]> {
  return access.engine.write((catalog) => {
    if (!Array.isArray(updates))
      throw new StatbookError('BAD_VALUE', `"apply" takes a list of updates, got ${show(updates)}.`);
    checkLimit(updates.length, LIMITS.pathsPerUpdate, WHAT_IS_LIMITED);
    const count = updates.length;
    const placeOf = (index: number): string | undefined => (count > 1 ? `Update ${index + 1} of ${count}` : undefined);
    let weight = 0;
    const requests = Array.from(updates, (entry: SubjectUpdate | undefined, index) => {
      try {
        const request = requestIn(catalog, entry as SubjectUpdate);
        checkLimit((weight += request.plan.steps.length || 1), LIMITS.pathsPerUpdate, WHAT_IS_LIMITED);
        return request;
      } catch (error) {
        throw aboutSubject(error, entry?.id, placeOf(index));
      }
    });
    return {
      subjects: requests.map(({ type, id }) => ({ type: type.stored.id, subject: id })),
      weight: weight || 1,
      run: (batch) => batch.updateTogether(requests, access, placeOf).map(resultOf),
    };
  }, access.isRehearsal);
}
