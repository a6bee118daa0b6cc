import { StatbookError, type Update } from '@statbook/core';
import { compileFilter, type Condition } from '@statbook/core/internal/filter';
import { objectSchema, readOptions, show } from '@statbook/core/internal/validation';
import type { WhereOptions } from '../../api/records.js';
import type { Access } from '../../book/parts.js';
import { type Catalog, typeIn, type TypeInBook } from '../../catalog/catalog.js';
import { pagesOfIds } from '../../read/sql/pages.js';
import { matches } from '../../read/sql/where.js';
import { resultOf } from '../transaction/batch.js';
import { type BulkTransaction, writeLong } from '../transaction/bulk-transaction.js';
import { requestOf, type UpdateRequest, withSubject } from '../transaction/request.js';

interface Prepared {
  readonly type: TypeInBook;
  readonly request: UpdateRequest;
  readonly condition: Condition | undefined;
}

async function writeAll(
  access: Access,
  write: BulkTransaction,
  { type, request, condition }: Prepared,
): Promise<{ changed: number }> {
  const clock = { calendar: type.view.calendar, nowMs: write.nowMs, atMs: request.plan.atMs ?? write.nowMs };
  const test = condition && matches(condition, type.stored, clock);

  let changed = 0;
  for await (const ids of pagesOfIds(write.session, type.stored.id, test)) {
    const results = await write.batch(type.stored, ids, (batch) =>
      ids.map((id) => {
        try {
          return resultOf(batch.update({ ...request, id }, { source: access.source, isAudited: false }));
        } catch (error) {
          throw withSubject(error, id, `Nothing was changed, because of ${show(id)}`);
        }
      }),
    );
    changed += results.filter(({ changes, replayed }) => changes.length > 0 && !replayed).length;
  }
  return { changed };
}

/** Applies one update to every subject that matches, or to none. */
export async function updateAll(
  access: Access,
  typeName: string,
  update: Update,
  options: WhereOptions,
): Promise<{ changed: number }> {
  const { where } = readOptions({ where: objectSchema }, options, 'options');
  const prepare = (catalog: Catalog): Prepared => {
    const type = typeIn(catalog, typeName);
    const request = requestOf(type, '', update);
    if (request.plan.label !== undefined)
      throw new StatbookError('BAD_VALUE', 'A label belongs to one subject, so "updateAll" takes none.');
    return { type, request, condition: where && compileFilter(type.view, where) };
  };
  // Reading the arguments at once lets the caller change them, and refuses a bad call without waiting for the lock.
  const { engine } = access;
  const { catalog } = engine;
  engine.checkWritable();
  let checked: Promise<Prepared>;
  try {
    checked = Promise.resolve(prepare(catalog));
  } catch (error) {
    checked = engine.recheck(error, catalog).then(prepare);
  }
  const writing = writeLong(access, { checked }, async (write) =>
    writeAll(access, write, write.catalog === catalog ? await checked : prepare(write.catalog)),
  );
  return (await Promise.all([checked, writing]))[1];
}
