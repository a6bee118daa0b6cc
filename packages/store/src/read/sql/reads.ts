// Which stored cells core needs, to read some values.
import type { Expression, SqlBool } from 'kysely';
import {
  baselineOf,
  type Cell,
  type Clock,
  type Field,
  isWindow,
  liveWindow,
  type MemoryValues,
  type PathValue,
  readPath,
  type Selection,
} from '@statbook/core/internal/model';
import type { StoredType } from '../../catalog/stored-type.js';
import type { ReadSession } from '../../db/database.js';
import type { Dialect } from '../../db/query.js';
import { isComputed } from './computed.js';
import { isInPeriod } from './periods.js';
import type { QueryScope } from './scope.js';
import { bySubject } from './subjects.js';

/** By named period or window, the fields whose cells are needed in it. */
export type Reads = ReadonlyMap<string, ReadonlySet<Field>>;

/** @param values With their periods named. */
export function readsFor(values: Iterable<{ readonly field: Field; readonly period: string }>, clock: Clock): Reads {
  const reads = new Map<string, Set<Field>>();
  const add = (field: Field, period: string): void => {
    const streak = field.liveStreak;
    if (streak !== undefined && field.levels !== undefined) return add(field.levels.of, period);
    const stored = streak === undefined ? period : liveWindow(streak, clock);
    const fields = reads.get(stored) ?? new Set();
    // A ratio reads as its baseline only while its parts are unwritten, so they are needed too.
    for (const needed of [field, ...(field.ratio ?? [])]) reads.set(stored, fields.add(needed));
  };
  for (const { field, period } of values) add(field, period);
  return reads;
}

/** The members that a read of a selection needs. Undefined for all. */
export function membersToRead({ kind, cell, members }: Selection): readonly string[] | undefined {
  return cell ? [cell.member] : kind === 'group' ? undefined : members;
}

/** Whether a cell can be read from its own row alone. */
export function isSelfContained(cell: Cell): boolean {
  return !isComputed(cell.field, cell.period) && (cell.field.ratio === undefined || baselineOf(cell) === undefined);
}

/** What a path to such a cell reads as, given the units in its row, or null where it has none. */
export function readOwnRow(selection: Selection, units: number | null | undefined, clock: Clock): PathValue {
  const entry = typeof units === 'number' ? { units, reached: 0 } : undefined;
  return readPath(selection, { get: () => entry, written: () => [], hasMany: () => false }, clock);
}

/** The tests that a row of the table `c` is among one entry of some reads. */
export function testsOfRead(
  dialect: Dialect,
  type: StoredType,
  [period, fields]: readonly [string, ReadonlySet<Field>],
  members: readonly string[] | undefined,
): Expression<SqlBool>[] {
  const asRange = isWindow(period) && [...fields].every((field) => type.readsAsRange(field, period));
  return [
    isInPeriod(dialect, 'c.period', period, asRange),
    dialect.isAmong('c.field', type.idsOf([...fields])),
    ...(members === undefined ? [] : [dialect.isAmong('c.member', members)]),
  ];
}

/** Reads, and the members that are needed of them. Without `members`, all. */
export interface MemberReads {
  readonly reads: Reads;
  readonly members?: readonly string[] | undefined;
}

/** Gives the function that finds one subject's values, as far as the reads go. */
export async function readValues(
  session: ReadSession,
  { stored }: QueryScope,
  ids: readonly string[],
  parts: readonly MemberReads[],
): Promise<(id: string) => MemoryValues> {
  const queries = parts.flatMap(({ reads, members }) =>
    Array.from(reads, (read) =>
      session.run((dialect) =>
        dialect.db
          .selectFrom('_cells as c')
          .selectAll()
          .where('c.type', '=', stored.id)
          .where(dialect.isAmong('c.subject', ids))
          .where((eb) => eb.and(testsOfRead(dialect, stored, read, members))),
      ),
    ),
  );
  const cellsOf = bySubject((await Promise.all(queries)).flat());
  return (id) => stored.valuesOf(cellsOf(id));
}
