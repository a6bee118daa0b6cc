import { sql } from 'kysely';
import type { FeedCursor, ReadSession } from '../database/database.js';
import { Pool } from '../database/pool.js';
import { query } from '../database/query.js';
import { readEntries } from '../feed/entries.js';
import type { Column } from './column.js';
import { inSnapshot, type Scope } from './scope.js';
import { Tally } from './tally.js';

// At 16 bytes a value, about 50 MB.
const MOST_VALUES = 3_000_000;
const MOST_BOARDS = 256;
const VALUES_PER_PAGE = 20_000;

/** A tally, and the place in the feed up to which it is true. */
interface Kept {
  readonly tally: Tally;
  cursor: FeedCursor;
}

class Slot {
  /** One reader at a time, so that no snapshot is older than the tally. */
  readonly turn = new Pool(1, () => this);
  kept: Kept | undefined;
  isTooLarge = false;
}

async function build(session: ReadSession, column: Column): Promise<Kept | undefined> {
  const kept = { tally: new Tally(), cursor: await session.feedEnd() };
  for (let last: number | undefined; kept.tally.values <= MOST_VALUES;) {
    const page = await session.run(
      query((dialect) =>
        dialect.db
          .selectFrom(column.rows(dialect))
          .select(['r.key', sql<number>`count(*)`.as('subjects')])
          .$if(last !== undefined, (rows) => rows.where('r.key', '>', last ?? 0))
          .groupBy('r.key')
          .orderBy('r.key')
          .limit(VALUES_PER_PAGE),
      ),
    );
    for (const { key, subjects } of page) kept.tally.add(key, subjects);
    if (page.length < VALUES_PER_PAGE) return kept;
    last = page.at(-1)?.key;
  }
  return undefined;
}

/** Brings a tally up to the session's snapshot. Gives false if the feed does not tell all that changed. */
async function catchUp(session: ReadSession, kept: Kept, { type, cell, sign }: Column): Promise<boolean> {
  const id = type.idOf(cell.field);
  for (;;) {
    const { commits, cursor, hasMissed, hasMore } = await session.feedSince(kept.cursor);
    if (hasMissed) return false;
    for (const entry of commits.flatMap(readEntries)) {
      if (entry[0] === 'schema' || entry[0] === 'gap') return false;
      for (const [field, member, period, before, after] of entry[4]) {
        if (field !== id || member !== cell.member || period !== cell.period) continue;
        if (before !== null) kept.tally.add(before * sign, -1);
        if (after !== null) kept.tally.add(after * sign, 1);
      }
    }
    kept.cursor = cursor;
    if (!hasMore) return true;
  }
}

/** Tallies of the boards that this process keeps asking about, kept true from the feed. */
export class Tallies {
  /** Least recently used first. */
  readonly #slots = new Map<string, Slot>();

  /** Runs work on one snapshot, with the column's tally as of that snapshot where there is one. */
  async use<T>(scope: Scope, column: Column, work: (session: ReadSession, tally?: Tally) => Promise<T>): Promise<T> {
    const name = `${scope.catalog.revision} ${column.type.id} ${column.cell.path}`;
    const slot = this.#slots.get(name);
    this.#slots.delete(name);
    this.#slots.set(name, slot ?? new Slot());
    if (slot === undefined) this.#evict();

    // Building takes longer than counting once, so a process that asks only once never builds.
    const answer = await slot?.turn.use(async () => {
      if (slot.kept === undefined && !slot.isTooLarge) {
        slot.kept = await inSnapshot(scope, 'scan', (session) => build(session, column));
        slot.isTooLarge = slot.kept === undefined;
        this.#evict();
      }
      const { kept } = slot;
      if (kept === undefined) return undefined;
      return inSnapshot(scope, 'read', async (session) => {
        if (await catchUp(session, kept, column)) return { outcome: await work(session, kept.tally) };
        return (slot.kept = undefined);
      });
    });
    return answer === undefined ? inSnapshot(scope, 'scan', work) : answer.outcome;
  }

  #evict(): void {
    let values = 0;
    for (const { kept } of this.#slots.values()) values += kept?.tally.values ?? 0;
    for (const [name, { kept }] of this.#slots) {
      if (values <= MOST_VALUES && this.#slots.size <= MOST_BOARDS) return;
      values -= kept?.tally.values ?? 0;
      this.#slots.delete(name);
    }
  }
}
