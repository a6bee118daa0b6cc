import type { Handle } from './driver.js';

/** Leaves one empty row, which holds the feed's place and the highest sequence number. To be run in a transaction. */
export function clearFeed(handle: Handle): void {
  const last = handle.prepare('select seq, moment from _feed order by seq desc limit 1').raw().get();
  // With no condition, SQLite frees whole pages, and wipes the table's first.
  handle.exec('delete from _feed');
  handle.prepare(`insert into _feed values (?, 0, ?, '[]')`).run(last);
}
