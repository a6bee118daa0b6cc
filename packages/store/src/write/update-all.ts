import { StatbookError, type Update } from '@statbook/core';
import { compileFilter, readOptions, show, tableShape } from '@statbook/core/internal';
import type { Access } from '../access.js';
import type { WhereOptions } from '../api.js';
import { typeIn } from '../catalog/catalog.js';
import { pagesOfIds } from '../queries/pages.js';
import { matches } from '../queries/where.js';
import { resultOf } from './batch.js';
import { writeLong } from './long-write.js';
import { aboutSubject, requestOf } from './request.js';

/** Applies one update to every subject that matches, or to none. */
export async function updateAll(
  access: Access,
  typeName: string,
  update: Update,
  options: WhereOptions,
): Promise<{ changed: number }> {
  const { where } = readOptions({ where: tableShape }, options, 'options');
  return writeLong(access, {}, async (write) => {
    const type = typeIn(write.catalog, typeName);
    const request = requestOf(type, '', update);
    if (request.plan.label !== undefined)
      throw new StatbookError('BAD_VALUE', 'A label belongs to one subject, so "updateAll" takes none.');
    const clock = { calendar: type.view.calendar, nowMs: write.nowMs, atMs: request.plan.atMs ?? write.nowMs };
    const test = where && matches(compileFilter(type.view, where), type.stored, clock);

    let changed = 0;
    for await (const ids of pagesOfIds(write.session, type.stored.id, test)) {
      const results = await write.batch(type.stored, ids, (batch) =>
        ids.map((id) => {
          try {
            return resultOf(batch.update({ ...request, id }, { source: access.source, isAudited: false }));
          } catch (error) {
            throw aboutSubject(error, id, `Nothing was changed, because of ${show(id)}`);
          }
        }),
      );
      changed += results.filter(({ changes, replayed }) => changes.length > 0 && !replayed).length;
    }
    return { changed };
  });
}
