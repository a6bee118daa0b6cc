import { listNames, show } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import type { ReadContext } from '../../table/table.js';
import { copyString } from '../../text/size.js';
import type { Caption } from './captions.js';

/** A row with a caption. */
export interface Candidate {
  readonly order: number;
  readonly place: string;
  readonly caption: Caption;
}

const MAX_CAPTIONS_LISTED = 50;

const keyOf = ({ caption }: Candidate): string => `${caption.column}\0${caption.text}`;

/** Rows by their caption: the first of each, and how many there are. */
class Tally {
  readonly groups = new Map<string, { first: Candidate; rows: number }>();
  others = 0;

  add(candidate: Candidate): void {
    const key = copyString(keyOf(candidate));
    const group = this.groups.get(key);
    if (group !== undefined)
      [group.rows, group.first] = [group.rows + 1, group.first.order < candidate.order ? group.first : candidate];
    else if (this.groups.size < MAX_CAPTIONS_LISTED) this.groups.set(key, { first: candidate, rows: 1 });
    else this.others++;
  }
}

function describe({ place, caption }: Candidate, rows: number): string {
  const cell = `${show(caption.text)} in ${show(caption.column)}`;
  return rows === 1 ? `${place}, with ${cell}` : `${rows} rows with ${cell}, from ${place}`;
}

/** The rows of one table that have turned out to be totals, and those that only look it. */
export class FoundTotals {
  /** The columns in which a total lies between its parts. */
  readonly means = new Set<string>();
  readonly #orders = new Set<number>();
  readonly #replacing = new Tally();
  readonly #leftOut = new Tally();
  readonly #kept = new Tally();
  readonly #unproven: Candidate[] = [];

  get size(): number {
    return this.#orders.size;
  }

  has(order: number): boolean {
    return this.#orders.has(order);
  }

  leaveOut(candidate: Candidate): void {
    if (candidate.caption.isExported) return this.#kept.add(candidate);
    this.#orders.add(candidate.order);
    this.#leftOut.add(candidate);
  }

  /** Leaves out the parts of a total, which is imported in their place. */
  replace(parts: readonly number[], total: Candidate): void {
    for (const order of parts) this.#orders.add(order);
    this.#replacing.add(total);
  }

  /** For a row that is imported, and is worth a note. */
  keep(candidate: Candidate): void {
    if (!candidate.caption.isExported) this.#kept.add(candidate);
  }

  /** For a row that repeats one other. It is a total if rows with the same caption turn out to be. */
  keepUnlessProven(candidate: Candidate): void {
    this.#unproven.push(candidate);
  }

  settleUnproven(): void {
    for (const candidate of this.#unproven.splice(0)) {
      const isProven = [this.#leftOut, this.#replacing].some(({ groups }) => groups.has(keyOf(candidate)));
      if (isProven) this.leaveOut(candidate);
      else this.keep(candidate);
    }
  }

  noteAll(context: ReadContext): void {
    for (const { first, rows } of this.#kept.groups.values()) {
      const { column, text, isExported } = first.caption;
      const option = optionName(context.options, 'skipWhere', { [column]: text });
      const [verb, them] = rows === 1 ? ['It does', 'it'] : ['They do', 'them'];
      const cause = isExported ? 'An export keeps every row' : `${verb} not add up from two or more other rows`;
      context.note(
        `Imported ${describe(first, rows)}. ${cause}, but if that is a total, ${option} leaves ${them} out.`,
      );
    }
    for (const { first, rows } of this.#leftOut.groups.values()) {
      const what = first.caption.kind === 'mean' ? 'means' : 'totals';
      context.note(
        `Left out ${describe(first, rows)}, which ${rows === 1 ? 'holds' : 'hold'} the ${what} of other rows.`,
      );
    }
    const reason =
      this.means.size === 0
        ? 'which would give other values'
        : `since ${listNames([...this.means], 3)} ${this.means.size === 1 ? 'is a mean' : 'are means'}`;
    for (const { first, rows } of this.#replacing.groups.values())
      context.note(
        `Imported ${describe(first, rows)}, and left out the rows that ${rows === 1 ? 'it sums' : 'they sum'} up, ${reason}.`,
      );
    const [kept, leftOut] = [this.#kept.others, this.#leftOut.others];
    if (kept + leftOut > 0)
      context.note(
        `Of the rows with yet other names like a total, left out ${leftOut}, and imported ${kept} that do not add up.`,
      );
    if (this.size > 0)
      context.note(`If a row only looks like a total, ${optionName(context.options, 'keepTotals')} imports every row.`);
  }
}
