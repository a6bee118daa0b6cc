import type {
  Change,
  Filter,
  PeriodUnit,
  RecordOf,
  Result,
  Schema,
  StatRecord,
  TypeName,
  Update,
  ValueAt,
} from '@statbook/core';
import type {
  AnyFilter,
  AnyUpdate,
  CheckedFilter,
  CheckedPath,
  CheckedUpdate,
  ExpectedUpdate,
  GivenOrExpected,
  IfLoose,
  SettableAt,
} from '@statbook/core/internal/types';

export interface OpenOptions<S extends Schema = Schema> {
  /** Makes the book if there is none, and adds what is new to one that exists. Without it, the book must exist. */
  readonly schema?: S | undefined;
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

export interface RankOptions<Where = Filter> {
  /** Default `shared`. */
  readonly ties?: Ties | undefined;
  /** Default `desc`, but `asc` under `rule: 'min'`. Equal values list by who reached them first either way. */
  readonly order?: 'asc' | 'desc' | undefined;
  /** Ranks only the subjects that match. */
  readonly where?: Where | undefined;
  /** Ranks only these ids, such as a player's friends. */
  readonly among?: readonly string[] | undefined;
}

export interface AroundOptions<Where = Filter> extends RankOptions<Where> {
  /** Default 10. */
  readonly limit?: number | undefined;
}

export interface TopOptions<Where = Filter> extends AroundOptions<Where> {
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

export interface WhereOptions<Where = Filter> {
  readonly where?: Where | undefined;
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

export interface HistoryOptions<P = string> {
  /** One value, or a group, activity or roll-up for all the values under it. */
  readonly path?: P | undefined;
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

type CommitPart = 'key' | 'at' | 'if' | 'ensure' | 'reason';
export type CommitOptions = Pick<Update, CommitPart>;

export interface ApplyOptions {
  /** Makes a retry of the whole call safe: for 7 days, a repeat changes nothing and gives the first results. */
  readonly key?: string | undefined;
}

/** An update with its subject. */
export type SubjectUpdate<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> = T extends unknown
  ? Update<S, T> & { readonly type: T; readonly id: string }
  : never;

type ExpectedEntry<Types, Given> = Given extends { readonly type: infer T }
  ? string extends T
    ? Given
    : T extends keyof Types
      ? ExpectedUpdate<Types[T], Given, keyof SubjectUpdate>
      : Omit<Given, 'type'> & { readonly type: keyof Types }
  : never;

type CheckedEntries<S extends Schema, Given> = S['records'] extends infer Types
  ? IfLoose<
      Types,
      readonly SubjectUpdate[],
      GivenOrExpected<Given, { [Index in keyof Given]: ExpectedEntry<Types, Given[Index]> }>
    >
  : never;

type SummaryOf<Value> = Value extends boolean ? FlagSummary : NumberSummary;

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

/** The records of one type. With no type arguments, names are any strings, and are checked at run time. */
export interface Records<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> {
  /** The whole record, every declared value present. Reading creates nothing. */
  get(id: string): Promise<RecordOf<S, T>>;
  /** One value, or a group or activity. */
  get<P extends string>(id: string, path: CheckedPath<S, T, 'get', P>): Promise<ValueAt<S, T, P>>;
  /** Adds to a counter, which may be negative, and gives the new value. */
  add<P extends string>(id: string, path: CheckedPath<S, T, 'add', P>, amount: number): Promise<number>;
  /** Folds a value in by the counter's rule, and gives the value that stands. */
  submit<P extends string>(id: string, path: CheckedPath<S, T, 'submit', P>, value: number): Promise<number>;
  set<P extends string>(
    id: string,
    path: CheckedPath<S, T, 'set', P>,
    value: SettableAt<S, T, P>,
  ): Promise<SettableAt<S, T, P>>;
  /** Changes several values, all or nothing. */
  update<const U extends AnyUpdate<S, T>>(id: string, update: CheckedUpdate<S, T, U>): Promise<Result>;
  /** Takes values back to unwritten. */
  reset<P extends string>(id: string, ...paths: CheckedPath<S, T, 'reset', P>[]): Promise<Result>;
  /** Erases the subject, its history too. */
  delete(id: string): Promise<Result>;
  /** The subject's values in memory, to count on synchronously. It takes no lock. */
  checkout(id: string): Promise<StatRecord<S, T>>;
  /** Makes a checked-out record's updates since its last commit again, in order and on the stored values, all or nothing. */
  commit<const U extends AnyUpdate<S, T> = CommitOptions>(
    record: StatRecord<S, T>,
    options?: CheckedUpdate<S, T, U, CommitPart>,
  ): Promise<Result>;
  /** Updates every subject, or those that match, all or nothing. Gives how many changed. */
  updateAll<const U extends AnyUpdate<S, T>, const F extends AnyFilter<S, T>>(
    update: CheckedUpdate<S, T, U>,
    options?: WhereOptions<CheckedFilter<S, T, F>>,
  ): Promise<{ changed: number }>;
  /** The best of the subjects that have written the value. */
  top<P extends string, const F extends AnyFilter<S, T>>(
    path: CheckedPath<S, T, 'compare', P>,
    options?: TopOptions<CheckedFilter<S, T, F>>,
  ): Promise<BoardRow[]>;
  /** Null if the subject is not on the board. */
  rank<P extends string, const F extends AnyFilter<S, T>>(
    id: string,
    path: CheckedPath<S, T, 'compare', P>,
    options?: RankOptions<CheckedFilter<S, T, F>>,
  ): Promise<Standing | null>;
  /** The part of the board that has the subject in its middle. Empty if the subject is not on it. */
  around<P extends string, const F extends AnyFilter<S, T>>(
    id: string,
    path: CheckedPath<S, T, 'compare', P>,
    options?: AroundOptions<CheckedFilter<S, T, F>>,
  ): Promise<BoardRow[]>;
  /** The ids that match, in UTF-8 byte order. */
  find<const F extends AnyFilter<S, T>>(filter?: CheckedFilter<S, T, F>, options?: FindOptions): Promise<string[]>;
  count<const F extends AnyFilter<S, T>>(filter?: CheckedFilter<S, T, F>): Promise<number>;
  summary<P extends string, const F extends AnyFilter<S, T>>(
    path: CheckedPath<S, T, 'summary', P>,
    options?: WhereOptions<CheckedFilter<S, T, F>>,
  ): Promise<SummaryOf<ValueAt<S, T, P>>>;
  /** One value for each period, oldest first, gaps filled. */
  series<P extends string>(path: CheckedPath<S, T, 'compare', P>, options: SeriesOptions): Promise<SeriesPoint[]>;
  /** The kept changes of a subject, newest first. */
  history<P extends string = never>(
    id: string,
    options?: HistoryOptions<CheckedPath<S, T, 'get', P>>,
  ): Promise<HistoryEntry[]>;
}

/** One database of records, typed by the schema that it was opened with. Any book can be passed as a plain `Book`. */
export interface Book<S extends Schema = Schema> extends AsyncDisposable {
  records<T extends TypeName<S>>(type: T): Records<S, T>;
  /** The schema that the book holds now, which another program may have added to. */
  schema(): Promise<Schema>;
  /** Applies updates to any subjects, all or nothing. Each sees the ones before it. */
  apply<const U extends readonly (SubjectUpdate<S> | SubjectUpdate)[]>(
    updates: CheckedEntries<S, U>,
    options?: ApplyOptions,
  ): Promise<Result[]>;
  /** Reports every change committed from now on, by any process, in order for each subject. Gives a function that stops it. */
  watch(listener: (event: BookEvent) => void): () => void;
  /** Writes a sound copy of a SQLite book, history included, while it is in use. On PostgreSQL, use `pg_dump`. */
  backup(path: string): Promise<void>;
  /** Reads the whole book and reports damage. */
  check(): Promise<CheckReport>;
  /** Finishes the writes in flight, then lets go of the database. */
  close(): Promise<void>;
}
