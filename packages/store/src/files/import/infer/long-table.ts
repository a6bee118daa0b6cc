import { show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import { textOf } from '../../table/cell.js';
import type { Row } from '../../table/table.js';
import { copyString } from '../../text/size.js';
import type { Binding } from '../columns/binding.js';
import { isValuesName } from '../columns/column-names.js';
import type { Notes } from '../pass/notes.js';
import type { Choice } from './choose.js';

const ROWS_SAMPLED = 20_000;
const MAX_COLUMNS = 12;
const MAX_NAMES = 200;
/** Headers that all but say that their column holds the names of values. */
const NAMES =
  /stat(?!e|us|ion)|metric|measure|variable|indicator|attribute|objective|^(?:key|name|field|property|counter)$/i;

/** The names that each subject has in one column. */
type NamesBySubject = Map<string, Set<string>>;

function isRepeated(column: string, bySubject: NamesBySubject): boolean {
  const lists = [...bySubject.values()];
  const names = new Set(lists.flatMap((list) => [...list]));
  const held = lists.reduce((sum, { size }) => sum + size, 0);
  // Dates and numbers tell occasions of one value, not values, unless they are the ids of stats.
  const areOccasions = [...names].every((name) => /^\d/.test(name)) && !(NAMES.test(column) && /id$/i.test(column));
  if (names.size < 2 || names.size > MAX_NAMES || areOccasions) return false;
  // A table in the order of its names may show each subject once in a sample.
  if (NAMES.test(column)) return held > lists.length || held >= 4 * names.size;
  return lists.length > 1 && held >= 0.9 * lists.length * names.size;
}

/** Watches for a table with one value in each row and its name beside it, whose values must not be summed as one. */
export class LongTableCheck {
  readonly #columns = new Map<string, NamesBySubject>();
  #binding: Binding | undefined;
  #mayBeLong = false;
  #rows = 0;

  add(row: Row, binding: Binding): void {
    if (this.#rows >= ROWS_SAMPLED) return;
    const { columns, unused, roles, isExport } = binding;
    if (binding !== this.#binding) {
      this.#binding = binding;
      const hints = unused
        .map((index) => columns[index] ?? '')
        .filter((name) => isValuesName(name) || NAMES.test(name));
      this.#mayBeLong = !isExport && unused.length <= MAX_COLUMNS && hints.length > 0;
    }
    if (!this.#mayBeLong) return;
    this.#rows++;
    const textAt = (index: number): string => copyString(textOf(row.cells[index] ?? null).slice(0, 100));
    const subject = roles.id === undefined ? (row.id ?? textAt(0)) : textAt(roles.id);
    for (const index of unused) {
      const bySubject = this.#columns.get(columns[index] ?? '') ?? new Map<string, Set<string>>();
      this.#columns.set(
        columns[index] ?? '',
        bySubject.set(subject, (bySubject.get(subject) ?? new Set<string>()).add(textAt(index))),
      );
    }
  }

  /** Refuses where the header of the values says nothing of them, and notes the doubt where it does, as `score`. */
  check(file: string, choices: readonly Choice[], options: ImportOptions, notes: Notes): void {
    const [values, second] = choices.filter(
      ({ as, rule, column }) => as !== 'nothing' && (rule !== 'last' || isValuesName(column.header)),
    );
    if (values === undefined || second !== undefined || options.valuesFrom !== undefined) return;
    const { header, isAsked } = values.column;
    if (isAsked) return;
    const isNameless = isValuesName(header);
    const texts = choices
      .filter(({ column, reason }) => column.profile.kind === 'text' || (reason === 'id' && NAMES.test(column.header)))
      .map(({ column }) => column.header);
    const likely = texts.filter((text) => isRepeated(text, this.#columns.get(text) ?? new Map<string, Set<string>>()));
    const names = likely.find((text) => NAMES.test(text)) ?? (isNameless ? likely.at(-1) : undefined);
    if (names === undefined) return;
    const reading = `${optionName(options, 'namesFrom', names)} ${optionName(options, 'valuesFrom', header)}`;
    if (!isNameless)
      return notes.addAlways(
        `Read ${show(header)} as one value, whatever ${show(names)} says. ${reading} makes a value of each name.`,
      );
    throw badFile(
      file,
      `each row seems to hold one value, in ${show(header)}, and its name, in ${show(names)}. Read it so with ${reading}, or sum them all as one with ${optionName(options, 'rule', { [header]: 'sum' })}.`,
    );
  }
}
