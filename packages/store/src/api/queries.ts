// The options and results of the queries on `Records`.

import type { Change, Filter, PeriodUnit } from '@statbook/core';
import type { PathValue } from '@statbook/core/internal/model';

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

export interface AroundOptions<Where = Filter, Path = never> extends RankOptions<Where> {
  /** Default 10. */
  readonly limit?: number | undefined;
  /** Up to 100 paths, whose values each row is to have as `values`. */
  readonly with?: readonly Path[] | undefined;
}

export interface TopOptions<Where = Filter, Path = never> extends AroundOptions<Where, Path> {
  /** The `cursor` of the last row of the page before. */
  readonly after?: string | undefined;
  /** How many rows to skip, in place of `after`. */
  readonly offset?: number | undefined;
}

/** What `get` gives for each path of `with`, under that path as it was given. */
export type RowValues = Readonly<Record<string, PathValue>>;

export interface BoardRow {
  readonly rank: number;
  readonly id: string;
  readonly value: number;
  readonly label?: string;
  /** Opaque. Pass it as `after` for the next page. */
  readonly cursor: string;
}

/** A row of a board that was asked for `with` more values. */
export interface BoardRowWith<Values = RowValues> extends BoardRow {
  readonly values: Values;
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

export interface ListOptions<Where = Filter, Path = never> extends FindOptions {
  /** Lists only the subjects that match. */
  readonly where?: Where | undefined;
  /** Lists only these ids. One that is no subject is left out. */
  readonly among?: readonly string[] | undefined;
  /** Up to 100 paths, whose values each row is to have as `values`. */
  readonly with?: readonly Path[] | undefined;
}

export interface ListRow<Values = RowValues> {
  readonly id: string;
  readonly label?: string;
  readonly values: Values;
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

/** Of a time, in Unix milliseconds. Instants have no sum. */
export interface TimeSummary extends Omit<NumberSummary, 'sum'> {
  readonly sum: null;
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
