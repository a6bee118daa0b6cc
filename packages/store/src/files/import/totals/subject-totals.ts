// Totals of one subject's own rows, as a traded player has for a season with two clubs.
import { StagingBuffer } from '../../io/staging-buffer.js';
import type { TempDir } from '../../io/temp-dir.js';
import { copyString } from '../../text/size.js';
import { isBlockCandidate } from './block-totals.js';
import type { Candidate, FoundTotals } from './found-totals.js';
import { type Figures, Sums } from './sums.js';
import { figuresOf, keysOf, type Survey, type SurveyedRow } from './survey.js';
import { mayHoldMeans, slotsOfMeans } from './weighted-means.js';

interface OwnRow {
  readonly id: string;
  readonly order: number;
  readonly numbers: Figures;
  readonly keys: readonly string[];
  readonly isSkipped: boolean;
  readonly candidate: Candidate | undefined;
  /** Whether it will be compared with other subjects' rows too. */
  readonly isBlockCandidate: boolean;
  /** Whether it could stand for its parts. It cannot if they are activities. */
  readonly mayReplace: boolean;
}

const MAX_RUN = 32;
/** Beyond this, rows are compared only with those next to them. */
const MAX_ROWS_GROUPED = 200;
const MAX_ROWS_HELD = 10_000;
// Less than usual, since the buffer does not weigh the keys.
const RUN_WEIGHT = 500_000;

const isPart = ({ candidate }: OwnRow): boolean => candidate === undefined;

/** The rows that a row could be the total of: those that follow or precede it, all, or those of the same season. */
function* partsBeside(rows: readonly OwnRow[], index: number): Generator<OwnRow[]> {
  const row = rows[index] as OwnRow;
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
      for (let length = 2; length <= parts.length; length++) yield parts.slice(0, length);
    }
  }
  if (rows.length > MAX_ROWS_GROUPED && row.candidate?.caption.kind === 'code') return;
  const groups =
    rows.length > MAX_ROWS_GROUPED ? [] : row.keys.map((key) => rows.filter(({ keys }) => keys.includes(key)));
  for (const group of [rows, ...groups]) if (!group.some(isTwin)) yield group.filter(isPart);
}

/** Gives whether the row has turned out to be a total. */
function settle(
  rows: readonly OwnRow[],
  row: OwnRow,
  candidate: Candidate,
  survey: Survey,
  found: FoundTotals,
): boolean {
  const index = rows.indexOf(row);
  const numbersOf = (parts: readonly OwnRow[]): Figures[] => parts.map(({ numbers }) => numbers);
  // Means cannot be put together from the parts, so there the total is what is kept.
  for (const parts of row.mayReplace && mayHoldMeans(row.numbers) ? partsBeside(rows, index) : []) {
    const means = parts.length > 1 ? slotsOfMeans(row.numbers, numbersOf(parts)) : [];
    if (means.length === 0) continue;
    found.replace(
      parts.map(({ order }) => order),
      candidate,
      means.map((slot) => survey.columnOf(slot)),
    );
    return true;
  }
  for (const parts of partsBeside(rows, index)) {
    if (parts.length < 2 || Sums.of(numbersOf(parts)).agreement(row.numbers, candidate.caption.kind) === 0) continue;
    found.leaveOut(candidate);
    return true;
  }
  return false;
}

function judge(rows: readonly OwnRow[], survey: Survey, found: FoundTotals): void {
  const taken = rows.filter(({ isSkipped }) => !isSkipped);
  // A row that an option leaves out is still a part of its total.
  const lists = taken.length < rows.length ? [rows, taken] : [rows];
  const couldAddUp = taken.filter(isPart).length > 1;
  for (const row of taken) {
    const { candidate } = row;
    if (candidate === undefined || lists.some((list) => settle(list, row, candidate, survey, found))) continue;
    if (couldAddUp && !row.isBlockCandidate) found.keep(candidate);
  }
}

/** "North Total" is among the rows of North. */
export const ownerOf = ({ id, caption }: SurveyedRow): string | undefined => caption?.owner ?? id;

function ownRowOf(surveyed: SurveyedRow, survey: Survey): OwnRow {
  return {
    id: copyString(ownerOf(surveyed) ?? ''),
    order: surveyed.order,
    numbers: figuresOf(surveyed),
    keys: keysOf(surveyed).map(copyString),
    isSkipped: surveyed.row.isLeftOut === true,
    candidate: survey.candidateOf(surveyed),
    isBlockCandidate: isBlockCandidate(surveyed),
    mayReplace: surveyed.caption?.kind === 'code' && surveyed.caption.place !== 'activity',
  };
}

/** @param ids The subjects that have a row with a caption. Their rows may be anywhere, so they are sorted on disk. */
export async function findSubjectTotals(
  survey: Survey,
  ids: ReadonlySet<string | undefined>,
  found: FoundTotals,
  tempDir: TempDir,
): Promise<void> {
  const buffer = new StagingBuffer<OwnRow>(tempDir, RUN_WEIGHT);
  for await (const rows of survey.rows()) {
    for (const row of rows) if (ids.has(ownerOf(row))) buffer.add(ownRowOf(row, survey));
    await buffer.spillIfFull();
  }
  let own: OwnRow[] = [];
  for await (const page of buffer.pages()) {
    for (const row of page) {
      if (row.id !== own[0]?.id || own.length === MAX_ROWS_HELD) {
        judge(own, survey, found);
        own = [];
      }
      own.push(row);
    }
  }
  judge(own, survey, found);
}
