import { type Clock, namePeriod, parsePeriodSpec } from '@statbook/core/internal/model';
import { sql } from 'kysely';
import type { Filter } from '@statbook/core';
import { compileFilter, type Condition, readsOf } from '@statbook/core/internal/filter';
import { accept, checkText, readOptions } from '@statbook/core/internal/validation';
import type { FindOptions } from '../../api/queries.js';
import type { ReadSession } from '../../db/database.js';
import type { CacheSpec } from '../cache/cache-set.js';
import type { CachedScope } from '../cache/cached-scope.js';
import { CountCache } from '../cache/count-cache.js';
import { candidatesToCount, candidatesToList, countAmong } from '../sql/candidates.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { conditionToSql } from '../sql/where.js';
import { limitSchema, pageSize } from './options.js';

const DEFAULT_IDS = 100;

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

export async function find(scope: QueryScope, filter: Filter, options: FindOptions): Promise<string[]> {
  const { limit = DEFAULT_IDS, after = '' } = readOptions(
    { limit: limitSchema, after: accept.string },
    options,
    'options',
  );
  const size = pageSize(limit);
  checkText(after, 'value of "after"');
  const condition = compileFilter(scope.view, filter);
  return inSnapshot(scope, 'scan', async (session) => {
    const candidates = await candidatesToList(session, scope, condition);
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
  });
}
