import { StatbookError } from '@statbook/core';
import { type Catalog, withPeriod } from './catalog.js';

function parseList(source: string): string[] {
  let list: unknown;
  try {
    list = JSON.parse(source);
  } catch {
    // Refused below, as any other thing that is no list.
  }
  if (Array.isArray(list) && list.every((path) => typeof path === 'string')) return list;
  throw new StatbookError('BAD_VALUE', 'The "with" of the address is not a JSON list of paths.');
}

/** The paths in the `with` of an address, each once. Throws unless each names one value. */
export function readColumns(catalog: Catalog, source: string | undefined): string[] {
  const measures = parseList(source ?? '[]').map((path) => catalog.describe(path));
  return [...new Set(measures.map(({ path, period }) => withPeriod(path, period)))];
}

/** Paths as the `with` of an address. */
export const writeColumns = (paths: readonly string[]): string | undefined =>
  paths.length === 0 ? undefined : JSON.stringify(paths);
