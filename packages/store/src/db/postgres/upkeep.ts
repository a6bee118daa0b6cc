import type { Statement } from '../query.js';

export const SIZE: Statement<{ bytes: number }> = {
  sql: `select sum(pg_total_relation_size(oid))::bigint as bytes from pg_class
    where relnamespace = 'statbook'::regnamespace and relkind = 'r'`,
  parameters: [],
};

/**
 * Each writes a table anew, as `vacuum full` would, but can do so in a transaction, under the book's lock.
 * The planner's samples of the table hold ids too, so they are taken again.
 */
export const REWRITES: readonly string[] = ['_feed', '_history', '_keys', '_subjects', '_cells', '_book'].map(
  (table) => `cluster statbook.${table} using ${table}_pkey; analyze statbook.${table}`,
);

/** Finds bulk work that holds the book, and has spoken lately. The state of another role's session cannot be seen. */
export const findLiveBulkWork = (withinMs: number): Statement<unknown> => ({
  sql: `select from pg_locks l join pg_stat_activity a using (pid)
    where l.relation = 'statbook._book'::regclass and l.mode = 'ExclusiveLock' and l.granted
      and l.database = (select oid from pg_database where datname = current_database())
      and (a.state = 'active' or a.state_change > clock_timestamp() - $1 * interval '1 millisecond')`,
  parameters: [withinMs],
});
