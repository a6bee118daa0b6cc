// Totals of other subjects' rows: of the block above, or of all the others.
import { isBare } from './captions.js';
import type { Candidate, FoundTotals } from './found-totals.js';
import { type Figures, Sums } from './sums.js';
import { figuresOf, type Survey, type SurveyedRow } from './survey.js';

interface Unsettled extends Candidate {
  readonly figures: Figures;
  /** How many ordinary rows stand above it. */
  readonly above: number;
}

const MAX_BLOCKS = 32;
const MAX_UNSETTLED = 1000;

/** A player's row is no total of other players, whatever their club or the difficulty is called. */
export function isBlockCandidate({ id, caption }: SurveyedRow): boolean {
  if (caption === undefined) return false;
  if (caption.place === 'name' || id === '') return true;
  return caption.place === 'first' && (caption.kind === 'total' || (id === undefined && caption.kind === 'mean'));
}

/** The sums of rows, from the start and from each of the latest rows with a caption. A total may span several blocks. */
class Blocks {
  readonly all = new Sums();
  readonly #starts: Sums[] = [];

  endBlock(): void {
    if (this.#starts[0]?.rows !== this.all.rows && this.#starts.unshift(this.all.copy()) > MAX_BLOCKS)
      this.#starts.pop();
  }

  addsUpTo({ caption, figures }: Unsettled): boolean {
    const agrees = (sums: Sums): boolean => sums.rows > 1 && sums.agreement(figures, caption.kind) > 0;
    return this.#starts.some((start) => agrees(this.all.minus(start))) || agrees(this.all);
  }
}

/** Takes a table's rows in order. Whether the total counts a row that only looks like one, or one that is skipped, is not known. */
class BlockSearch {
  readonly #found: FoundTotals;
  readonly #ordinary = new Blocks();
  readonly #taken = new Blocks();
  readonly #withSkipped = new Blocks();
  /** With the totals too, which a spreadsheet's sum of a column does not tell from other rows. */
  readonly everything = new Sums();
  readonly #unsettled: Unsettled[] = [];

  constructor(found: FoundTotals) {
    this.#found = found;
  }

  add(figures: Figures, isSkipped: boolean): void {
    this.#withSkipped.all.add(figures);
    if (!isSkipped) for (const { all } of [this.#ordinary, this.#taken]) all.add(figures);
  }

  addCandidate(candidate: Candidate, figures: Figures, isSkipped: boolean): void {
    const row = { ...candidate, figures, above: this.#ordinary.all.rows };
    const every = [this.#ordinary, this.#taken, this.#withSkipped];
    if (!isSkipped && every.some((blocks) => blocks.addsUpTo(row))) this.#found.leaveOut(candidate);
    else if (!isSkipped) {
      for (const { all } of every.slice(1)) all.add(figures);
      if (this.#unsettled.length < MAX_UNSETTLED) this.#unsettled.push(row);
      else this.#found.keep(candidate);
    }
    for (const blocks of every) blocks.endBlock();
  }

  finish(): void {
    for (const row of this.#unsettled) {
      if (this.#isOfAllOthers(row)) this.#found.leaveOut(row);
      else this.#found.keep(row);
    }
  }

  #isOfAllOthers({ caption, figures, above }: Unsettled): boolean {
    const { all } = this.#ordinary;
    // A total stands first or last, unless the table has been sorted. Elsewhere, one number that agrees may be chance.
    const needed = above === 0 || above === all.rows || isBare(caption) ? 1 : 2;
    // The last line of a report is its total, even if the report has one row.
    const minRows = above === 1 && caption.kind === 'total' && isBare(caption) ? 1 : 2;
    const withItself = [this.#taken.all, this.#withSkipped.all, this.everything];
    const others = [all, ...withItself.map((sums) => sums.minus(Sums.of([figures])))];
    return others.some((sums) => sums.rows >= minRows && sums.agreement(figures, caption.kind) >= needed);
  }
}

/** Rows that `found` has already count only towards a sum of every row. */
export async function findBlockTotals(survey: Survey, found: FoundTotals): Promise<void> {
  const search = new BlockSearch(found);
  for await (const rows of survey.rows()) {
    for (const row of rows) {
      const [figures, isSkipped] = [figuresOf(row), row.row.isLeftOut === true];
      search.everything.add(figures);
      if (found.has(row.order)) continue;
      const candidate = isBlockCandidate(row) ? survey.candidateOf(row) : undefined;
      if (candidate === undefined) search.add(figures, isSkipped);
      else search.addCandidate(candidate, figures, isSkipped);
    }
  }
  search.finish();
}
