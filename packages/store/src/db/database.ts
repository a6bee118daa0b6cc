// All that differs between SQLite and PostgreSQL sits behind these interfaces.
import type { Entry } from '@statbook/core/internal/model';
import type { Query } from './query.js';
import type { CellKey, CellRow, HistoryRow, KeyRow, SubjectKey, SubjectRow } from './tables.js';

export interface ConnectOptions {
  /** Whether a missing book may be made. If not, it is `NOT_FOUND`. */
  readonly create: boolean;
  readonly readOnly: boolean;
  readonly sync: 'normal' | 'full';
  readonly busyTimeoutMs: number;
  /** Whether that time counts only while the holder of the lock shows no sign of work. */
  readonly waitsForLiveWork: boolean;
}

export interface Database {
  /** True if there was no book yet when it was opened. */
  readonly wasBlank: boolean;
  /** Runs one quick statement by itself. */
  queryOnce<Row>(query: Query<Row>): Promise<Row[]>;
  /** Runs quick statements on one snapshot. `work` may be run again, so it must have no other effect. */
  read<T>(work: (session: ReadSession) => Promise<T>): Promise<T>;
  /** Runs slow statements on one snapshot, once, without holding up other calls. */
  scan<T>(work: (session: ReadSession) => Promise<T>): Promise<T>;
  /** Runs a transaction, which is committed when this resolves. Unless it is exclusive, `work` may be run again. */
  write<T>(work: (session: WriteSession) => Promise<T>, options?: WriteOptions): Promise<T>;
  /** Those of some subjects that another writer holds. A database with one lock for the whole book lacks it. */
  lockedAmong?(subjects: readonly SubjectKey[]): Promise<SubjectKey[]>;
  /** The bytes that the book takes up. */
  size(): Promise<number>;
  /** Gives free space back, and with it all that is left of deleted rows. */
  vacuum(): Promise<void>;
  backup(path: string): Promise<void>;
  /** Damage that the database itself can find, in words. */
  findDamage(): Promise<string[]>;
  /** Waits for the work in progress. */
  close(): Promise<void>;
}

export interface WriteOptions {
  /** For long work on any subjects: no other writer runs beside it, and reads do not wait for it. */
  readonly exclusive?: boolean | undefined;
  /** Undoes the transaction at its end. */
  readonly rollBack?: boolean | undefined;
  /** Where subjects have locks of their own: gives `BUSY` after this long, if that is sooner than `busyTimeoutMs`. */
  readonly lockTimeoutMs?: number | undefined;
  /** How much of `busyTimeoutMs` the call has already spent, behind another that waited for the lock. */
  readonly waitedMs?: number | undefined;
}

/** A place in the feed. Only the database that gave it can read it. */
export type FeedCursor = number | string;

export interface FeedPage {
  /** What each commit appended, in order for each subject. */
  readonly commits: readonly string[];
  readonly cursor: FeedCursor;
  /** True if commits after the cursor given had already been trimmed away. */
  readonly hasMissed: boolean;
  readonly hasMore: boolean;
}

export interface ReadSession {
  run<Row>(query: Query<Row>): Promise<Row[]>;
  /** The place after every commit that this snapshot sees. */
  feedEnd(): Promise<FeedCursor>;
  feedSince(cursor: FeedCursor): Promise<FeedPage>;
}

export interface WriteSession extends ReadSession {
  /** Set where `withStored` may hold every cell of its subjects, and not only those that were asked for. */
  readonly fetchesAhead?: true;
  /** Makes the tables, unless another process just has. */
  install(): Promise<void>;
  /** Raises the book to this release's format, so that older ones refuse it. Only for an exclusive write. */
  raiseFormat(): Promise<void>;
  /**
   * Locks some subjects and computes on what is stored for them. The rules are synchronous, so a database across
   * a network runs `compute` again until it has fetched all that was asked for. It must have no other effect.
   */
  withStored<T>(subjects: readonly SubjectKey[], compute: (stored: StoredState) => T): Promise<T>;
  persist(delta: Delta): Promise<void>;
  /** Adds this transaction's row to the feed. */
  appendToFeed(commit: FeedCommit): Promise<void>;
  /** Drops what has been in the feed for longer than any watcher should lag, by a time that is known to have passed. */
  trimFeed(passedMs: number, nowMs: number): Promise<void>;
  /** Drops all that earlier transactions put in the feed. Only for an exclusive write that reports a gap. */
  clearFeed(): Promise<void>;
}

export type StoredCell = Pick<CellRow, 'field' | 'member' | 'period' | 'value' | 'reached'>;

/** What a transaction finds in the book. */
export interface StoredState {
  readonly revision: number;
  readonly sweepAtMs: number;
  /** The time in microseconds, or more: above that of every earlier write to these subjects, up to `maxSequenceAt`. */
  nextSequence(nowMs: number): number;
  exists(key: SubjectKey): boolean;
  label(key: SubjectKey): string | null;
  cell(key: SubjectKey, field: number, member: string, period: string): Entry | undefined;
  /** A subject's cells: all, those of one field, or those of one field in one period. */
  cells(key: SubjectKey, field?: number, period?: string): readonly StoredCell[];
  /** A field's cells in the periods of one unit from `first` to `last`: those of one member, or else all. */
  cellsBetween(key: SubjectKey, field: number, first: string, last: string, member?: string): readonly StoredCell[];
  /** Whether a field has over `MANY_CELLS` in a period, without reading more than that. */
  hasManyCells(key: SubjectKey, field: number, period: string): boolean;
  usedKey(key: SubjectKey, name: string): Pick<KeyRow, 'request' | 'changes' | 'expires'> | undefined;
}

export interface CellChange extends CellRow {
  /** True only if the row is known to be there already, which makes it cheaper to write. */
  readonly exists?: boolean;
}

/** The rows that a transaction changes. Erasures come first; among the rest, no row is named twice. */
export interface Delta {
  /** Subjects to remove, with their cells, history and keys. */
  readonly erased: SubjectKey[];
  /** These three insert or replace. */
  readonly subjects: SubjectRow[];
  readonly cells: CellChange[];
  readonly keys: KeyRow[];
  readonly dropped: CellKey[];
  readonly history: HistoryRow[];
}

export interface FeedCommit {
  readonly text: string;
  /** How many updates it lists. The feed's length is bounded in updates. */
  readonly weight: number;
  /** The highest sequence number that the transaction used. */
  readonly sequence: number;
}

export function emptyDelta(): Delta {
  return { erased: [], subjects: [], cells: [], keys: [], dropped: [], history: [] };
}

/** How much of the feed is kept. A watcher that lags by more is told of a gap. */
export const FEED_RETENTION = { updates: 200_000, ms: 10 * 60_000 } as const;

/** A sequence number is a time in microseconds, and must be exact. */
export const LATEST_MS = Date.UTC(2250, 0);
