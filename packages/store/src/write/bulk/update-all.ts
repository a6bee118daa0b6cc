import { StatbookError, type Update } from '@statbook/core';
import { compileFilter, type Condition } from '@statbook/core/internal/filter';
import { accept, readOptions, show } from '@statbook/core/internal/validation';
import type { Source, WhereOptions } from '../../api/queries.js';
import { type Catalog, typeIn } from '../../catalog/catalog.js';
import { pagesOfIds } from '../../read/sql/pages.js';
import { conditionToSql } from '../../read/sql/where.js';
import type { Caller, Writer } from '../queue/writer.js';
import { resultOf } from '../transaction/batch.js';
import type { BulkTransaction } from '../transaction/bulk-transaction.js';
import { LongReasons } from '../transaction/long-reasons.js';
import { errorForSubject, requestOf, type UpdateRequest } from '../transaction/request.js';
import { writeSubjects } from './write-subjects.js';

interface Prepared {
  readonly catalog: Catalog;
  readonly request: UpdateRequest;
  readonly condition: Condition | undefined;
}

function prepare(catalog: Catalog, typeName: string, update: Update, where: unknown): Prepared {
  const type = typeIn(catalog, typeName);
  const request = requestOf(type, '', update);
  if (request.plan.label !== undefined)
    throw new StatbookError('BAD_VALUE', 'A label belongs to one subject, so "updateAll" takes none.');
  return { catalog, request, condition: where === undefined ? undefined : compileFilter(type.view, where) };
}

async function writeAll(
  transaction: BulkTransaction,
  { request, condition }: Prepared,
  source: Source,
): Promise<number> {
  const { view, stored } = request.type;
  const test =
    condition && conditionToSql(condition, stored, view.calendar.clockAt(transaction.nowMs, request.plan.atMs));
  const reasons = new LongReasons();
  let changed = 0;
  for await (const ids of pagesOfIds(transaction.session, stored.id, test)) {
    reasons.add(request.plan.reason, ids.length * request.plan.steps.length);
    const outcomes = await writeSubjects(transaction, stored, ids, (batch, id) => {
      try {
        const { changes, replayed } = resultOf(batch.update({ ...request, id }, { source, isAudited: false }));
        return changes.length > 0 && !replayed;
      } catch (error) {
        throw errorForSubject(error, id, `Nothing was changed, because of ${show(id)}`);
      }
    });
    changed += outcomes.filter((hasChanged) => hasChanged).length;
  }
  return changed;
}

/** Applies one update to every subject that matches, or to none. */
export async function updateAll(
  writer: Writer,
  { source, isDryRun }: Caller,
  type: string,
  update: Update,
  options: WhereOptions,
): Promise<{ changed: number }> {
  const { where } = readOptions({ where: accept.object }, options, 'options');
  // Reading the arguments at once lets the caller change them, and refuses a bad call without waiting for the lock.
  const checked = writer.check((catalog) => prepare(catalog, type, update, where));
  const writing = writer.bulk({ isDryRun, checked }, async (transaction) => {
    const [prepared, { catalog }] = [await checked, transaction];
    return writeAll(
      transaction,
      prepared.catalog === catalog ? prepared : prepare(catalog, type, update, where),
      source,
    );
  });
  return { changed: (await Promise.all([checked, writing]))[1] };
}
