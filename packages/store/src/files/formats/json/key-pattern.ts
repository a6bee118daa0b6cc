import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadOptions } from '../../options/types.js';
import type { ReadContext } from '../../table/table.js';

export interface KeyParts {
  readonly id?: string;
  readonly field?: string;
  readonly activity?: string;
}

const PARTS: readonly string[] = ['id', 'field', 'activity'];
const MAX_KEY_LENGTH = 1200;
const MAX_SPLITS = 1000;

/** For rows that have no keys. The pattern may be meant for another file, so it is refused only where no row could be read. */
export function refuseOrNotePattern(file: string, context: ReadContext): void {
  const { keyPattern = '{id}' } = context.options;
  if (keyPattern === '{id}') return;
  const option = (name: keyof ReadOptions): string => optionName(context.options, name);
  const fault = `${option('keyPattern')} splits the keys of a keyed file, and this one has rows with columns.`;
  if (keyPattern.includes('{activity}') && context.wantsAll && context.options.activity === undefined)
    throw badFile(file, `${fault} Name the column of activities with ${option('activity')}.`);
  context.note(`${fault} Its ids were taken whole.`);
}

/** A pattern such as `{field}_{id}`, which takes the keys of a key-value store apart. */
export class KeyPattern {
  readonly text: string;
  /** How many levels of nested keys it spans. Key-value stores nest at each dot. */
  readonly depth: number;
  /** Plain text and the names of parts by turns, starting and ending with plain text. */
  readonly #pieces: readonly string[];

  constructor(text: string) {
    this.text = text;
    this.depth = text.split('.').length;
    this.#pieces = text.split(/\{([^{}]*)\}/);
    const names = this.#pieces.filter((_, index) => index % 2 === 1);
    const areJoined = this.#pieces.slice(1, -1).includes('');
    if (
      names.length === 0 ||
      areJoined ||
      new Set(names).size < names.length ||
      names.some((name) => !PARTS.includes(name))
    ) {
      const wanted = 'holds {id}, {field} or {activity}, each at most once and with something between them';
      throw new StatbookError('USAGE', `A key pattern ${wanted}, as in "{field}_{id}". Got ${show(text)}.`);
    }
  }

  has(part: keyof KeyParts): boolean {
    return this.text.includes(`{${part}}`);
  }

  /**
   * The likeliest ways to split a key: none if it does not fit, and several if nothing settles it.
   * `high_score_42` has two, of which the schema may know one field; failing that, ids tend to be all digits.
   */
  split(key: string, isField: (name: string) => boolean): KeyParts[] {
    const [prefix = ''] = this.#pieces;
    const splits: KeyParts[] = [];
    if (key.length <= MAX_KEY_LENGTH && key.startsWith(prefix)) this.#collect(key.slice(prefix.length), 1, {}, splits);
    if (splits.length < 2) return splits;
    const known = splits.filter(({ field }) => field !== undefined && isField(field));
    const longest = Math.max(...known.map(({ field = '' }) => field.length));
    let likely = known.length > 0 ? known.filter(({ field }) => field?.length === longest) : splits;
    for (const part of ['id', 'activity'] as const) {
      const numeric = likely.filter((parts) => /^\d+$/.test(parts[part] ?? ''));
      if (numeric.length > 0) likely = numeric;
    }
    return likely;
  }

  #collect(rest: string, index: number, parts: KeyParts, splits: KeyParts[]): void {
    const [name = '', after = ''] = this.#pieces.slice(index);
    if (index + 2 === this.#pieces.length) {
      if (rest.length > after.length && rest.endsWith(after))
        splits.push({ ...parts, [name]: rest.slice(0, rest.length - after.length) });
      return;
    }
    for (let end = rest.indexOf(after, 1); end >= 0 && splits.length < MAX_SPLITS; end = rest.indexOf(after, end + 1))
      this.#collect(rest.slice(end + after.length), index + 2, { ...parts, [name]: rest.slice(0, end) }, splits);
  }
}
