// What a merge takes along that no rule reads: history, retry keys, and the values of names that have left the schema.
import { sql } from 'kysely';
import { LONG_JUMP_MS } from '@statbook/core/internal/model';
import { foldEntries } from '@statbook/core/internal/update';
import type { StoredType } from '../../catalog/stored-type.js';
import type { CellChange, WriteSession } from '../../db/database.js';
import type { Query } from '../../db/query.js';
import type { CellRow } from '../../db/tables.js';

export interface SubjectMove {
  readonly type: StoredType;
  readonly from: string;
  readonly into: string;
  readonly nowMs: number;
}

const CHANGE = ['period', 'field', 'member', 'value_before', 'value_after', 'at', 'source', 'reason'] as const;
const KEY_USE = ['request', 'changes', 'expires'] as const;

/** Where the two have entries of one moment, those that move go after the others. */
function copyHistory({ type, from, into }: SubjectMove): Query<unknown> {
  return ({ db }) => {
    const taken = db
      .selectFrom('_history as t')
      .select(sql`coalesce(max(t.position) + 1, 0)`.as('positions'))
      .where('t.type', '=', type.id)
      .where('t.subject', '=', into)
      .where('t.moment', '=', sql.ref<number>('h.moment'));
    const rows = db
      .selectFrom('_history as h')
      .select(['type', sql.val(into).as('subject'), 'moment', sql`h.position + ${taken}`.as('position'), ...CHANGE])
      .where('type', '=', type.id)
      .where('subject', '=', from);
    return db
      .insertInto('_history')
      .columns(['type', 'subject', 'moment', 'position', ...CHANGE])
      .expression(rows);
  };
}

/** Of a key that both have used, the use by `into` stays while `isInUse` holds of it. */
function copyKeys({ type, from, into, nowMs }: SubjectMove): Query<unknown> {
  const replacement = Object.fromEntries(KEY_USE.map((column) => [column, sql.ref(`excluded.${column}`)]));
  return ({ db }) =>
    db
      .insertInto('_keys')
      .columns(['type', 'subject', 'key', ...KEY_USE])
      .expression(
        db
          .selectFrom('_keys')
          .select(['type', sql.val(into).as('subject'), 'key', ...KEY_USE])
          .where('type', '=', type.id)
          .where('subject', '=', from),
      )
      .onConflict((conflict) =>
        conflict
          .columns(['type', 'subject', 'key'])
          .doUpdateSet(replacement)
          .where('_keys.expires', '<=', Math.floor(nowMs))
          .where('_keys.expires', '>=', Math.floor(nowMs) - LONG_JUMP_MS)
          .whereRef('_keys.expires', '<', 'excluded.expires'),
      );
}

async function foldRetired(session: WriteSession, { type, from, into }: SubjectMove): Promise<CellChange[]> {
  const { retired } = type;
  if (retired.size === 0) return [];
  const rows = await session.run(({ db, isAmong }) =>
    db
      .selectFrom('_cells')
      .selectAll()
      .where('type', '=', type.id)
      .where(isAmong('subject', [from, into]))
      .where(isAmong('field', [...retired.keys()])),
  );
  const placeOf = ({ field, period, member }: CellRow): string => `${field} ${period} ${member}`;
  const entriesOf = (id: string): CellRow[] => rows.filter(({ subject }) => subject === id);
  const held = new Map(entriesOf(into).map((row) => [placeOf(row), { units: row.value, reached: row.reached }]));
  return entriesOf(from).flatMap((row) => {
    const cell = retired.get(row.field)?.cell(row.member, row.period);
    if (cell === undefined) return [];
    const entry = foldEntries(cell, held.get(placeOf(row)), { units: row.value, reached: row.reached });
    return type.rowOf({ type: type.id, subject: into }, cell, entry);
  });
}

/** Copies history and keys, and gives the cells to store. Call it before the subject that goes is erased. */
export async function moveRows(session: WriteSession, move: SubjectMove): Promise<CellChange[]> {
  const [cells] = await Promise.all([
    foldRetired(session, move),
    session.run(copyHistory(move)),
    session.run(copyKeys(move)),
  ]);
  return cells;
}
