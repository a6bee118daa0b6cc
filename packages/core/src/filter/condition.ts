import type { Field } from '../model/field.js';
import type { CellSelection } from '../model/selection.js';

/** Whether every one, or any one, of some members of a field is set or not 0. */
export interface NonZero {
  readonly field: Field;
  /** Undefined stands for those that the subject has written. */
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
}

/** A filter with its paths resolved. It is judged in memory by core, and turned into SQL by the store. */
export interface Condition {
  readonly all: readonly Presence[];
  /** Undefined where the filter has no `any`; an empty one is never met. */
  readonly any: readonly Presence[] | undefined;
  readonly none: readonly Presence[];
  readonly thresholds: readonly Threshold[];
}

/** Everything that a condition reads. */
export function readsOf({ all, any = [], none, thresholds }: Condition): NonZero[] {
  const compared = thresholds.flatMap(({ subject, limit }) =>
    typeof limit === 'number' ? [subject] : [subject, limit],
  );
  return [
    ...[...all, ...any, ...none].flatMap(({ parts }) => parts),
    ...compared.map(({ cell, period }) => ({ field: cell.field, members: [cell.member], period })),
  ];
}
