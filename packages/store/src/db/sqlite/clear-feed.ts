import type { StatementRunner } from './connection.js';

/** Leaves one empty row, which holds the feed's place and the highest sequence number. To be run in a transaction. */
export async function clearFeed(runner: StatementRunner): Promise<void> {
  const [last] = await runner.run<{ seq: number; moment: number }>({
    sql: 'select seq, moment from _feed order by seq desc limit 1',
    parameters: [],
  });
  // With no condition, SQLite frees whole pages, and wipes the table's first.
  await runner.run({ sql: 'delete from _feed', parameters: [] });
  await runner.run({ sql: `insert into _feed values (?, 0, ?, '[]')`, parameters: [last?.seq, last?.moment] });
}
