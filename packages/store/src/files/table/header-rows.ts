// A header of several rows, in which the upper ones name groups of columns.
import { isNothing, truthOf } from './cell.js';
import { quantityOf } from './quantity.js';

type Names = readonly string[];

const YEAR = /^(?:19|20)\d\d$/;
const DATE = /^\d[\d\s.,:/+-]*$/;

const isValue = (text: string): boolean => DATE.test(text) || quantityOf(text) !== undefined;
export const isName = (text: string): boolean => text === '' || YEAR.test(text) || !isValue(text);

function hasRepeats(names: Names): boolean {
  const filled = names.filter((name) => name !== '');
  return new Set(filled).size < filled.length;
}

/** Whether the lower row has repeated names, or lacks one that the upper has. A cell merged downwards may stand in both. */
export function needsUpper(upper: Names, lower: Names): boolean {
  return hasRepeats(lower) || upper.some((name, index) => name !== '' && ['', name].includes(lower[index] ?? ''));
}

/** Whether a row could name groups of columns. One cell at its start is a title. */
export function namesGroups(names: Names): boolean {
  return names.every(isName) && names.some((name, index) => index > 0 && name !== '');
}

/**
 * Whether the row under a header is more of it, and not data.
 *
 * @param id The place of the id column in the upper row, or -1.
 */
export function continuesHeader(upper: Names, lower: Names, next: Names, id: number): boolean {
  if (!needsUpper(upper, lower) || !lower.every(isName) || (id >= 0 && !['', upper[id]].includes(lower[id] ?? '')))
    return false;
  const own = [...lower.keys()].filter((index) => lower[index] !== '' && lower[index] !== upper[index]);
  const isOverValue = (index: number): boolean =>
    isValue(next[index] ?? '') || truthOf(next[index] ?? '') !== undefined;
  const isWord = (index: number): boolean => !isValue(lower[index] ?? '') && !isNothing(lower[index] ?? '');
  const isUnderGroup = (index: number): boolean => index > 0 && ['', upper[index - 1]].includes(upper[index] ?? '');
  if (!own.some(isOverValue)) return false;
  // With no group above it, it can only be a row of units.
  if (!own.some(isUnderGroup)) return id >= 0 && own.every((index) => isOverValue(index) && isWord(index));
  return id >= 0 || own.every(isWord);
}

/** A merged cell is saved as its name and then empty cells, unless the program that wrote it repeats the name. */
function spread(upper: Names, lower: Names, isRepeating: boolean): string[] {
  let group = '';
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, index) => {
    const [name = '', below = ''] = [upper[index], lower[index]];
    if (name !== '' || below === '' || isRepeating) group = below === '' ? '' : name;
    return name || group;
  });
}

/** Each column's names in some rows of a header, from the top down. */
export function partsOfColumns(rows: readonly Names[], isRepeating: boolean): string[][] {
  const [top = [], ...rest] = rows;
  if (rest.length === 0) return top.map((name) => (name === '' ? [] : [name]));
  const lower = partsOfColumns(rest, isRepeating);
  const repeats = isRepeating || top.some((name, index) => name !== '' && name === top[index + 1]);
  return spread(
    top,
    lower.map(([name = '']) => name),
    repeats,
  ).map((name, index) => {
    const parts = lower[index] ?? [];
    return name === '' || name === parts[0] ? parts : [name, ...parts];
  });
}
