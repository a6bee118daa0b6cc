import { ALL_TIME, type Cell, type Clock, writtenUnits } from '@statbook/core/internal/model';
import type { StoredType } from '../../catalog/stored-type.js';
import type { StoredCell } from '../../db/database.js';

type ExportedValue = readonly [cell: Cell, units: number];

function storedValues(stored: StoredType, rows: readonly StoredCell[]): ExportedValue[] {
  const values: ExportedValue[] = [];
  for (const row of rows) {
    const cell = row.period === ALL_TIME ? stored.cellOf(row) : undefined;
    if (cell?.field.hasMember(cell.member) === true && !cell.isState) values.push([cell, row.value]);
  }
  return values;
}

/** Gives the all-time values among a subject's rows, and the streaks that are alive by the clock, with their levels. */
export function exportedValues(stored: StoredType, clock: Clock): (rows: readonly StoredCell[]) => ExportedValue[] {
  const live = stored.model.fields.filter(({ liveStreak }) => liveStreak !== undefined);
  if (live.length === 0) return (rows) => storedValues(stored, rows);
  const streakIds = new Set(stored.idsOf(live.filter(({ streak }) => streak !== undefined)));
  return (rows) => {
    const runRows = rows.filter(({ field }) => streakIds.has(field));
    const runs = stored.valuesOf(runRows);
    const values = storedValues(stored, rows);
    for (const member of new Set(runRows.map((row) => row.member))) {
      for (const field of live.filter((one) => one.hasMember(member))) {
        const cell = field.cell(member);
        const units = writtenUnits(runs, cell, clock);
        if (units !== undefined) values.push([cell, units]);
      }
    }
    return values;
  };
}
