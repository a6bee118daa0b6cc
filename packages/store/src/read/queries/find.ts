import { type AliasedExpression, type Expression, sql, type SqlBool } from 'kysely';
import type { Filter } from '@statbook/core';
import { compileFilter, type Condition } from '@statbook/core/internal/filter';
import { baselineOf, type Cell, namePeriod, unwrittenUnits } from '@statbook/core/internal/model';
import { accept, checkText, readOptions } from '@statbook/core/internal/validation';
import type { FindOptions } from '../../api/queries.js';
import type { ReadSession } from '../../db/database.js';
import type { Dialect } from '../../db/query.js';
import type { CacheSpec } from '../cache/cache-set.js';
import type { CachedScope } from '../cache/cached-scope.js';
import { CountCache } from '../cache/count-cache.js';
import { Column } from '../sql/column.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { conditionToSql } from '../sql/where.js';
import { limitSchema, pageSize } from './options.js';

const DEFAULT_IDS = 100;
const MAX_RANGES_TRIED = 8;
const MAX_SORTED = 20_000;

/** Subjects, as the table `m`, among whom all that match are found. */
type Candidates = (dialect: Dialect) => AliasedExpression<{ subject: string }, 'm'>;

/** The ranges of the index of boards that a match must lie in. */
function candidatesOf({ stored, clock }: QueryScope, { all, thresholds }: Condition): Candidates[] {
  const lists: Candidates[] = [];
  const add = (cell: Cell, test: (sign: number) => Expression<SqlBool>): void => {
    const column = new Column(stored, cell);
    if (column.isIndexed)
      lists.push((dialect) =>
        dialect.db.selectFrom(column.rows(dialect)).select('r.subject').where(test(column.sign)).as('m'),
      );
  };
  for (const { needs, parts } of all) {
    for (const { field, members = [], period } of parts) {
      const isEachNeeded = needs === 'every' || (parts.length === 1 && members.length === 1);
      const cells = members
        .slice(0, isEachNeeded ? MAX_RANGES_TRIED : 0)
        .map((member) => field.cell(member, namePeriod(period, clock)));
      for (const cell of cells)
        if (unwrittenUnits(cell) === 0) add(cell, (sign) => (cell.isFlag ? sql`r.key = ${sign}` : sql`r.key <> 0`));
    }
  }
  for (const { subject, bound, limit } of thresholds) {
    if (typeof limit !== 'number') continue;
    const cell = subject.cell.inPeriod(namePeriod(subject.period, clock));
    const way = bound === 'atLeast' ? 1 : -1;
    const { scale } = cell.field;
    const baseline = baselineOf(cell);
    // A unit of slack allows for rounding. The filter itself has the last word.
    const units = limit * scale - (scale === 1 ? 0 : way * (1 + Math.abs(limit * scale) * Number.EPSILON));
    if (Number.isFinite(units) && (baseline === undefined || (baseline / scale) * way < limit * way))
      add(cell, (sign) => sql`r.key ${sql.raw(way === sign ? '>=' : '<=')} ${units * sign}`);
  }
  return lists.slice(0, MAX_RANGES_TRIED);
}

/** The shortest of the lists, if one is shorter than `max`. Each is counted only as far as the best so far. */
async function shortest(
  session: ReadSession,
  lists: readonly Candidates[],
  max: number,
): Promise<Candidates | undefined> {
  let best: Candidates | undefined;
  for (const list of lists) {
    const [{ count } = { count: 0 }] = await session.run((dialect) => {
      const some = dialect.db.selectFrom(list(dialect)).select('m.subject').limit(max).as('some');
      return dialect.db.selectFrom(some).select(sql<number>`count(*)`.as('count'));
    });
    if (count < max) [best, max] = [list, count];
  }
  return best;
}

function everyone({ stored }: QueryScope): Candidates {
  return ({ db }) => db.selectFrom('_subjects').select('subject').where('type', '=', stored.id).as('m');
}

/** How many subjects meet a condition, in a snapshot that the caller holds. */
export async function countIn(session: ReadSession, scope: QueryScope, condition: Condition): Promise<number> {
  const lists = candidatesOf(scope, condition);
  const best = lists.length > 1 ? await shortest(session, lists, Number.MAX_SAFE_INTEGER) : lists[0];
  const list = best ?? everyone(scope);
  const test = conditionToSql(condition, scope.stored, scope.clock);
  const [found] = await session.run((dialect) =>
    dialect.db
      .selectFrom(list(dialect))
      .select(sql<number>`count(*)`.as('count'))
      .where(test(dialect, sql.ref('m.subject'))),
  );
  return found?.count ?? 0;
}

export async function count(scope: CachedScope, filter: Filter): Promise<number> {
  const condition = compileFilter(scope.view, filter);
  const { calendar, nowMs } = scope.clock;
  const spec: CacheSpec<CountCache> = {
    // A new day can change which periods the filter reads.
    name: `${calendar.dayAt(nowMs)} ${JSON.stringify(filter)}`,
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
  const test = conditionToSql(condition, scope.stored, scope.clock);
  return inSnapshot(scope, 'scan', async (session) => {
    // Few matches are quicker sorted, and many are quicker met by walking the subjects in order.
    const list = (await shortest(session, candidatesOf(scope, condition), MAX_SORTED)) ?? everyone(scope);
    const rows = await session.run((dialect) =>
      dialect.db
        .selectFrom(list(dialect))
        .select('m.subject')
        .where('m.subject', '>', after)
        .where(test(dialect, sql.ref('m.subject')))
        .orderBy('m.subject')
        .limit(size),
    );
    return rows.map(({ subject }) => subject);
  });
}
