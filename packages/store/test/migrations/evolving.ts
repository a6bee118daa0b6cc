import type { RecordDefinition, Schema, Update } from '@statbook/core';
import { applySchema } from '@statbook/store/internal';
import { openForTest, type Store } from '../backends.js';
import { clockAt, expectSound, playersWith } from '../helpers.js';

/** A book with one subject, `p1`, whose schema is about to change. Every change must leave it sound. */
export async function evolving(
  store: Store,
  groups: RecordDefinition,
  first: Update = {},
  rest?: Omit<Schema, 'records'>,
) {
  const target = await store.freshTarget();
  const clock = clockAt('2026-03-10T12:00Z');
  const program = await openForTest(target, { schema: playersWith(groups, rest), ...clock.options });
  const book = await openForTest(target, clock.options);
  await program.records('player').update('p1', first);
  return {
    target,
    clock,
    /** It declared no schema, so it sees all that the book has. */
    book,
    players: book.records('player'),
    /** The records as the first program, still running, sees them. */
    old: program.records('player'),

    /** Starts another program. */
    async reopen(next: RecordDefinition, nextRest?: Omit<Schema, 'records'>) {
      const opened = await openForTest(target, { schema: playersWith(next, nextRest), ...clock.options });
      await expectSound(opened);
      return opened.records('player');
    },

    async apply(next: RecordDefinition, options?: { dryRun?: boolean; prune?: boolean }) {
      const { changes } = await applySchema(book, playersWith(next, rest), options);
      await expectSound(book);
      return changes;
    },
  };
}
