import { StatbookError } from './errors.js';

const MAX_QUOTE_LENGTH = 80;
const MAX_NAMES_LISTED = 8;

/** Any value as it should appear in a message: quoted, escaped and short. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > MAX_QUOTE_LENGTH ? `${value.slice(0, MAX_QUOTE_LENGTH)}…` : value);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : value.toISOString();
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Edits between two words, where swapping two neighbouring letters is one edit. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const costs = [row];
    for (let column = 1; column <= to.length; column++) {
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      costs[column] = Math.min(
        (above[column] ?? Infinity) + 1,
        (costs[column - 1] ?? Infinity) + 1,
        (above[column - 1] ?? Infinity) + (from[row - 1] === to[column - 1] ? 0 : 1),
        swapped ? (older[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [older, above] = [above, costs];
  }
  return above[to.length] ?? Infinity;
}

/** The name that was most likely meant, if any is close. */
export function nearest(wrong: string, names: Iterable<string>): string | undefined {
  // Untyped code can pass anything as a name.
  if (typeof wrong !== 'string' || wrong.length > MAX_QUOTE_LENGTH) return undefined;
  let best: string | undefined;
  let fewest = Math.max(1, Math.floor(wrong.length / 3)) + 1;
  for (const name of names) {
    if (Math.abs(name.length - wrong.length) >= fewest) continue;
    const edits = editDistance(wrong.toLowerCase(), name.toLowerCase());
    if (edits < fewest) [best, fewest] = [name, edits];
  }
  return best;
}

/** The first few of some names, quoted. */
export function listNames(names: readonly string[], limit = 12): string {
  const more = names.length > limit ? ` and ${names.length - limit} more` : '';
  return names.slice(0, limit).map(show).join(', ') + more;
}

/** The way out of a wrong name: the nearest right one, or else the choices. */
export function suggest(wrong: string, names: Iterable<string>): string {
  const choices = [...names];
  const meant = nearest(wrong, choices);
  if (meant !== undefined) return `Did you mean ${show(meant)}?`;
  return choices.length === 0 ? 'None is declared.' : `Choose from ${listNames(choices, MAX_NAMES_LISTED)}.`;
}

/** `Unknown counter "px" in player.stats. Did you mean "xp"?` */
export function unknownName(
  noun: string,
  name: string,
  place: string,
  names: Iterable<string>,
  path?: string,
): StatbookError {
  const message = `Unknown ${noun} ${show(name)} in ${place}. ${suggest(name, names)}`;
  return new StatbookError('UNKNOWN_NAME', message, { path, actual: name });
}

/** The refusal of a path for its use. `fault` goes on from the path, as in "is a ratio". */
export const badPath = (path: string, fault: string): StatbookError =>
  new StatbookError('BAD_VALUE', `${show(path)} ${fault}`, { path });
