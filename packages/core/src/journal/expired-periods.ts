// A match can outlast a period's `keep`. The book then no longer knows that period, but the record may.
import type { Field } from '../model/field.js';
import type { Values, WrittenCell } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { isExpired } from '../periods/clock.js';
import { deriveRatio } from '../update/derive.js';
import { Draft, type Write } from '../update/draft.js';
import { overtakenRuns } from '../update/runs.js';

/** What a record held in the fields that have `keep`, before its first step. */
export interface KeptAtStart {
  readonly fields: readonly Field[];
  readonly values: Values;
  readonly timeMs: number;
}

/** Whether the stored values of those fields are the record's, but for periods that have been swept away. */
function isUnchanged({ fields, values, timeMs }: KeptAtStart, stored: Values, clock: Clock): boolean {
  const isIn = (others: Values, [cell, { units }]: WrittenCell): boolean => others.get(cell)?.units === units;
  const isGoneAt = (nowMs: number, [{ field, period }]: WrittenCell): boolean =>
    isExpired(field, period, { ...clock, nowMs });
  return fields.every(
    (field) =>
      [...stored.written(field)].every((cell) => isGoneAt(timeMs, cell) || isIn(values, cell)) &&
      [...values.written(field)].every((cell) => isGoneAt(clock.nowMs, cell) || isIn(stored, cell)),
  );
}

/** The stored values, with the record's own for the periods that have expired. Undefined if others have written there. */
export function withExpiredPeriods(start: KeptAtStart, stored: Values, clock: Clock): Values | undefined {
  if (!isUnchanged(start, stored, clock)) return undefined;
  const isGone = ([{ field, period }]: WrittenCell): boolean => isExpired(field, period, clock);
  return {
    get: (cell) => (isExpired(cell.field, cell.period, clock) ? start.values : stored).get(cell),
    written: (field, period, member) => [
      ...[...stored.written(field, period, member)].filter((cell) => !isGone(cell)),
      ...[...start.values.written(field, period, member)].filter(isGone),
    ],
    hasMany: (field, period) => (isExpired(field, period, clock) ? start.values : stored).hasMany(field, period),
  };
}

/** The writes, and those of expired ratios whose written part is kept for longer. As in an update, these follow it. */
export function withExpiredRatios(writes: Write[], stored: Values, clock: Clock & { sequence: number }): Write[] {
  const ratios = writes.flatMap(({ cell: { field, member, period } }) =>
    field.dependants
      .filter((ratio) => ratio.ratio !== undefined && ratio.hasPeriod(period) && isExpired(ratio, period, clock))
      .map((ratio) => ratio.cell(member, period)),
  );
  if (ratios.length === 0) return writes;
  const draft = new Draft(stored);
  draft.merge(writes);
  for (const cell of ratios) draft.put(cell, deriveRatio(cell, draft), clock.sequence);
  return draft.writes();
}

/** The writes of a commit with a merge, and the removal of the expired runs that it has dropped. */
export function withoutOvertakenRuns(writes: Write[], stored: Values, clock: Clock & { sequence: number }): Write[] {
  const draft = new Draft(stored);
  draft.merge(writes);
  for (const field of new Set(writes.map(({ cell }) => cell.field)))
    for (const cell of overtakenRuns(field, draft, clock)) draft.put(cell, undefined, clock.sequence);
  return draft.writes();
}
