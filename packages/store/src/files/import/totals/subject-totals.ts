// Totals of one subject's own rows, as a traded player has for a season with two clubs.
import { StagingBuffer } from '../../io/staging-buffer.js';
import type { TempDir } from '../../io/temp-dir.js';
import { copyString } from '../../text/size.js';
import { isBlockCandidate } from './block-totals.js';
import type { Candidate, FoundTotals } from './found-totals.js';
import { type Figures, Sums } from './sums.js';
import { figuresOf, keysOf, type Survey, type SurveyedRow } from './survey.js';

interface OwnRow {
  readonly id: string;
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
const MAX_ROWS_HELD = 10_000;
// Less than usual, since the buffer does not weigh the keys.
const RUN_WEIGHT = 500_000;

const isPart = ({ candidate }: OwnRow): boolean => candidate === undefined;
const sumOf = (rows: readonly OwnRow[]): Sums => Sums.of(rows.filter(isPart).map(({ numbers }) => numbers));

/** The sums that the row could hold: of the rows that follow or precede it, of all, or of those from the same season. */
function* sumsBeside(rows: readonly OwnRow[], index: number): Generator<Sums> {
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
      const sums = new Sums();
      for (const part of run.slice(0, end < 0 ? undefined : end).filter(isPart)) yield sums.add(part.numbers);
    }
  }
  if (rows.length > MAX_ROWS_GROUPED && row.candidate?.caption.kind === 'code') return;
  const groups =
    rows.length > MAX_ROWS_GROUPED ? [] : row.keys.map((key) => rows.filter(({ keys }) => keys.includes(key)));
  for (const group of [rows, ...groups]) if (!group.some(isTwin)) yield sumOf(group);
}

function addsUp(rows: readonly OwnRow[], row: OwnRow, { caption }: Candidate): boolean {
  for (const sums of sumsBeside(rows, rows.indexOf(row)))
    if (sums.rows > 1 && sums.agreement(row.numbers, caption.kind) > 0) return true;
  return false;
}

function judge(rows: readonly OwnRow[], found: FoundTotals): void {
  const taken = rows.filter(({ isSkipped }) => !isSkipped);
  // A row that an option leaves out is still a part of its total.
  const lists = taken.length < rows.length ? [rows, taken] : [rows];
  const couldAddUp = taken.filter(isPart).length > 1;
  for (const row of taken) {
    const { candidate } = row;
    if (candidate === undefined) continue;
    if (lists.some((list) => addsUp(list, row, candidate))) found.leaveOut(candidate);
    else if (couldAddUp && !row.isBlockCandidate) found.keep(candidate);
  }
}

function ownRowOf(surveyed: SurveyedRow, survey: Survey): OwnRow {
  return {
    id: copyString(surveyed.id ?? ''),
    numbers: figuresOf(surveyed),
    keys: keysOf(surveyed).map(copyString),
    isSkipped: surveyed.row.isLeftOut === true,
    candidate: survey.candidateOf(surveyed),
    isBlockCandidate: isBlockCandidate(surveyed),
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
    for (const row of rows) if (ids.has(row.id)) buffer.add(ownRowOf(row, survey));
    await buffer.spillIfFull();
  }
  let own: OwnRow[] = [];
  for await (const page of buffer.pages()) {
    for (const row of page) {
      if (row.id !== own[0]?.id || own.length === MAX_ROWS_HELD) {
        judge(own, found);
        own = [];
      }
      own.push(row);
    }
  }
  judge(own, found);
}
