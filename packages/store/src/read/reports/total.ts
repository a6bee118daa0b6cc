import { type Cell, ratioOf, unwrittenUnits } from '@statbook/core/internal/model';
import { type Totals, totalsOf } from '../queries/summary.js';
import { Column, numberColumn } from '../sql/column.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';

/** Everyone's values of one cell as one figure, and how many subjects have written it. */
export interface Total {
  readonly value: number;
  readonly count: number;
}

/**
 * By the field's rule, except that `last` is averaged: one subject's latest says nothing of everyone.
 * Nor does an average of times, so they give their latest.
 */
function unitsOf({ field }: Cell, totals: Totals): number {
  if (field.isTime && field.rule === 'last') return totals.max;
  return field.rule === 'last' && !field.isFlag
    ? totals.sum / totals.count
    : totals[field.rule === 'last' ? 'sum' : field.rule];
}

/** Null where nobody has a value. Everyone's ratio is that of everyone's parts. */
export function foldTotal(cell: Cell, find: (cell: Cell) => Totals | undefined): Total | null {
  const { field, member, period } = cell;
  const parts = (field.ratio ?? [field]).map((part) => part.cell(member, period));
  const count = Math.max(...parts.map((part) => find(part)?.count ?? 0));
  const [units = 0, denominator = 0] = parts.map((part) => {
    const totals = find(part);
    return totals === undefined ? unwrittenUnits(part) : unitsOf(part, totals);
  });
  const value = field.ratio === undefined ? units / field.scale + 0 : ratioOf(field, units, denominator);
  return count > 0 && value !== undefined && Number.isFinite(value) ? { value, count } : null;
}

/** The total of one number. It is quicker than a summary, which sorts. */
export async function pathTotal(scope: QueryScope, path: string): Promise<Total | null> {
  const { cell, filter } = numberColumn(scope, path);
  return inSnapshot(scope, 'scan', async (session) => {
    const found = new Map<string, Totals | undefined>();
    for (const field of cell.field.ratio ?? [cell.field]) {
      const part = field.cell(cell.member, cell.period);
      found.set(part.path, await totalsOf(session, new Column(scope, part, filter)));
    }
    return foldTotal(cell, (part) => found.get(part.path));
  });
}
