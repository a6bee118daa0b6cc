// Old feed rows, keys and periods are dropped a slice at a time, by whichever process writes next. Nothing reads them meanwhile.
import { sql } from 'kysely';
import { HOUR_MS, MINUTE_MS, PERIOD_NAME_LENGTH, PERIOD_UNITS } from '@statbook/core/internal/model';
import type { Catalog } from '../../catalog/catalog.js';
import type { StoredType } from '../../catalog/stored-type.js';
import type { WriteSession } from '../../db/database.js';
import { prepared } from '../../db/query.js';
import { addReading, type ClockReadings, passedTime } from './clock-readings.js';

const SWEEP_EVERY_MS = 60_000;
const NEXT_SLICE_MS = 20;
const SUBJECTS_PER_SLICE = 250;
const KEYS_PER_SLICE = 2000;
/** Hours and minutes are swept this many times in the span that is kept of them. */
const PASSES_PER_SPAN = 4;

/** Once a day or more, a pass goes through the subjects of each type in turn. With no `type`, that pass is done. */
interface Place {
  readonly day?: number | undefined;
  /** Tells apart the passes of one day. */
  readonly tick?: number | undefined;
  readonly type?: number;
  readonly after?: string;
}

/** What `_book.sweep_place` holds. */
interface SweepState extends Place {
  readonly readings?: ClockReadings;
}

const parseState = (text: string | null | undefined): SweepState => JSON.parse(text ?? '{}') as SweepState;

async function readState(session: WriteSession): Promise<SweepState> {
  const [book] = await session.run(({ db }) => db.selectFrom('_book').select('sweep_place'));
  return parseState(book?.sweep_place);
}

export async function readClockReadings(session: WriteSession): Promise<ClockReadings> {
  return (await readState(session)).readings ?? [];
}

/** Takes a pass that is under way back to the first subject of its type, so that the book keeps no id for it. */
export async function forgetSweptSubject(session: WriteSession): Promise<void> {
  const { after, ...rest } = await readState(session);
  if (after !== undefined)
    await session.run(({ db }) => db.updateTable('_book').set({ sweep_place: JSON.stringify(rest) }));
}

type Sweep = { dueMs: number; nextMs: number; revision: number };

// Only one of several processes finds the time unchanged, and the others do not wait for it.
const claim = prepared(({ db, unlessTaken }, { dueMs, nextMs, revision }: Sweep) =>
  db
    .updateTable('_book')
    .set({ sweep_at: nextMs })
    .where('sweep_at', '=', dueMs)
    .where('revision', '=', revision)
    .where((eb) => eb.exists(db.selectFrom('_book').select('revision').modifyEnd(unlessTaken)))
    .returning('sweep_place'),
);

const dropKeys = prepared(({ db, unlessTaken }, { nowMs }: { nowMs: number }) => {
  const expired = db
    .selectFrom('_keys')
    .select(['type', 'subject', 'key'])
    .where('expires', '<=', nowMs)
    .limit(KEYS_PER_SLICE)
    .modifyEnd(unlessTaken);
  return db
    .deleteFrom('_keys')
    .where(sql<boolean>`(type, subject, key) in ${expired}`)
    .where('expires', '<=', nowMs)
    .returning('type');
});

/** A time far ahead was set by another clock, and is not waited for. */
export function isSweepDue(dueMs: number, nowMs: number): boolean {
  return nowMs >= dueMs || dueMs - nowMs > 10 * SWEEP_EVERY_MS;
}

/** Gives the last subject that it came to, unless that was the type's last. */
async function dropPeriods(
  session: WriteSession,
  type: StoredType,
  after: string,
  nowMs: number,
): Promise<string | undefined> {
  const [end] = await session.run(({ db }) =>
    db
      .selectFrom('_subjects')
      .select('subject')
      .where('type', '=', type.id)
      .where('subject', '>', after)
      .orderBy('subject')
      .limit(1)
      .offset(SUBJECTS_PER_SLICE),
  );
  const fields = type.model.fields.filter(({ expires }) => expires);
  for (const unit of PERIOD_UNITS) {
    for (const count of new Set(fields.flatMap(({ keep }) => keep?.[unit] ?? []))) {
      const ids = fields.filter(({ keep }) => keep?.[unit] === count).map((field) => type.idOf(field));
      await session.run(({ db, isAmong }) =>
        db
          .deleteFrom('_cells')
          .where('type', '=', type.id)
          .where('subject', '>', after)
          .$if(end !== undefined, (rows) => rows.where('subject', '<=', end?.subject ?? ''))
          .where(isAmong(sql`field + 0`, ids))
          .where(sql`length(period)`, '=', PERIOD_NAME_LENGTH[unit])
          .where('period', '<', type.model.calendar.oldestKept(unit, count, nowMs)),
      );
    }
  }
  return end?.subject;
}

/** Undefined where one pass a day is enough. */
function tickAt(types: readonly StoredType[], nowMs: number): number | undefined {
  let spanMs = Infinity;
  for (const { keep = {} } of types.flatMap(({ model }) => model.fields))
    spanMs = Math.min(spanMs, (keep.minute ?? Infinity) * MINUTE_MS, (keep.hour ?? Infinity) * HOUR_MS);
  return spanMs === Infinity ? undefined : Math.floor(nowMs / Math.max(spanMs / PASSES_PER_SPAN, MINUTE_MS));
}

async function sweepPeriods(session: WriteSession, catalog: Catalog, last: Place, nowMs: number): Promise<Place> {
  const types = [...catalog.types.values()].filter(({ model }) => model.fields.some(({ expires }) => expires));
  const due = { day: types[0]?.model.calendar.indexAt('day', nowMs) ?? 0, tick: tickAt(types, nowMs) };
  const isUnderWay = last.type !== undefined;
  if (!isUnderWay && last.day === due.day && last.tick === due.tick) return last;

  const pass = isUnderWay ? { day: last.day, tick: last.tick } : due;
  const index = isUnderWay ? types.findIndex(({ id }) => id === last.type) : 0;
  const [type, following] = [types[index], types[index + 1]];
  if (type === undefined) return pass;
  const after = await dropPeriods(session, type, last.after ?? '', nowMs);
  if (after !== undefined) return { ...pass, type: type.id, after };
  return following === undefined ? pass : { ...pass, type: following.id };
}

/** Does one slice of the sweep that was due at `dueMs`, unless another process has. */
export async function sweep(session: WriteSession, catalog: Catalog, dueMs: number, nowMs: number): Promise<void> {
  const [book] = await session.run(claim({ dueMs, nextMs: nowMs + SWEEP_EVERY_MS, revision: catalog.revision }));
  if (book === undefined) return;
  // A book with no readings yet has one in the time at which this sweep was due.
  const { readings: earlier = dueMs > 0 ? [dueMs] : [], ...last } = parseState(book.sweep_place);
  const readings = addReading(earlier, nowMs);
  const passedMs = passedTime(readings);
  let [place, hasMore]: [Place, boolean] = [last, false];
  if (passedMs !== undefined) {
    await session.trimFeed(passedMs, nowMs);
    const keys = await session.run(dropKeys({ nowMs: passedMs }));
    place = await sweepPeriods(session, catalog, last, passedMs);
    hasMore = place.type !== undefined || keys.length === KEYS_PER_SLICE;
  }
  const state: SweepState = { ...place, readings };
  const next = { sweep_place: JSON.stringify(state), sweep_at: nowMs + (hasMore ? NEXT_SLICE_MS : SWEEP_EVERY_MS) };
  await session.run(({ db }) => db.updateTable('_book').set(next));
}
