// The one way from plans to rows. Queued calls take it once in a transaction, and bulk work once for each slice.

import type { StoredState, WriteSession } from '../../db/database.js';
import type { SubjectKey } from '../../db/tables.js';
import type { FeedEntry } from '../../feed/entries.js';
import { Batch, type BatchTime, type WriteOrder } from './batch.js';
import { moveRows } from './move-rows.js';

/**
 * Locks some subjects, runs `work` on a batch of them, and stores what that changed. `work` may be run again.
 * @param time Asked once the subjects are locked. By a time from before a wait, a running cooldown would lie in the future.
 */
export async function writeBatch<T>(
  session: WriteSession,
  subjects: readonly SubjectKey[],
  time: () => BatchTime,
  work: (batch: Batch, stored: StoredState) => T,
): Promise<{ batch: Batch; outcome: T }> {
  const written = await session.withStored(subjects, (stored) => {
    const batch = new Batch(stored, time());
    return { batch, outcome: work(batch, stored), delta: batch.delta() };
  });
  const { move } = written.batch;
  if (move !== undefined) for (const row of await moveRows(session, move)) written.delta.cells.push(row);
  await session.persist(written.delta);
  return written;
}

/** Tells other processes what a transaction changed. */
export async function appendToFeed(
  session: WriteSession,
  entries: FeedEntry[],
  { sequence }: WriteOrder,
): Promise<void> {
  if (entries.length > 0)
    await session.appendToFeed({ text: JSON.stringify(entries), weight: entries.length, sequence });
}
