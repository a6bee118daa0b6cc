import type { Change, Filter, PeriodUnit, Result, Schema, StatRecord, Update, Value } from '@statbook/core';
import type { PathValue, RecordValue } from '@statbook/core/internal';

export interface OpenOptions {
  /** Makes the book if there is none, and adds what is new to one that exists. Without it, the book must exist. */
  readonly schema?: Schema | undefined;
  /** Every write is `READ_ONLY`, and the book is left exactly as it is. */
  readonly readOnly?: boolean | undefined;
  /** When a write reaches the disk: within about a second (`normal`, the default) or before it resolves (`full`). PostgreSQL is always `full`. */
  readonly sync?: 'normal' | 'full' | undefined;
  /** How long a write waits for a lock before it is `BUSY`. Default 5,000. */
  readonly busyTimeoutMs?: number | undefined;
  /** The clock, for tests and simulations. */
  readonly now?: (() => Date | number) | undefined;
}

/** How equal values are numbered: `shared` is 1, 2, 2, 4; `dense` is 1, 2, 2, 3; `first` is 1, 2, 3, 4. */
export type Ties = 'shared' | 'dense' | 'first';

export interface RankOptions {
  /** Default `shared`. */
  readonly ties?: Ties | undefined;
  /** Default `desc`, but `asc` under `rule: 'min'`. Equal values list by who reached them first either way. */
  readonly order?: 'asc' | 'desc' | undefined;
  /** Ranks only the subjects that match. */
  readonly where?: Filter | undefined;
  /** Ranks only these ids, such as a player's friends. */
  readonly among?: readonly string[] | undefined;
}

export interface AroundOptions extends RankOptions {
  /** Default 10. */
  readonly limit?: number | undefined;
}

export interface TopOptions extends AroundOptions {
  /** The `cursor` of the last row of the page before. */
  readonly after?: string | undefined;
}

export interface BoardRow {
  readonly rank: number;
  readonly id: string;
  readonly value: number;
  readonly label?: string;
  /** Opaque. Pass it as `after` for the next page. */
  readonly cursor: string;
}

export interface Standing {
  readonly rank: number;
  readonly value: number;
  /** How many subjects are ranked. */
  readonly of: number;
}

export interface FindOptions {
  /** Default 100. */
  readonly limit?: number | undefined;
  /** The last id of the page before. */
  readonly after?: string | undefined;
}

export interface WhereOptions {
  readonly where?: Filter | undefined;
}

/** Over the subjects that have written the value. With none, all but `count` and `sum` are null. */
export interface NumberSummary {
  readonly count: number;
  readonly sum: number;
  readonly min: number | null;
  readonly max: number | null;
  readonly mean: number | null;
  readonly median: number | null;
  /** The smallest value that at least 90% of the subjects do not exceed. */
  readonly p90: number | null;
  readonly p99: number | null;
}

export interface FlagSummary {
  /** How many subjects have the flag set. */
  readonly count: number;
  readonly of: number;
}

export interface SeriesOptions {
  readonly every: PeriodUnit;
  /** A time, or the name of a period. Default: what makes 30 points. */
  readonly from?: Date | string | undefined;
  /** A time, or the name of a period. Default: now. */
  readonly to?: Date | string | undefined;
  /** One subject. Without it, everyone's values are folded by the counter's rule. */
  readonly id?: string | undefined;
}

export interface SeriesPoint {
  readonly period: string;
  readonly value: number;
}

export interface HistoryOptions {
  /** One value, or a group, activity or roll-up for all the values under it. */
  readonly path?: string | undefined;
  /** Default 100. */
  readonly limit?: number | undefined;
  /** The `cursor` of the last entry of the page before. */
  readonly after?: string | undefined;
}

/** What made a change. */
export type Source = 'library' | 'cli' | 'dashboard' | 'http' | 'import' | 'schema';

export interface HistoryEntry extends Change {
  /** The update's `at`, or else when it was made, in ISO 8601. */
  readonly at: string;
  readonly source: Source;
  readonly reason?: string;
  readonly cursor: string;
}

export type CommitOptions = Pick<Update, 'key' | 'at' | 'if' | 'ensure' | 'reason'>;

/** An update with its subject. */
export interface SubjectUpdate extends Update {
  readonly type: string;
  readonly id: string;
}

/** What `watch` reports. */
export type BookEvent =
  /** A committed update. `changes` is empty if it only set a label or made a first write of 0. */
  | {
      readonly kind: 'change';
      readonly type: string;
      readonly id: string;
      readonly at: string;
      readonly changes: Change[];
    }
  | { readonly kind: 'delete'; readonly type: string; readonly id: string; readonly at: string }
  | { readonly kind: 'schema' }
  /** Changes were missed: the watcher fell too far behind, or bulk work changed too much to list. Read again what you need. */
  | { readonly kind: 'gap' }
  /** The book cannot be read just now. Watching goes on, and picks up where it stopped. */
  | { readonly kind: 'error'; readonly error: Error };

export interface CheckReport {
  readonly ok: boolean;
  readonly subjects: number;
  readonly values: number;
  /** The first 100, in words. */
  readonly problems: string[];
}

/** The records of one type. */
export interface Records {
  /** The whole record, every declared value present. Reading creates nothing. */
  get(id: string): Promise<RecordValue>;
  /** One value, or a group or activity. */
  get(id: string, path: string): Promise<PathValue>;
  /** Adds to a counter, which may be negative, and gives the new value. */
  add(id: string, path: string, amount: number): Promise<number>;
  /** Folds a value in by the counter's rule, and gives the value that stands. */
  submit(id: string, path: string, value: number): Promise<number>;
  set(id: string, path: string, value: Value): Promise<Value>;
  /** Changes several values, all or nothing. */
  update(id: string, update: Update): Promise<Result>;
  /** Takes values back to unwritten. */
  reset(id: string, ...paths: string[]): Promise<Result>;
  /** Erases the subject, its history too. */
  delete(id: string): Promise<Result>;
  /** The subject's values in memory, to count on synchronously. It takes no lock. */
  checkout(id: string): Promise<StatRecord>;
  /** Applies what was done to a checked-out record since its last commit, as one update judged on the values of this moment. */
  commit(record: StatRecord, options?: CommitOptions): Promise<Result>;
  /** Updates every subject, or those that match, all or nothing. Gives how many changed. */
  updateAll(update: Update, options?: WhereOptions): Promise<{ changed: number }>;
  /** The best of the subjects that have written the value. */
  top(path: string, options?: TopOptions): Promise<BoardRow[]>;
  /** Null if the subject is not on the board. */
  rank(id: string, path: string, options?: RankOptions): Promise<Standing | null>;
  /** The part of the board that has the subject in its middle. Empty if the subject is not on it. */
  around(id: string, path: string, options?: AroundOptions): Promise<BoardRow[]>;
  /** The ids that match, in UTF-8 byte order. */
  find(filter?: Filter, options?: FindOptions): Promise<string[]>;
  count(filter?: Filter): Promise<number>;
  summary(path: string, options?: WhereOptions): Promise<NumberSummary | FlagSummary>;
  /** One value for each period, oldest first, gaps filled. */
  series(path: string, options: SeriesOptions): Promise<SeriesPoint[]>;
  /** The kept changes of a subject, newest first. */
  history(id: string, options?: HistoryOptions): Promise<HistoryEntry[]>;
}

/** One database of records. */
export interface Book extends AsyncDisposable {
  records(type: string): Records;
  /** The schema that the book holds now, which another program may have added to. */
  schema(): Promise<Schema>;
  /** Applies updates to any subjects, all or nothing. Each sees the ones before it. */
  apply(updates: readonly SubjectUpdate[]): Promise<Result[]>;
  /** Reports every change committed from now on, by any process, in order for each subject. Gives a function that stops it. */
  watch(listener: (event: BookEvent) => void): () => void;
  /** Writes a sound copy of a SQLite book, history included, while it is in use. On PostgreSQL, use `pg_dump`. */
  backup(path: string): Promise<void>;
  /** Reads the whole book and reports damage. */
  check(): Promise<CheckReport>;
  /** Finishes the writes in flight, then lets go of the database. */
  close(): Promise<void>;
}
