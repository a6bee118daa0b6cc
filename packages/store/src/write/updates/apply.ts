import { type Result, StatbookError, type Update } from '@statbook/core';
import {
  accept,
  checkId,
  checkKey,
  checkLimit,
  isObject,
  LIMITS,
  readOptions,
  show,
} from '@statbook/core/internal/validation';
import type { ApplyOptions, SubjectUpdate } from '../../api/book.js';
import { type Catalog, typeIn } from '../../catalog/catalog.js';
import type { PreparedWrite } from '../queue/jobs.js';
import { type Batch, resultOf } from '../transaction/batch.js';
import { type Author, errorForSubject, requestOf, type UpdateRequest } from '../transaction/request.js';
import { CallKey } from './call-key.js';
import { checkEntryKeys } from './entry-keys.js';

const WHAT_IS_LIMITED = 'paths in one "apply"';

function readEntry(catalog: Catalog, entry: SubjectUpdate): [Update, UpdateRequest] {
  if (!isObject(entry) || typeof entry.type !== 'string')
    throw new StatbookError('BAD_VALUE', `Wanted an update with "type" and "id", got ${show(entry)} with no "type".`);
  const { type, id, ...update } = entry;
  checkId(id);
  return [update, requestOf(typeIn(catalog, type), id, update)];
}

/** Checks updates to any subjects, which are applied all or nothing. */
export function prepareApply(
  catalog: Catalog,
  author: Author,
  entries: readonly SubjectUpdate[],
  options: ApplyOptions,
): PreparedWrite<Result[]> {
  if (!Array.isArray(entries))
    throw new StatbookError('BAD_VALUE', `"apply" takes a list of updates, got ${show(entries)}.`);
  const { key } = readOptions({ key: accept.string }, options, 'options');
  if (key !== undefined) checkKey(key);
  const count = entries.length;
  checkLimit(count, LIMITS.pathsPerUpdate, WHAT_IS_LIMITED);
  const placeOf = (index: number): string | undefined => (count > 1 ? `Update ${index + 1} of ${count}` : undefined);

  let weight = 0;
  const updates: Update[] = [];
  const requests = Array.from(entries, (entry: SubjectUpdate | undefined, index) => {
    try {
      const [update, request] = readEntry(catalog, entry as SubjectUpdate);
      checkLimit((weight += request.plan.steps.length || 1), LIMITS.pathsPerUpdate, WHAT_IS_LIMITED);
      updates.push(update);
      return request;
    } catch (error) {
      throw errorForSubject(error, entry?.id, placeOf(index));
    }
  });
  checkEntryKeys(requests);

  const subjects = requests.map(({ type, id }) => ({ type: type.stored.id, subject: id }));
  const run = (batch: Batch): Result[] => batch.updateTogether(requests, author, placeOf).map(resultOf);
  if (key === undefined) return { subjects, weight: weight || 1, run };
  const callKey = new CallKey(key, updates, requests);
  return {
    subjects: [callKey.owner, ...subjects],
    weight: weight + 1,
    run: (batch) => callKey.once(batch, () => run(batch)),
  };
}
