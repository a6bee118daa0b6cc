import { type Compilable, type Expression, sql } from 'kysely';
import { StatbookError } from '@statbook/core';
import { ALL_TIME, type Field, isExpired, namePeriod, periodToRead, ROLL_UP } from '@statbook/core/internal/model';
import { checkId, LIMITS, show } from '@statbook/core/internal/validation';
import { scoreSign } from '../../catalog/stored-type.js';
import type { Dialect } from '../../db/query.js';
import { totalColumns, type Totals } from '../queries/summary.js';
import { type CellSource, computedRows, isComputed } from '../sql/computed.js';
import { isInPeriod } from '../sql/periods.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { foldTotal, type Total } from './total.js';

/** A matrix or flag set, folded over subjects. Each list has one total for each field, in declared order. */
export interface GroupTotals {
  /** Every declared activity or flag; of an open group, those in use, the most widely used first. */
  readonly members: readonly { readonly name: string; readonly totals: readonly (Total | null)[] }[];
  /** The roll-ups. */
  readonly overall: readonly (Total | null)[];
  /** Whether an open group has more members than a page holds. */
  readonly isCut: boolean;
}

export interface GroupTotalsOptions {
  readonly period?: string | undefined;
  /** One subject in place of everyone. */
  readonly id?: string | undefined;
}

interface Row extends Totals {
  readonly field: number;
  readonly member: string;
}

function storedTotals(
  dialect: Dialect,
  { stored }: QueryScope,
  fields: readonly Field[],
  period: string,
  id: string | undefined,
): Expression<Row> {
  const [only, another] = fields;
  // The index of boards holds all that is needed of one ranked field, such as a flag set, already grouped.
  const isIndexed = id === undefined && another === undefined && only?.options.ranked === true;
  return dialect.db
    .selectFrom('_cells')
    .select([
      'field',
      'member',
      ...totalColumns(isIndexed ? sql`score * ${sql.lit(scoreSign(only.rule))}` : sql`value`),
    ])
    .$call((cells) =>
      isIndexed
        ? cells.where('field', '=', stored.idOf(only)).where('score', 'is not', null)
        : cells.where('type', '=', stored.id).where(dialect.isAmong('field', stored.idsOf(fields))),
    )
    .$call((cells) => (id === undefined ? cells : cells.where('subject', '=', id)))
    .where('period', '=', period)
    .groupBy(['field', 'member']);
}

function computedTotals(
  dialect: Dialect,
  { stored: type, clock }: QueryScope,
  field: Field,
  period: string,
  id: string | undefined,
): Expression<Row> {
  const cells: CellSource['cells'] = (stored, within) =>
    dialect.db
      .selectFrom('_cells')
      .select(['subject', 'member', 'period', 'value as units', 'value as key', 'reached'])
      .where((eb) => eb.and({ type: type.id, field: type.idOf(stored), ...(id !== undefined && { subject: id }) }))
      .where(isInPeriod(dialect, 'period', within, true));
  const rows = computedRows({ dialect, type, clock, member: undefined, sign: 1, cells }, field, period);
  return dialect.db
    .selectFrom(rows.as('r'))
    .select([sql.lit(type.idOf(field)).as('field'), 'r.member', ...totalColumns(sql`r.units`)])
    .groupBy('r.member');
}

/** The rows of one member stay together, so that a limit cuts off whole members. */
function totalsByCell(
  dialect: Dialect,
  scope: QueryScope,
  fields: readonly Field[],
  { period = ALL_TIME, id }: GroupTotalsOptions,
  maxRows: number,
): Compilable<Row> {
  const parts = [
    storedTotals(
      dialect,
      scope,
      fields.filter((field) => !isComputed(field, period)),
      period,
      id,
    ),
    ...fields
      .filter((field) => isComputed(field, period))
      .map((field) => computedTotals(dialect, scope, field, period, id)),
  ];
  const totals = sql<Row>`(${sql.join(
    parts.map((part) => sql`select * from ${part} as part`),
    sql` union all `,
  )})`;
  return dialect.db
    .selectFrom(totals.as('t'))
    .selectAll()
    .orderBy(sql`max(t.count) over (partition by t.member)`, 'desc')
    .orderBy('t.member')
    .limit(maxRows);
}

export async function groupTotals(
  scope: QueryScope,
  name: string,
  { period: asked, id }: GroupTotalsOptions = {},
): Promise<GroupTotals> {
  const { view, stored, clock } = scope;
  if (id !== undefined) checkId(id);
  const selection = view.select(asked === undefined ? name : `${name}@${asked}`);
  const { group } = selection;
  if (selection.kind !== 'group' || group.kind === 'counters')
    throw new StatbookError('BAD_VALUE', `Wanted a matrix or a flag set, got ${show(name)}.`);
  const kept = selection.fields.filter((field) => !isExpired(field, namePeriod(selection.period, clock), clock));
  // A window is refused only if no field keeps all of it. Those that keep less have no totals.
  const period = periodToRead(kept.length === 0 ? selection : { ...selection, fields: kept }, clock);
  const parts = [...new Set(kept.flatMap((field) => field.ratio ?? [field]))];
  // Room for the roll-up, and for one member more than a page, which shows that the rest were cut.
  const maxRows = group.members ? Number.MAX_SAFE_INTEGER : (LIMITS.rowsPerPage + 2) * parts.length;
  const rows = await inSnapshot(scope, id === undefined ? 'scan' : 'read', (session) =>
    session.run((dialect) => totalsByCell(dialect, scope, parts, { period, id }, maxRows)),
  );

  const found = new Map(rows.map((row) => [`${row.field} ${row.member}`, row]));
  const totalsOf = (member: string): (Total | null)[] =>
    Array.from(group.fields.declared.values(), (field) =>
      kept.includes(field)
        ? foldTotal(field.cell(member, period), (cell) => found.get(`${stored.idOf(cell.field)} ${member}`))
        : null,
    );
  const isInUse = ({ member, max }: Row): boolean => member !== ROLL_UP && (group.kind === 'matrix' || max > 0);
  const inUse = [...new Set(rows.filter(isInUse).map(({ member }) => member))];
  const members =
    group.members?.declared ?? inUse.slice(0, LIMITS.rowsPerPage).map((member) => [member, member] as const);
  return {
    members: Array.from(members, ([memberName, member]) => ({ name: memberName, totals: totalsOf(member) })),
    overall: totalsOf(ROLL_UP),
    isCut: group.members === undefined && inUse.length > LIMITS.rowsPerPage,
  };
}
