// Narrows the subjects that a filter must be tried on, by the index of boards.
import { type AliasedExpression, type Expression, sql, type SqlBool } from 'kysely';
import { type Condition, limitAt } from '@statbook/core/internal/filter';
import { ALL_TIME, baselineOf, type Cell, namePeriod, unwrittenUnits } from '@statbook/core/internal/model';
import type { ReadSession } from '../../db/database.js';
import type { Dialect } from '../../db/query.js';
import { Column } from './column.js';
import type { QueryScope } from './scope.js';
import { conditionToSql } from './where.js';

const MAX_RANGES_TRIED = 8;
const MAX_SORTED = 20_000;
const SUBJECTS_SAMPLED = 2000;

const EVERYONE: Condition = { all: [], any: undefined, none: [], thresholds: [] };

/** Subjects among whom all that match are found. */
export interface Candidates {
  /** As the table `m`. */
  readonly rows: (dialect: Dialect) => AliasedExpression<{ subject: string }, 'm'>;
  /** What they are chosen by. */
  readonly chosenBy: Condition;
  /** What they must still be tested for. */
  readonly rest: Condition;
}

/** Those of some ids that are subjects. */
export function named({ stored }: QueryScope, ids: readonly string[], rest: Condition): Candidates {
  const rows: Candidates['rows'] = ({ db, isAmong }) =>
    db.selectFrom('_subjects').select('subject').where('type', '=', stored.id).where(isAmong('subject', ids)).as('m');
  return { rows, chosenBy: EVERYONE, rest };
}

function everyone({ stored }: QueryScope, rest: Condition): Candidates {
  const rows: Candidates['rows'] = ({ db }) =>
    db.selectFrom('_subjects').select('subject').where('type', '=', stored.id).as('m');
  return { rows, chosenBy: EVERYONE, rest };
}

/** The ranges of the index of boards that a match must lie in. */
function rangesOf(scope: QueryScope, condition: Condition): Candidates[] {
  const { clock } = scope;
  const ranges: Candidates[] = [];
  const add = (
    cell: Cell,
    by: Partial<Condition>,
    rest: Condition,
    test: (sign: number) => Expression<SqlBool>,
  ): void => {
    const column = new Column(scope, cell);
    const rows: Candidates['rows'] = (dialect) =>
      dialect.db.selectFrom(column.rows(dialect)).select('r.subject').where(test(column.sign)).as('m');
    if (column.isIndexed) ranges.push({ rows, chosenBy: { ...EVERYONE, ...by }, rest });
  };
  for (const presence of condition.all) {
    const { needs, parts } = presence;
    for (const { field, members = [], period } of parts) {
      const isSingle = parts.length === 1 && members.length === 1;
      if (ranges.length >= MAX_RANGES_TRIED || !(isSingle || needs === 'every')) continue;
      // A period may have expired, which the index does not know.
      const isProved = isSingle && period === ALL_TIME;
      const rest = isProved ? { ...condition, all: condition.all.filter((other) => other !== presence) } : condition;
      for (const member of members.slice(0, MAX_RANGES_TRIED)) {
        const cell = field.cell(member, namePeriod(period, clock));
        const by = { all: [{ ...presence, parts: [{ field, members: [member], period }] }] };
        if (unwrittenUnits(cell) === 0)
          add(cell, by, rest, (sign) => (cell.isFlag ? sql`r.key = ${sign}` : sql`r.key <> 0`));
      }
    }
  }
  for (const threshold of condition.thresholds) {
    const { subject, bound } = threshold;
    const limit = limitAt(threshold, clock);
    if (typeof limit !== 'number') continue;
    const cell = subject.cell.inPeriod(namePeriod(subject.period, clock));
    const way = bound === 'atLeast' ? 1 : -1;
    const { scale } = cell.field;
    const baseline = baselineOf(cell);
    // A unit of slack allows for rounding. The filter itself has the last word.
    const units = limit * scale - (scale === 1 ? 0 : way * (1 + Math.abs(limit * scale) * Number.EPSILON));
    if (Number.isFinite(units) && (baseline === undefined || (baseline / scale) * way < limit * way))
      add(
        cell,
        { thresholds: [threshold] },
        condition,
        (sign) => sql`r.key ${sql.raw(way === sign ? '>=' : '<=')} ${units * sign}`,
      );
  }
  return ranges.slice(0, MAX_RANGES_TRIED);
}

/** How many of the first so many candidates pass the rest of their test. */
export async function countAmong(
  session: ReadSession,
  { stored, clock }: QueryScope,
  { rows, rest }: Candidates,
  first?: number,
): Promise<number> {
  const test = conditionToSql(rest, stored, clock);
  const [found] = await session.run((dialect) => {
    const { db } = dialect;
    const some =
      first === undefined ? rows(dialect) : db.selectFrom(rows(dialect)).select('m.subject').limit(first).as('m');
    return db
      .selectFrom(some)
      .select(sql<number>`count(*)`.as('count'))
      .where(test(dialect, sql.ref('m.subject')));
  });
  return found?.count ?? 0;
}

/** The shortest of the ranges, if one is short. Each is counted only as far as the best so far. */
async function shortest(
  session: ReadSession,
  scope: QueryScope,
  ranges: readonly Candidates[],
): Promise<Candidates | undefined> {
  let [best, fewest]: [Candidates | undefined, number] = [undefined, MAX_SORTED];
  for (const range of ranges) {
    const count = await countAmong(session, scope, { ...range, rest: EVERYONE }, fewest);
    if (count < fewest) [best, fewest] = [range, count];
  }
  return best;
}

/** Few candidates are quicker sorted, and many are quicker met by walking the subjects in order. */
export async function candidatesToList(
  session: ReadSession,
  scope: QueryScope,
  condition: Condition,
): Promise<Candidates> {
  return (await shortest(session, scope, rangesOf(scope, condition))) ?? everyone(scope, condition);
}

/** Long ranges are told apart by a sample of subjects, since counting them would take a sixth of the time. */
export async function candidatesToCount(
  session: ReadSession,
  scope: QueryScope,
  condition: Condition,
): Promise<Candidates> {
  const ranges = rangesOf(scope, condition);
  const short = ranges.length > 1 ? await shortest(session, scope, ranges) : (ranges[0] ?? everyone(scope, condition));
  if (short !== undefined) return short;
  const sizes: number[] = [];
  for (const { chosenBy } of ranges)
    sizes.push(await countAmong(session, scope, everyone(scope, chosenBy), SUBJECTS_SAMPLED));
  return ranges[sizes.indexOf(Math.min(...sizes))] as Candidates;
}
