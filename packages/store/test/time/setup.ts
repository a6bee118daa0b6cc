import type { Schema } from '@statbook/core';
import type { BoardRow } from '@statbook/store';
import { openForTest, type Store } from '../backends.js';
import { clockAt } from '../helpers.js';

/** Noon on a day of March 2026. */
export const march = (day: number) => new Date(Date.UTC(2026, 2, day, 12)).toISOString();

export const lines = (rows: readonly BoardRow[]) => rows.map(({ rank, id, value }) => `${rank} ${id} ${value}`);

export async function bookAt(store: Store, schema: Schema, time: string) {
  const [clock, target] = [clockAt(time), await store.freshTarget()];
  const book = await openForTest(target, { schema, ...clock.options });
  const reopen = (next: Schema) => openForTest(target, { schema: next, ...clock.options });
  return { book, players: book.records('player'), clock, target, reopen };
}
