import { formatOf } from '@statbook/core/internal/model';
import type { CatalogRows } from '../catalog/catalog.js';
import { writeStoredSchema } from '../catalog/stored-schema.js';
import type { WriteSession } from '../db/database.js';
import { slicesOf } from '../db/query.js';
import { readClockReadings } from '../write/sweep/sweep.js';

/** Stores the next revision of the schema. The sweep starts afresh, since `keep` may have changed. */
export async function saveCatalog(
  session: WriteSession,
  { model, lastId, typeRows, fieldRows }: CatalogRows,
): Promise<void> {
  if (formatOf(model) > 1) await session.raiseFormat();
  const sweep = { sweep_at: 0, sweep_place: JSON.stringify({ readings: await readClockReadings(session) }) };
  const book = { schema: writeStoredSchema(model), last_id: lastId, ...sweep };
  await session.run(({ db }) => db.updateTable('_book').set((eb) => ({ ...book, revision: eb('revision', '+', 1) })));
  for (const table of ['_types', '_fields'] as const) await session.run(({ db }) => db.deleteFrom(table));
  for (const rows of slicesOf(typeRows)) await session.run(({ db }) => db.insertInto('_types').values(rows));
  for (const rows of slicesOf(fieldRows)) await session.run(({ db }) => db.insertInto('_fields').values(rows));
}
