import { ALL_TIME, ROLL_UP } from '@statbook/core/internal/model';
import type { Catalog } from '../catalog/catalog.js';
import { plausibleTime } from '../write/sweep/clock-readings.js';
import { readClockReadings } from '../write/sweep/sweep.js';
import type { BulkTransaction } from '../write/transaction/bulk-transaction.js';
import type { SchemaChange } from './describe-changes.js';
import { FieldCells, type Part } from './field-cells.js';
import { placeOf } from './field-rows.js';
import { pruned } from './prune.js';

/**
 * Erases the periods that had expired, wherever the new schema keeps more: those that the sweep had not come to
 * would otherwise be back. Gives what is lost wherever it keeps fewer.
 */
export async function applyRetentionChanges(
  { session, catalog, nowMs }: BulkTransaction,
  before: Catalog,
): Promise<SchemaChange[]> {
  const losses: SchemaChange[] = [];
  const timeMs = plausibleTime(await readClockReadings(session), nowMs);
  for (const [name, type] of before.types) {
    for (const old of type.model.fields.filter(({ storedPeriods }) => storedPeriods.length > 0)) {
      const id = type.idOf(old);
      const field = catalog.types.get(name)?.cellOf({ field: id, member: ROLL_UP, period: ALL_TIME })?.field;
      const cells = new FieldCells(session, { id, type: type.id });
      for (const unit of old.storedPeriods) {
        const [kept, toKeep] = [old.keep?.[unit] ?? Infinity, field?.keep?.[unit] ?? Infinity];
        const beyond = (count: number): Part => ({ unit, before: type.model.calendar.oldestKept(unit, count, timeMs) });
        if (toKeep > kept) await cells.erase(beyond(kept), { keepsHistory: true });
        if (toKeep >= kept || field === undefined || field.isDerived) continue;
        const place = placeOf(name, { group_name: field.group, name: field.name });
        if (await cells.findOne(beyond(toKeep)))
          losses.push(pruned(place, `the values by ${unit} of ${place} from before ${beyond(toKeep).before}`));
      }
    }
  }
  return losses;
}
