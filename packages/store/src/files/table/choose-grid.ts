import { listNames, show } from '@statbook/core/internal/validation';
import { badFile } from '../io/faults.js';
import { optionName } from '../options/option-names.js';
import type { Header } from './header.js';
import { matchesName, type ReadContext } from './table.js';

/** A workbook has sheets, and a web page has tables. Each is chosen by the option of that name. */
type Noun = 'sheet' | 'table';

interface Named {
  readonly name: string;
}

/** The one that an option asks for: by its name, or counted from 1. */
export function findAsked<T extends Named>(file: string, noun: Noun, all: readonly T[], asked: string): T {
  const found =
    all.find(({ name }) => name === asked) ??
    all.find(({ name }) => matchesName(name, asked)) ??
    all[Number(asked) - 1];
  if (found !== undefined) return found;
  throw badFile(file, `it has no ${noun} ${show(asked)}, only ${listNames(all.map(({ name }) => name))}.`);
}

/** The only one that is not empty, or else the only one with an id column. */
export function chooseGrid<T extends Named & { readonly header: Header }>(
  file: string,
  noun: Noun,
  filled: readonly T[],
  context: ReadContext,
): T {
  const withId = filled.filter(({ header }) => header.hasId);
  const candidates = withId.length > 0 ? withId : filled;
  const [chosen, second] = candidates;
  if (chosen === undefined) throw badFile(file, 'it is empty.');
  if (second !== undefined) {
    const names = listNames(candidates.map(({ name }) => name));
    throw badFile(file, `it has the ${noun}s ${names}. Choose one with ${optionName(context.options, noun)}.`);
  }
  if (filled.length > 1) context.note(`Read the ${noun} ${show(chosen.name)}, the only one with an id column.`);
  return chosen;
}
