import { retiredMembers, retiredPeriods } from '../catalog/retired.js';
import type { WriteSession } from '../db/database.js';
import type { FieldRow } from '../db/tables.js';
import type { SchemaChange } from './describe-changes.js';
import { FieldCells, type Part } from './field-cells.js';
import { placeOf } from './field-rows.js';

const MAX_NAMES_LISTED = 8;

export const pruned = (path: string, what: string): SchemaChange => ({
  kind: 'prune',
  path,
  text: `Erase ${what}.`,
  destroys: true,
});

function listOf(names: readonly string[]): string {
  const more = names.length - MAX_NAMES_LISTED;
  return names.slice(0, MAX_NAMES_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Erases every subject of a record type, with all that is stored for them. */
export async function eraseSubjects(session: WriteSession, type: number): Promise<void> {
  for (const table of ['_subjects', '_cells', '_history', '_keys'] as const)
    await session.run(({ db }) => db.deleteFrom(table).where('type', '=', type));
}

export async function pruneType(session: WriteSession, id: number, name: string): Promise<SchemaChange[]> {
  const [held] = await session.run(({ db }) =>
    db.selectFrom('_subjects').select('subject').where('type', '=', id).limit(1),
  );
  await eraseSubjects(session, id);
  return held === undefined ? [] : [pruned(name, `every subject of the removed record type ${name}`)];
}

/** Erases the values of the names that have left the schema, and forgets those names. */
export async function pruneFields(
  session: WriteSession,
  type: string,
  rows: Map<number, FieldRow>,
): Promise<SchemaChange[]> {
  const changes: SchemaChange[] = [];
  for (const row of rows.values()) {
    const place = placeOf(type, row);
    const members = retiredMembers(row);
    const parts: [Part, string][] = row.active
      ? retiredPeriods(row).map((unit) => [{ unit }, `the values by ${unit} of ${place}`])
      : [[{}, `the values and history of ${place}`]];
    if (row.active && members.length > 0)
      parts.push([{ members }, `the values and history of ${listOf(members)} in ${place}`]);

    const cells = new FieldCells(session, row);
    for (const [part, what] of parts) {
      if (await cells.findOne(part)) changes.push(pruned(place, what));
      await cells.erase(part);
    }
    if (row.active) rows.set(row.id, { ...row, retired_members: '[]', retired_periods: '[]' });
    else rows.delete(row.id);
  }
  return changes;
}
