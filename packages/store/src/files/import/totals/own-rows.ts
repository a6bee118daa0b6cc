import { copyString } from '../../text/size.js';
import { isBlockCandidate } from './block-totals.js';
import type { Candidate } from './found-totals.js';
import type { Figures } from './sums.js';
import { figuresOf, keysOf, type Survey, type SurveyedRow } from './survey.js';

/** A row among the others of its subject. */
export interface OwnRow {
  readonly id: string;
  readonly order: number;
  readonly numbers: Figures;
  readonly keys: readonly string[];
  readonly isSkipped: boolean;
  readonly candidate: Candidate | undefined;
  /** Whether it will be compared with other subjects' rows too. */
  readonly isBlockCandidate: boolean;
}

const MAX_RUN = 32;
/** Beyond this, rows are compared only with those next to them. */
const MAX_ROWS_GROUPED = 200;

export const isPart = ({ candidate }: OwnRow): boolean => candidate === undefined;

/** "North Total" is among the rows of North. */
export const ownerOf = ({ id, caption }: SurveyedRow): string | undefined => caption?.owner ?? id;

export function ownRowOf(surveyed: SurveyedRow, survey: Survey): OwnRow {
  return {
    id: copyString(ownerOf(surveyed) ?? ''),
    order: surveyed.order,
    numbers: figuresOf(surveyed),
    keys: keysOf(surveyed).map(copyString),
    isSkipped: surveyed.row.isLeftOut === true,
    candidate: survey.candidateOf(surveyed),
    isBlockCandidate: isBlockCandidate(surveyed),
  };
}

/** The rows that a row could be the total of: those that follow or precede it, all, or those of the same season. */
export function* partsBeside(rows: readonly OwnRow[], row: OwnRow): Generator<OwnRow[]> {
  const index = rows.indexOf(row);
  const isTwin = (other: OwnRow | undefined): boolean =>
    other !== row && other?.candidate?.caption.text === row.candidate?.caption.text;
  // Two in a row are games for a club of that name.
  if (!isTwin(rows[index - 1]) && !isTwin(rows[index + 1])) {
    for (const run of [
      rows.slice(index + 1, index + 1 + MAX_RUN),
      rows.slice(Math.max(0, index - MAX_RUN), index).reverse(),
    ]) {
      const end = run.findIndex(isTwin);
      const parts = run.slice(0, end < 0 ? undefined : end).filter(isPart);
      for (let length = 1; length <= parts.length; length++) yield parts.slice(0, length);
    }
  }
  if (rows.length > MAX_ROWS_GROUPED && row.candidate?.caption.kind === 'code') return;
  const groups =
    rows.length > MAX_ROWS_GROUPED ? [] : row.keys.map((key) => rows.filter(({ keys }) => keys.includes(key)));
  for (const group of [rows, ...groups]) if (!group.some(isTwin)) yield group.filter(isPart);
}
