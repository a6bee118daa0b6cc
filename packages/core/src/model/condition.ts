import type { Clock } from '../periods/calendar.js';
import type { Filter } from '../types/schema.js';
import type { Field } from './field.js';
import type { CellSelection } from './selection.js';
import { amountAt, timeAsGiven } from './time.js';

/** Whether every one, or any one, of some members of a field is set or not 0. */
export interface NonZero {
  readonly field: Field;
  /** Undefined stands for the open names that the subject has written, in this or another part of the path. */
  readonly members: readonly string[] | undefined;
  readonly period: string;
}

/** One path of `all`, `any` or `none`: true if every cell under it, or else if any, is set or not 0. */
export interface Presence {
  readonly path: string;
  readonly needs: 'every' | 'some';
  readonly parts: readonly NonZero[];
}

export interface Threshold {
  readonly subject: CellSelection;
  readonly bound: 'atLeast' | 'atMost';
  readonly limit: number | CellSelection;
  /** Whether the limit is a time that counts from now. */
  readonly isRelative?: boolean | undefined;
}

/** A filter with its paths resolved. It is evaluated in memory by core, and turned into SQL by the store. */
export interface Condition {
  readonly all: readonly Presence[];
  /** Undefined where the filter has no `any`; an empty one is never met. */
  readonly any: readonly Presence[] | undefined;
  readonly none: readonly Presence[];
  readonly thresholds: readonly Threshold[];
}

/** What a threshold compares with, at the time of one read or update. */
export function limitAt({ limit, isRelative }: Threshold, clock: Clock): Threshold['limit'] {
  return typeof limit === 'number' ? amountAt({ amount: limit, isRelative }, clock) : limit;
}

/** The condition of a matrix flag's unlock, for one activity. */
export function forActivity({ all, any, none, thresholds }: Condition, activity: string): Condition {
  const members = [activity];
  const presence = (given: Presence): Presence => ({
    ...given,
    parts: given.parts.map((part) => ({ ...part, members })),
  });
  const side = (given: CellSelection): CellSelection => ({ ...given, members, cell: given.cell.field.cell(activity) });
  return {
    all: all.map(presence),
    any: any?.map(presence),
    none: none.map(presence),
    thresholds: thresholds.map(({ subject, limit, ...rest }) => ({
      ...rest,
      subject: side(subject),
      limit: typeof limit === 'number' ? limit : side(limit),
    })),
  };
}

/** Everything that a condition reads. */
export function readsOf({ all, any = [], none, thresholds }: Condition): (NonZero & { readonly path: string })[] {
  const compared = thresholds.flatMap(({ subject, limit }) =>
    typeof limit === 'number' ? [subject] : [subject, limit],
  );
  return [
    ...[...all, ...any, ...none].flatMap(({ parts, path }) => parts.map((part) => ({ ...part, path }))),
    ...compared.map(({ cell, period, path }) => ({ field: cell.field, members: [cell.member], period, path })),
  ];
}

/** The same for two conditions that differ only in their order, or in the names by which they know things. */
export function conditionSignature({ all, any, none, thresholds }: Condition): string {
  const sorted = (parts: readonly unknown[] | undefined): string[] | undefined =>
    parts?.map((part) => JSON.stringify(part)).sort();
  const presences = [all, any, none].map((list) =>
    list?.map(({ needs, parts }) => [
      needs,
      parts.map(({ field, members, period }) => [field.group, field.name, members, period]),
    ]),
  );
  const limits = thresholds.map(({ subject, bound, limit, isRelative }) => [
    isRelative === true ? `${bound} now` : bound,
    ...[subject, limit].map((side) => (typeof side === 'number' ? side : [side.cell.path, side.period])),
  ]);
  return JSON.stringify([...presences, limits].map(sorted));
}

/** The filter that a condition was compiled from. */
export function filterOf({ all, any, none, thresholds }: Condition): Filter {
  const limits = (wanted: Threshold['bound']): Record<string, number | string> =>
    Object.fromEntries(
      thresholds
        .filter(({ bound }) => bound === wanted)
        .map(({ subject, limit, isRelative }) => [
          subject.path,
          typeof limit === 'number' ? timeAsGiven({ amount: limit, isRelative }) : limit.path,
        ]),
    );
  const paths = (list: readonly Presence[]): string[] => list.map(({ path }) => path);
  return {
    all: paths(all),
    any: any && paths(any),
    none: paths(none),
    atLeast: limits('atLeast'),
    atMost: limits('atMost'),
  };
}
