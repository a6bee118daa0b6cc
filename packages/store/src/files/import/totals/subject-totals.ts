// Totals of one subject's own rows, as a traded player has for a season with two clubs.
import { StagingBuffer } from '../../io/staging-buffer.js';
import type { TempDir } from '../../io/temp-dir.js';
import type { Candidate, FoundTotals } from './found-totals.js';
import { isPart, ownerOf, type OwnRow, ownRowOf, partsBeside } from './own-rows.js';
import { coversSums, holdsMore, sharesColumn } from './stand-ins.js';
import { type Figures, hasSums, Sums } from './sums.js';
import type { Survey } from './survey.js';
import { mayHoldMeans, slotsOfMeans } from './weighted-means.js';

/** A row that has turned out to be a total. */
interface Total {
  readonly row: OwnRow;
  readonly candidate: Candidate;
  readonly parts: readonly OwnRow[];
  /** The slots that would be summed, but hold means. */
  readonly means: readonly number[];
}

const MAX_ROWS_HELD = 10_000;
// Less than usual, since the buffer does not weigh the keys.
const RUN_WEIGHT = 500_000;

const numbersOf = (rows: readonly OwnRow[]): Figures[] => rows.map(({ numbers }) => numbers);

/** Whether a row would go where its parts go: to their subject, and not to an activity of its own. */
const mayReplace = ({ isBlockCandidate }: OwnRow, { caption }: Candidate): boolean =>
  !isBlockCandidate && caption.kind !== 'mean' && caption.place !== 'activity';

const addsUp = (row: OwnRow, { caption }: Candidate, parts: readonly OwnRow[]): boolean =>
  Sums.of(numbersOf(parts)).agreement(row.numbers, caption.kind) > 0;

function asTotal(rows: readonly OwnRow[], row: OwnRow, candidate: Candidate): Total | undefined {
  for (const parts of mayReplace(row, candidate) && mayHoldMeans(row.numbers) ? partsBeside(rows, row) : []) {
    const means = parts.length > 1 ? slotsOfMeans(row.numbers, numbersOf(parts)) : [];
    if (means.length > 0) return { row, candidate, parts, means };
  }
  for (const parts of partsBeside(rows, row))
    if (parts.length > 1 && addsUp(row, candidate, parts)) return { row, candidate, parts, means: [] };
  return undefined;
}

/** The parts that a total is imported in place of, where they would give something else than it does. */
function partsReplaced({ row, candidate, parts, means }: Total, survey: Survey): readonly OwnRow[] {
  if (!mayReplace(row, candidate) || parts.some(({ isSkipped }) => isSkipped)) return [];
  if (means.length > 0) return parts;
  if (survey.setsValues) return parts.filter(({ numbers }) => sharesColumn(row.numbers, numbers));
  const numbers = numbersOf(parts.toSorted((a, b) => a.order - b.order));
  const isFuller =
    candidate.caption.kind === 'code' &&
    !survey.needsEachRow &&
    coversSums(row.numbers, numbers) &&
    holdsMore(row.numbers, numbers, (slot) => survey.isRead(slot));
  return isFuller ? parts : [];
}

function settle(total: Total, survey: Survey, found: FoundTotals): void {
  const { row, candidate, parts, means } = total;
  if (hasSums(row.numbers)) for (const slot of means) found.means.add(survey.columnOf(slot));
  // With it or all its parts skipped, nothing counts twice.
  if (row.isSkipped || parts.every(({ isSkipped }) => isSkipped)) return;
  const orders = partsReplaced(total, survey).map(({ order }) => order);
  if (orders.length === 0 || orders.some((order) => found.has(order))) found.leaveOut(candidate);
  else found.replace(orders, candidate);
}

function doubt(taken: readonly OwnRow[], row: OwnRow, candidate: Candidate, survey: Survey, found: FoundTotals): void {
  if (row.isBlockCandidate || row.isSkipped) return;
  const repeatsOne = [...partsBeside(taken, row)].some((parts) => parts.length === 1 && addsUp(row, candidate, parts));
  const [{ kind }, parts] = [candidate.caption, taken.filter(isPart).length];
  if (repeatsOne && kind !== 'code') found.keepUnlessProven(candidate);
  else if (repeatsOne || (kind === 'total' ? parts > 0 || survey.hasOtherFiles : parts > 1)) found.keep(candidate);
}

function judge(rows: readonly OwnRow[], survey: Survey, found: FoundTotals): void {
  const taken = rows.filter(({ isSkipped }) => !isSkipped);
  const totals: Total[] = [];
  for (const row of rows) {
    const { candidate } = row;
    if (candidate === undefined) continue;
    // A row that an option leaves out is still a part of its total.
    const total =
      asTotal(rows, row, candidate) ??
      (taken.length < rows.length && !row.isSkipped ? asTotal(taken, row, candidate) : undefined);
    if (total === undefined) doubt(taken, row, candidate, survey, found);
    else totals.push(total);
  }
  // The widest first, so that a career stands for its seasons, and for their totals too.
  for (const total of totals.sort((a, b) => b.parts.length - a.parts.length)) settle(total, survey, found);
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
  found.settleUnproven();
}
