import type { Change, Result, Schema, TypeName, Update } from '@statbook/core';
import type { ExpectedUpdate, GivenOrExpected, IfLoose, LooseUpdate } from '@statbook/core/internal/types';
import type { Records } from './records.js';

export interface OpenOptions<S extends Schema = Schema> {
  /** Makes the book if there is none, and adds what is new to one that exists. Without it, the book must exist. */
  readonly schema?: S | undefined;
  /** Every write is `READ_ONLY`, and the book is left exactly as it is. */
  readonly readOnly?: boolean | undefined;
  /** When a write reaches the disk: within about a second (`normal`, the default) or before it resolves (`full`). PostgreSQL is always `full`. */
  readonly sync?: 'normal' | 'full' | undefined;
  /** How long a write waits for a lock before it is `BUSY`. Without it, a write waits out bulk work that is alive, and anything else for 5,000. */
  readonly busyTimeoutMs?: number | undefined;
  /** The clock, for tests and simulations. */
  readonly now?: (() => Date | number) | undefined;
}

export interface ApplyOptions {
  /** Makes a retry of the whole call safe: for 7 days, a repeat changes nothing and gives the first results. */
  readonly key?: string | undefined;
}

/** An update with its subject. */
export type SubjectUpdate<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> = T extends unknown
  ? Update<S, T> & { readonly type: T; readonly id: string }
  : never;

type LooseEntry = LooseUpdate & { readonly type: string; readonly id: string };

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
      readonly LooseEntry[],
      GivenOrExpected<Given, { [Index in keyof Given]: ExpectedEntry<Types, Given[Index]> }>
    >
  : never;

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

export interface CompactOptions {
  /** Drops the entries of history whose `at` is earlier. It takes what an update's `at` takes. Without it, all stay. */
  readonly historyBefore?: Update['at'] | undefined;
}

export interface CompactReport {
  /** What the book took up on disk, its log included. */
  readonly bytesBefore: number;
  readonly bytesAfter: number;
  /** How many entries of history were dropped. */
  readonly historyDropped: number;
}

/** One database of records, typed by the schema that it was opened with. Any book can be passed as a plain `Book`. */
export interface Book<S extends Schema = Schema> extends AsyncDisposable {
  /**
   * The records of one type. It reads nothing, so there is no need to keep what it gives.
   * @example
   * await book.records('player').count(); // 2
   */
  records<T extends TypeName<S>>(type: T): Records<S, T>;
  /**
   * The schema that the book holds now, which another program may have added to.
   * @example
   * Object.keys((await book.schema()).records); // ['player']
   */
  schema(): Promise<Schema>;
  /**
   * Applies updates to any subjects, all or nothing. Each sees the ones before it.
   * @example
   * const pay = { type: 'player', id: 'ada', add: { 'stats.coins': -20 } } as const;
   * await book.apply([pay, { type: 'player', id: 'bob', add: { 'stats.coins': 20 } }], { key: 'trade-1' });
   * await players.get('bob', 'stats.coins'); // 20
   */
  apply<const U extends readonly (SubjectUpdate<S> | LooseEntry)[]>(
    updates: CheckedEntries<S, U>,
    options?: ApplyOptions,
  ): Promise<Result[]>;
  /**
   * Reports every change committed from now on, by any process, in order for each subject. Gives a function that stops it.
   * @example
   * const heard = new Promise<BookEvent>((resolve) => book.watch(resolve));
   * await players.delete('bob');
   * (await heard).kind; // 'delete'
   */
  watch(listener: (event: BookEvent) => void): () => void;
  /**
   * Writes a sound copy of a SQLite book, history included, while it is in use. On PostgreSQL, use `pg_dump`.
   * @example
   * await book.backup('copy.db');
   * await (await open('copy.db')).records('player').count(); // 2
   */
  backup(path: string): Promise<void>;
  /**
   * Reads the whole book and reports damage.
   * @example
   * await book.check(); // { ok: true, subjects: 2, values: 5, problems: [] }
   */
  check(): Promise<CheckReport>;
  /**
   * Gives free space back, and erases what is left of deleted subjects. Writers wait for it, and watchers get a `gap`.
   * @example
   * await players.update('ada', { add: { 'stats.coins': 5 }, reason: 'a gift', at: '2020-06-01' });
   * (await book.compact({ historyBefore: '2021-01-01' })).historyDropped; // 1
   */
  compact(options?: CompactOptions): Promise<CompactReport>;
  /**
   * Finishes the writes in flight, then lets go of the database.
   * @example
   * await book.close();
   * await players.count().catch((error) => error.code); // 'CLOSED'
   */
  close(): Promise<void>;
}
