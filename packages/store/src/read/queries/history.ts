import { sql, type SqlBool } from 'kysely';
import * as z from 'zod/mini';
import { ALL_TIME, EVERY_PERIOD, namePeriod, parsePeriodSpec, type Selection } from '@statbook/core/internal/model';
import { accept, badPath, checkId, readOptions, show } from '@statbook/core/internal/validation';
import type { HistoryEntry, HistoryOptions, Source } from '../../api/queries.js';
import type { Query } from '../../db/query.js';
import type { HistoryRow } from '../../db/tables.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { limitSchema, pageSize, readCursor, writeCursor } from './options.js';

const DEFAULT_ENTRIES = 100;

const historySchema = { path: accept.string, limit: limitSchema, after: accept.string };
const cursorSchema = z.tuple([z.int(), z.int()]);
type Place = z.infer<typeof cursorSchema>;

function pageOf(
  { stored, clock }: QueryScope,
  id: string,
  under: Selection | undefined,
  place: Place | undefined,
  limit: number,
): Query<HistoryRow> {
  return (dialect) => {
    let rows = dialect.db.selectFrom('_history').selectAll().where('type', '=', stored.id).where('subject', '=', id);
    if (place !== undefined) rows = rows.where(sql<SqlBool>`(moment, position) < (${place[0]}, ${place[1]})`);
    if (under !== undefined) {
      const { fields, members, period } = under;
      rows = rows.where(dialect.isAmong('field', stored.idsOf(fields)));
      if (members !== undefined) rows = rows.where(dialect.isAmong('member', members));
      if (period !== ALL_TIME && period !== EVERY_PERIOD) rows = rows.where('period', '=', namePeriod(period, clock));
    }
    return rows.orderBy('moment', 'desc').orderBy('position', 'desc').limit(limit);
  };
}

/** Undefined for a name that this program does not know. */
function entryOf({ view, stored }: QueryScope, row: HistoryRow): HistoryEntry | undefined {
  const cell = stored.cellOf(row);
  const path = cell && view.pathOf(cell);
  if (cell === undefined || path === undefined) return undefined;
  return {
    at: new Date(row.at).toISOString(),
    path,
    before: cell.isFlag ? row.value_before !== 0 : row.value_before,
    after: cell.isFlag ? row.value_after !== 0 : row.value_after,
    source: row.source as Source,
    ...(row.reason !== null && { reason: row.reason }),
    cursor: writeCursor([row.moment, row.position]),
  };
}

function checkHasHistory({ path, cell, period }: Selection): void {
  if (cell?.field.ratio !== undefined)
    throw badPath(path, 'is a ratio, which has no history. Ask for that of its parts.');
  const [source] = cell?.field.sources ?? [];
  if (source !== undefined)
    throw badPath(path, `follows ${show(source.name)}, and has no history of its own. Ask for that one's.`);
  if (parsePeriodSpec(period)?.last !== undefined)
    throw badPath(path, 'is a window, which has no history. Leave out the period.');
}

export async function history(scope: QueryScope, id: string, options: HistoryOptions): Promise<HistoryEntry[]> {
  checkId(id);
  const { path, limit = DEFAULT_ENTRIES, after } = readOptions(historySchema, options, 'options');
  const size = pageSize(limit);
  const under = path === undefined ? undefined : scope.view.select(path);
  if (under !== undefined) checkHasHistory(under);
  const start = after === undefined ? undefined : readCursor(cursorSchema, after);

  return inSnapshot(scope, 'read', async (session) => {
    const entries: HistoryEntry[] = [];
    for (let place = start; entries.length < size;) {
      const rows = await session.run(pageOf(scope, id, under, place, size));
      entries.push(...rows.flatMap((row) => entryOf(scope, row) ?? []));
      const last = rows[size - 1];
      if (last === undefined) break;
      place = [last.moment, last.position];
    }
    return entries.slice(0, size);
  });
}
