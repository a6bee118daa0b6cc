import { type Result, StatbookError } from '@statbook/core';
import { accept, checkId, readOptions, show } from '@statbook/core/internal/validation';
import type { MergeOptions } from '../../api/records.js';
import type { TypeInBook } from '../../catalog/catalog.js';
import type { PreparedWrite } from '../queue/jobs.js';
import { ALONE } from '../queue/write-queue.js';
import { type Author, errorForSubject } from '../transaction/request.js';

const mergeSchema = { from: accept.string, into: accept.string };

export function readMergeOptions(options: unknown, more: unknown): MergeOptions {
  // A merge cannot be undone, so a hopeful `{ dryRun: true }` must not pass unheard.
  if (more !== undefined) throw new StatbookError('USAGE', 'A merge takes one argument: { from, into }.');
  const { from, into } = readOptions(mergeSchema, options, 'options');
  if (from === undefined || into === undefined)
    throw new StatbookError('BAD_VALUE', 'A merge needs "from", the id that goes, and "into", the id that stays.');
  checkId(from);
  checkId(into);
  if (from === into) throw new StatbookError('BAD_VALUE', `${show(from)} cannot be merged into itself.`, { id: from });
  return { from, into };
}

export function prepareMerge(type: TypeInBook, { from, into }: MergeOptions, author: Author): PreparedWrite<Result> {
  return {
    subjects: type.stored.keysOf([from, into]),
    // History and keys move in SQL, which would miss those that other calls of a batch have yet to store.
    weight: ALONE,
    run(batch) {
      if (!batch.subject(type.stored, from).exists) {
        const message = `There is no ${type.view.name} ${show(from)} to merge. It may have been merged already.`;
        throw new StatbookError('NOT_FOUND', message, { id: from });
      }
      try {
        return batch.merge(type, from, into, author);
      } catch (error) {
        throw errorForSubject(error, into);
      }
    },
  };
}
