import { type Clock, namePeriod, parsePeriodSpec } from '@statbook/core/internal/model';
import { sql } from 'kysely';
import type { Filter } from '@statbook/core';
import { compileFilter, type Condition, readsOf } from '@statbook/core/internal/filter';
import { accept, checkId, checkText, type Options, readOptions } from '@statbook/core/internal/validation';
import type { FindOptions, ListOptions, ListRow } from '../../api/queries.js';
import type { ReadSession } from '../../db/database.js';
import type { CacheSpec } from '../cache/cache-set.js';
import type { CachedScope } from '../cache/cached-scope.js';
import { CountCache } from '../cache/count-cache.js';
import { candidatesToCount, candidatesToList, countAmong, named } from '../sql/candidates.js';
import { inSnapshot, MAX_IDS_READ_AT_ONCE, type QueryScope } from '../sql/scope.js';
import { namesOf } from '../sql/subjects.js';
import { conditionToSql } from '../sql/where.js';
import { limitSchema, pageSize } from './options.js';
import { RowPaths } from './row-values.js';

const DEFAULT_IDS = 100;

const findSchema = { limit: limitSchema, after: accept.string };
const listSchema = { ...findSchema, where: accept.object, among: accept.strings, with: accept.strings };

/** How many subjects meet a condition, in a snapshot that the caller holds. */
export async function countIn(session: ReadSession, scope: QueryScope, condition: Condition): Promise<number> {
  return countAmong(session, scope, await candidatesToCount(session, scope, condition));
}

/** A new period can change which periods a condition reads, which of them are kept, and which streaks are alive. */
function currentPeriods(condition: Condition, clock: Clock): string {
  const units = readsOf(condition).flatMap(
    ({ field, period }) => field.liveStreak?.every ?? parsePeriodSpec(period)?.first.unit ?? [],
  );
  return Array.from(new Set(units), (unit) => namePeriod(unit, clock)).join();
}

export async function count(scope: CachedScope, filter: Filter): Promise<number> {
  const condition = compileFilter(scope.view, filter);
  // Such a count can change at any moment, with no write.
  if (condition.thresholds.some(({ isRelative }) => isRelative))
    return inSnapshot(scope, 'scan', (session) => countIn(session, scope, condition));
  const spec: CacheSpec<CountCache> = {
    name: `${currentPeriods(condition, scope.clock)} ${JSON.stringify(filter)}`,
    build: async (session) => new CountCache(scope, condition, await countIn(session, scope, condition)),
  };
  return scope.counts.use(scope, spec, async (session, cache) => cache?.count ?? countIn(session, scope, condition));
}

/** Checks a page of a search, and gives what reads it. */
function planSearch(
  scope: QueryScope,
  filter: unknown,
  { limit = DEFAULT_IDS, after = '', among }: Options<typeof listSchema>,
): (session: ReadSession) => Promise<string[]> {
  const size = pageSize(limit);
  checkText(after, 'value of "after"');
  for (const id of among ?? []) checkId(id);
  const condition = compileFilter(scope.view, filter);
  return async (session) => {
    const candidates = await (among ? named(scope, among, condition) : candidatesToList(session, scope, condition));
    const test = conditionToSql(candidates.rest, scope.stored, scope.clock);
    const rows = await session.run((dialect) =>
      dialect.db
        .selectFrom(candidates.rows(dialect))
        .select('m.subject')
        .where('m.subject', '>', after)
        .where(test(dialect, sql.ref('m.subject')))
        .orderBy('m.subject')
        .limit(size),
    );
    return rows.map(({ subject }) => subject);
  };
}

export async function find(scope: QueryScope, filter: Filter, options: FindOptions): Promise<string[]> {
  return inSnapshot(scope, 'scan', planSearch(scope, filter, readOptions(findSchema, options, 'options')));
}

export async function list(scope: QueryScope, options: ListOptions<unknown, string>): Promise<ListRow[]> {
  const given = readOptions(listSchema, options, 'options');
  const search = planSearch(scope, given.where ?? {}, given);
  const paths = new RowPaths(scope, given.with ?? []);
  const isShort = (given.among?.length ?? Infinity) <= MAX_IDS_READ_AT_ONCE;
  return inSnapshot(scope, isShort ? 'read' : 'scan', async (session) =>
    paths.addTo(session, await namesOf(session, scope, await search(session))),
  );
}
