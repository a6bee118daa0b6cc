import type { RecordOf, Result, Schema, StatRecord, TypeName, Update, ValueAt } from '@statbook/core';
import type {
  AnyFilter,
  AnyUpdate,
  CheckedFilter,
  CheckedPath,
  CheckedUpdate,
  KeyPath,
  KindAt,
  SettableAt,
  TimeInputAt,
} from '@statbook/core/internal/types';
import type {
  AroundOptions,
  BoardRow,
  BoardRowWith,
  FindOptions,
  FlagSummary,
  HistoryEntry,
  HistoryOptions,
  ListOptions,
  ListRow,
  NumberSummary,
  RankOptions,
  SeriesOptions,
  SeriesPoint,
  Standing,
  TimeSummary,
  TopOptions,
  WhereOptions,
} from './queries.js';

type CommitPart = 'key' | 'at' | 'if' | 'ensure' | 'reason';
export type CommitOptions = Pick<Update, CommitPart>;

export interface MergeOptions {
  /** The id that goes. */
  readonly from: string;
  /** The id that stays. */
  readonly into: string;
}

/** The paths of `with`, or undefined without one. So `ReturnType<Records['top']>` has plain rows. */
type Shown = string | undefined;
type CheckedShown<S extends Schema, T extends TypeName<S>, W> = W extends string ? KeyPath<S, T, W> : never;
// `& {}` makes an editor show the members, rather than the name of the alias.
type ValuesAt<S extends Schema, T extends TypeName<S>, W> = { readonly [P in W & string]: ValueAt<S, T, P> } & {};
type BoardRowOf<S extends Schema, T extends TypeName<S>, W> = [W] extends [never]
  ? BoardRow
  : undefined extends W
    ? BoardRow
    : BoardRowWith<ValuesAt<S, T, W>>;

// A path of unknown kind is not typed as a possible time, so that a program may go on reading its `sum` as a number.
type SummaryOf<Value, Kind> = Value extends boolean ? FlagSummary : Kind extends 'time' ? TimeSummary : NumberSummary;

/**
 * The records of one type. With no type arguments, names are any strings, and are checked at run time.
 * The example of each method, here and on `Book`, goes on from this one.
 * @example
 * const stats = counters({ xp: { periods: ['year'] }, coins: { min: 0 }, lap: { rule: 'min' } });
 * const book = await open('game.db', { schema: { records: { player: { stats, badges: flags(['donor']) } } } });
 * const players = book.records('player');
 * await players.update('ada', { add: { 'stats.xp': 250, 'stats.coins': 50 } });
 * await players.add('bob', 'stats.xp', 100);
 */
export interface Records<S extends Schema = Schema, T extends TypeName<S> = TypeName<S>> {
  /**
   * The whole record, every declared value present. Reading creates nothing.
   * @example
   * (await players.get('ada')).stats; // { xp: 250, coins: 50, lap: 0 }
   */
  get(id: string): Promise<RecordOf<S, T>>;
  /**
   * One value, or a group or activity.
   * @example
   * await players.get('ada', 'stats.xp'); // 250
   */
  get<P extends string>(id: string, path: CheckedPath<S, T, 'get', P>): Promise<ValueAt<S, T, P>>;
  /**
   * Whether the subject exists.
   * @example
   * await players.has('cy'); // false
   */
  has(id: string): Promise<boolean>;
  /**
   * Adds to a counter, which may be negative, and gives the new value.
   * @example
   * await players.add('ada', 'stats.coins', -20); // 30
   */
  add<P extends string>(id: string, path: CheckedPath<S, T, 'add', P>, amount: number): Promise<number>;
  /**
   * Folds a value in by the counter's rule, and gives the value that stands.
   * @example
   * await players.submit('ada', 'stats.lap', 61); // 61
   * await players.submit('ada', 'stats.lap', 75); // 61
   */
  submit<P extends string>(
    id: string,
    path: CheckedPath<S, T, 'submit', P>,
    value: number | TimeInputAt<S, T, P>,
  ): Promise<number>;
  /**
   * Overwrites a value, within its bounds and guards, and gives the value that stands.
   * @example
   * await players.set('ada', 'badges.donor', true); // true
   */
  set<P extends string>(
    id: string,
    path: CheckedPath<S, T, 'set', P>,
    value: SettableAt<S, T, P> | TimeInputAt<S, T, P>,
  ): Promise<SettableAt<S, T, P>>;
  /**
   * Changes several values, all or nothing.
   * @example
   * const { changes } = await players.update('ada', { add: { 'stats.coins': -50 }, set: { 'badges.donor': true } });
   * changes.map(({ path }) => path); // ['badges.donor', 'stats.coins']
   */
  update<const U extends AnyUpdate<S, T>>(id: string, update: CheckedUpdate<S, T, U>): Promise<Result>;
  /**
   * Takes values back to unwritten.
   * @example
   * (await players.reset('ada', 'stats.coins')).changes; // [{ path: 'stats.coins', before: 50, after: 0 }]
   */
  reset<P extends string>(id: string, ...paths: CheckedPath<S, T, 'reset', P>[]): Promise<Result>;
  /**
   * Erases the subject, its history too.
   * @example
   * await players.delete('ada');
   * await players.find(); // ['bob']
   */
  delete(id: string): Promise<Result>;
  /**
   * Folds one subject into another and erases it, all or nothing. Gives what changed for `into`.
   * @example
   * (await players.merge({ from: 'bob', into: 'ada' })).changes[0]; // { path: 'stats.xp', before: 250, after: 350 }
   */
  merge(options: MergeOptions): Promise<Result>;
  /**
   * The subject's values in memory, to count on synchronously. It takes no lock.
   * @example
   * (await players.checkout('ada')).add('stats.xp', 10); // 260
   */
  checkout(id: string): Promise<StatRecord<S, T>>;
  /**
   * Makes a checked-out record's updates since its last commit again, in order and on the stored values, all or nothing.
   * @example
   * const match = await players.checkout('ada');
   * match.add('stats.coins', 5);
   * (await players.commit(match, { key: 'match-1' })).changes; // [{ path: 'stats.coins', before: 50, after: 55 }]
   */
  commit<const U extends AnyUpdate<S, T> = CommitOptions>(
    record: StatRecord<S, T>,
    options?: CheckedUpdate<S, T, U, CommitPart>,
  ): Promise<Result>;
  /**
   * Updates every subject, or those that match, all or nothing. Gives how many changed.
   * @example
   * await players.updateAll({ add: { 'stats.coins': 5 } }, { where: { atMost: { 'stats.xp': 100 } } }); // { changed: 1 }
   */
  updateAll<const U extends AnyUpdate<S, T>, const F extends AnyFilter<S, T>>(
    update: CheckedUpdate<S, T, U>,
    options?: WhereOptions<CheckedFilter<S, T, F>>,
  ): Promise<{ changed: number }>;
  /**
   * The best of the subjects that have written the value.
   * @example
   * (await players.top('stats.xp', { limit: 3 })).map(({ rank, id }) => [rank, id]); // [[1, 'ada'], [2, 'bob']]
   * (await players.top('stats.xp', { with: ['stats.coins'] }))[0]?.values; // { 'stats.coins': 50 }
   */
  top<P extends string, const F extends AnyFilter<S, T>, W extends Shown = undefined>(
    path: CheckedPath<S, T, 'compare', P>,
    options?: TopOptions<CheckedFilter<S, T, F>, CheckedShown<S, T, W>>,
  ): Promise<BoardRowOf<S, T, W>[]>;
  /**
   * Where one subject stands, or null if it is not on the board.
   * @example
   * await players.rank('bob', 'stats.xp'); // { rank: 2, value: 100, of: 2 }
   */
  rank<P extends string, const F extends AnyFilter<S, T>>(
    id: string,
    path: CheckedPath<S, T, 'compare', P>,
    options?: RankOptions<CheckedFilter<S, T, F>>,
  ): Promise<Standing | null>;
  /**
   * The part of the board that has the subject in its middle. Empty if the subject is not on it.
   * @example
   * (await players.around('bob', 'stats.xp', { limit: 3 })).map(({ id }) => id); // ['ada', 'bob']
   */
  around<P extends string, const F extends AnyFilter<S, T>, W extends Shown = undefined>(
    id: string,
    path: CheckedPath<S, T, 'compare', P>,
    options?: AroundOptions<CheckedFilter<S, T, F>, CheckedShown<S, T, W>>,
  ): Promise<BoardRowOf<S, T, W>[]>;
  /**
   * The ids that match, in UTF-8 byte order.
   * @example
   * await players.find({ atLeast: { 'stats.xp': 200 } }); // ['ada']
   */
  find<const F extends AnyFilter<S, T>>(filter?: CheckedFilter<S, T, F>, options?: FindOptions): Promise<string[]>;
  /**
   * Subjects with their labels and some of their values, in the order of `find`.
   * @example
   * await players.list({ with: ['stats.xp'], after: 'ada' }); // [{ id: 'bob', values: { 'stats.xp': 100 } }]
   */
  list<const F extends AnyFilter<S, T>, W extends Shown = undefined>(
    options?: ListOptions<CheckedFilter<S, T, F>, CheckedShown<S, T, W>>,
  ): Promise<ListRow<ValuesAt<S, T, W>>[]>;
  /**
   * How many subjects match, or with no filter how many there are.
   * @example
   * await players.count({ none: ['badges.donor'] }); // 2
   */
  count<const F extends AnyFilter<S, T>>(filter?: CheckedFilter<S, T, F>): Promise<number>;
  /**
   * Of a number, its totals and percentiles over the subjects that have written it. Of a flag, how many have it.
   * @example
   * (await players.summary('stats.xp')).mean; // 175
   */
  summary<P extends string, const F extends AnyFilter<S, T>>(
    path: CheckedPath<S, T, 'summary', P>,
    options?: WhereOptions<CheckedFilter<S, T, F>>,
  ): Promise<SummaryOf<ValueAt<S, T, P>, KindAt<S, T, P>>>;
  /**
   * One value for each period, oldest first, gaps filled.
   * @example
   * (await players.series('stats.xp', { every: 'year', id: 'bob' })).at(-1)?.value; // 100
   */
  series<P extends string>(path: CheckedPath<S, T, 'series', P>, options: SeriesOptions): Promise<SeriesPoint[]>;
  /**
   * The kept changes of a subject, newest first.
   * @example
   * await players.update('ada', { add: { 'stats.coins': 5 }, reason: 'refund' });
   * (await players.history('ada')).map(({ after, reason }) => [after, reason]); // [[55, 'refund']]
   */
  history<P extends string = never>(
    id: string,
    options?: HistoryOptions<CheckedPath<S, T, 'history', P>>,
  ): Promise<HistoryEntry[]>;
}
