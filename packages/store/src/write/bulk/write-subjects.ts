import type { StoredType } from '../../catalog/stored-type.js';
import { sliceByCells } from '../../read/sql/slices.js';
import type { Batch } from '../transaction/batch.js';
import type { BulkTransaction } from '../transaction/bulk-transaction.js';

const READS_PER_BATCH = 20_000;

type SubjectWork<T> = (batch: Batch, id: string) => T;

/** What an update takes is known only once it has run, so a batch ends with the subject that fills it. */
function fillBatch<T>(batch: Batch, type: StoredType, ids: readonly string[], work: SubjectWork<T>): T[] {
  const outcomes: T[] = [];
  let reads = 0;
  for (const id of ids) {
    outcomes.push(work(batch, id));
    reads += batch.subject(type, id).reads;
    if (reads >= READS_PER_BATCH) break;
  }
  return outcomes;
}

/**
 * Runs `work` for each of a page of subjects, in as many batches as it takes to hold a bounded number of values.
 * It may be run again. What it gives is kept to the end of the page, so that must be small.
 */
export async function writeSubjects<T>(
  transaction: BulkTransaction,
  type: StoredType,
  ids: readonly string[],
  work: SubjectWork<T>,
): Promise<T[]> {
  const { session } = transaction;
  const slices = session.fetchesAhead ? await sliceByCells(session, type.id, ids) : [{ ids }];
  const outcomes: T[] = [];
  for (let { ids: left } of slices) {
    while (left.length > 0) {
      const done = await transaction.write(type.keysOf(left), (batch) => fillBatch(batch, type, left, work));
      outcomes.push(...done);
      left = left.slice(done.length);
    }
  }
  return outcomes;
}
