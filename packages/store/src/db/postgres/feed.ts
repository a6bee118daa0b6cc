// Transactions finish in another order than they begin, so no counter can say how far a reader has come.
// Each row carries its transaction's id instead, and a reader remembers which ids were still open.
import { FEED_RETENTION, type FeedCommit, type FeedCursor, type FeedPage } from '../database.js';
import type { Statement } from '../query.js';
import type { Transaction } from './transaction.js';

const UPDATES_PER_PAGE = 10_000;
const NO_END = Number.MAX_SAFE_INTEGER;

/** The commits that one snapshot sees: those up to `last`, except the `open` ones. */
interface Seen {
  readonly last: number;
  readonly open: readonly number[];
}

interface Cursor extends Seen {
  /** How often the feed had been trimmed. */
  readonly trims: number;
  /** While paging: the snapshot that is being caught up with, and the last row given. */
  readonly toward?: Seen;
  readonly after?: readonly [moment: number, xid: number];
}

interface End extends Seen {
  readonly trims: number;
  readonly highestTrimmed: number;
}

interface FeedRow {
  readonly moment: number;
  readonly xid: number;
  readonly entries: string;
  /** How many updates the page holds up to here. */
  readonly total: number;
}

// The snapshot's own end would not do for `last`: after a crash, ids beyond the last commit are given out again.
// Ids from the future are those of another server, that came with a restored dump.
const END = `select t.times as trims, h.xid as "highestTrimmed", array(select pg_snapshot_xip(s)::text) as open,
    greatest(h.xid, (select xid from statbook._feed where xid < pg_snapshot_xmax(s) order by xid desc limit 1)) as last
  from statbook._trimmed t, pg_current_snapshot() s,
    lateral (select case when t.highest < pg_snapshot_xmax(s) then t.highest else '0' end as xid) h`;

// A write takes a higher sequence number (`moment`) than all that it can see, which orders each subject's commits.
// A restored row is told by its xmin, which is the id of the transaction that really wrote it.
const PAGE = `with unseen as materialized (
    select xmin as writer, * from statbook._feed where xid > $1 and xid <= $3
    union all select xmin, * from statbook._feed where xid = any($2)
  ), counted as (
    select *, sum(weight) over (order by moment, xid) as total from unseen
    where writer = xid::xid and xid <> all($4) and (moment, xid) > ($5, $6)
  )
  select moment, xid, entries, total from counted where total - weight < ${UPDATES_PER_PAGE} order by moment, xid`;

const APPEND_TO_FEED = 'insert into statbook._feed values ($1, pg_current_xact_id(), $2, $3)';

// Readers that had not seen the rows that are `gone` learn from this that they have missed them.
const NOTE_GONE = `update statbook._trimmed set times = times + 1, highest = coalesce((
    select xid from (select xid from gone union all select highest) ids
    where xid < pg_snapshot_xmax(pg_current_snapshot()) order by xid desc limit 1), '0')
  where exists (select from gone)`;

// The last row always stays, since it holds the highest sequence number. Whoever finds another trimming leaves it to them.
const TRIM = `with turn as (select from statbook._trimmed for update skip locked),
  overflow as (
    select moment from (
      select moment, sum(weight) over (order by moment desc rows unbounded preceding) as total from statbook._feed
    ) newest where total > ${FEED_RETENTION.updates} limit 1
  ), gone as (
    delete from statbook._feed where exists (select from turn)
      and moment < least(greatest($1, (select moment from overflow)), (select max(moment) from statbook._feed))
    returning xid
  ) ${NOTE_GONE}`;

const TRIM_BEYOND = `with turn as (select from statbook._trimmed for update),
  gone as (delete from statbook._feed where exists (select from turn) and moment > $1 returning xid) ${NOTE_GONE}`;

const CLEAR = `with gone as (delete from statbook._feed returning xid) ${NOTE_GONE}`;

export const clearStatement: Statement<never> = { sql: CLEAR, parameters: [] };

export function appendStatement({ text, weight, sequence }: FeedCommit): Statement<never> {
  return { sql: APPEND_TO_FEED, parameters: [sequence, weight, text] };
}

/** Drops what is below a sequence number, or beyond the feed's length. */
export function trimStatement(oldestSequence: number): Statement<never> {
  return { sql: TRIM, parameters: [oldestSequence] };
}

/** Drops what a wrong clock numbered too high, since the feed is read in order of sequence numbers. */
export function trimmingBeyond(maxSequence: number): Statement<never> {
  return { sql: TRIM_BEYOND, parameters: [maxSequence] };
}

async function readEnd(transaction: Transaction): Promise<End> {
  const [end] = (await transaction.run<End>({ sql: END, parameters: [] })) as [End];
  return { ...end, open: end.open.map(Number).filter((xid) => xid < end.last) };
}

const cursorAt = ({ last, open }: Seen, trims: number): Cursor => ({ last, open, trims });

/** Whether a commit that the cursor had not seen can have been trimmed since, or lost with a server. */
function hasMissed(cursor: Cursor, end: End): boolean {
  if (end.last < cursor.last) return true;
  if (end.trims === cursor.trims) return false;
  const finished = cursor.open.filter((xid) => !end.open.includes(xid));
  return end.highestTrimmed > cursor.last || finished.some((xid) => xid <= end.highestTrimmed);
}

export async function feedEnd(transaction: Transaction): Promise<FeedCursor> {
  const end = await readEnd(transaction);
  return JSON.stringify(cursorAt(end, end.trims));
}

export async function feedSince(transaction: Transaction, text: FeedCursor): Promise<FeedPage> {
  const cursor = JSON.parse(text as string) as Cursor;
  const { last, open, toward, after = [-1, 0] } = cursor;
  const parameters = [last, open, toward?.last ?? NO_END, toward?.open ?? [], ...after];
  const [end, rows] = await Promise.all([readEnd(transaction), transaction.run<FeedRow>({ sql: PAGE, parameters })]);

  const goal = toward ?? { last: end.last, open: end.open };
  const final = rows.at(-1);
  const isFull = final !== undefined && final.total >= UPDATES_PER_PAGE;
  const { trims } = end;
  const next: Cursor = isFull
    ? { last, open, trims, toward: goal, after: [final.moment, final.xid] }
    : cursorAt(goal, trims);
  return {
    commits: rows.map(({ entries }) => entries),
    cursor: JSON.stringify(next),
    hasMissed: hasMissed(cursor, end),
    hasMore: isFull || toward !== undefined,
  };
}
