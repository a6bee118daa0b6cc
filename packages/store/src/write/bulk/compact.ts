import { type Expression, sql, type SqlBool } from 'kysely';
import * as z from 'zod/mini';
import { readOptions } from '@statbook/core/internal/validation';
import type { CompactOptions, CompactReport } from '../../api/book.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { WriteSession } from '../../db/database.js';
import type { HistoryRow } from '../../db/tables.js';
import { ALWAYS } from '../../read/sql/literals.js';
import { nextTurn } from '../../system/timers.js';
import type { Writer } from '../queue/writer.js';
import { forgetSweptSubject } from '../sweep/sweep.js';

const ROWS_PER_SLICE = 5000;
const KEY = ['type', 'subject', 'moment', 'position'] as const;

type Place = Pick<HistoryRow, (typeof KEY)[number]>;

const rowIs = (operator: '>' | '<=', place: Place | undefined): Expression<SqlBool> =>
  place === undefined
    ? ALWAYS
    : sql`(type, subject, moment, position) ${sql.raw(operator)} (${sql.join(KEY.map((column) => place[column]))})`;

/** No index is by time, so it walks all of the history, and lets the event loop turn after each slice. */
async function dropHistory(session: WriteSession, beforeMs: number): Promise<number> {
  let dropped = 0;
  for (let after: Place | undefined; ; await nextTurn()) {
    const [last] = await session.run(({ db }) =>
      db
        .selectFrom('_history')
        .select(KEY)
        .where(rowIs('>', after))
        .orderBy(sql.join(KEY.map((column) => sql.ref(column))))
        .limit(1)
        .offset(ROWS_PER_SLICE),
    );
    const gone = await session.run(({ db }) =>
      db
        .deleteFrom('_history')
        .where(rowIs('>', after))
        .where(rowIs('<=', last))
        .where('at', '<', beforeMs)
        .returning('type'),
    );
    dropped += gone.length;
    if (last === undefined) return dropped;
    after = last;
  }
}

/** Drops old history and whatever may still name a deleted subject, then writes the book anew. */
export async function compact(writer: Writer, { model }: Catalog, options: CompactOptions): Promise<CompactReport> {
  const { historyBefore } = readOptions({ historyBefore: z.unknown() }, options, 'options');
  const beforeMs = historyBefore === undefined ? undefined : model.calendar.readTime(historyBefore);
  // All three are queued at once, so that no later call of this program comes between them.
  const measuring = writer.inTurn((database) => database.size());
  const dropping = writer.bulk({ isDryRun: false, checked: measuring }, async (transaction) => {
    const { session } = transaction;
    const dropped = beforeMs === undefined ? 0 : await dropHistory(session, beforeMs);
    await forgetSweptSubject(session);
    await session.clearFeed();
    transaction.reportGap();
    return dropped;
  });
  const rewriting = writer.inTurn(async (database) => {
    await dropping;
    await database.vacuum();
    return database.size();
  });
  const [bytesBefore, historyDropped, bytesAfter] = await Promise.all([measuring, dropping, rewriting]);
  return { bytesBefore, bytesAfter, historyDropped };
}
