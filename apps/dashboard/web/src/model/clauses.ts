import { type Filter, StatbookError } from '@statbook/core';
import { compileFilter } from '@statbook/core/internal/filter';
import type { Catalog } from './catalog.js';
import { formatPathTitle } from './format.js';

export type Test = keyof Filter;

/** One test of one path. A filter is a list of them. */
export interface Clause {
  readonly test: Test;
  readonly path: string;
  readonly limit?: number | string | undefined;
}

const PRESENCE = ['all', 'any', 'none'] as const;
const THRESHOLDS = ['atLeast', 'atMost'] as const;

export const isThreshold = (test: Test): boolean => test === 'atLeast' || test === 'atMost';

/** The filter in an address, checked as the server would check it. */
export function readFilter(catalog: Catalog, where: string | undefined): Filter | undefined {
  if (where === undefined) return undefined;
  let filter: Filter;
  try {
    filter = JSON.parse(where) as Filter;
  } catch (cause) {
    throw new StatbookError('BAD_VALUE', 'The filter in the address is not JSON.', { cause });
  }
  compileFilter(catalog.type, filter);
  return filter;
}

export function clausesOf(filter: Filter = {}): Clause[] {
  return [
    ...PRESENCE.flatMap((test) => (filter[test] ?? []).map((path) => ({ test, path }))),
    ...THRESHOLDS.flatMap((test) => Object.entries(filter[test] ?? {}).map(([path, limit]) => ({ test, path, limit }))),
  ];
}

/** Clauses as the `where` of an address. */
export function writeFilter(clauses: readonly Clause[]): string | undefined {
  const parts = [...PRESENCE, ...THRESHOLDS].flatMap((test) => {
    const own = clauses.filter((clause) => clause.test === test);
    if (own.length === 0) return [];
    const limits = Object.fromEntries(own.map(({ path, limit }) => [path, limit]));
    return [[test, isThreshold(test) ? limits : [...new Set(own.map(({ path }) => path))]] as const];
  });
  return parts.length === 0 ? undefined : JSON.stringify(Object.fromEntries(parts));
}

export function testWords(test: Test, isFlag: boolean): string {
  if (isThreshold(test)) return test === 'atLeast' ? 'is at least' : 'is at most';
  if (test === 'none') return isFlag ? 'is not set' : 'is 0';
  return isFlag ? 'is set' : 'is not 0';
}

export function clauseWords(catalog: Catalog, { test, path, limit }: Clause): string {
  const words = `${formatPathTitle(catalog, path)} ${testWords(test, catalog.tryDescribe(path)?.isFlag ?? true)}`;
  if (limit === undefined) return words;
  const shown = typeof limit === 'number' ? limit.toLocaleString(undefined, { maximumFractionDigits: 20 }) : undefined;
  return `${words} ${shown ?? formatPathTitle(catalog, String(limit))}`;
}

export function filterWords(catalog: Catalog, filter: Filter): string {
  const wordsOf = (isAny: boolean): string[] =>
    clausesOf(filter).flatMap((clause) => ((clause.test === 'any') === isAny ? [clauseWords(catalog, clause)] : []));
  const either = wordsOf(true).join(' or ');
  return [...wordsOf(false), ...(either === '' ? [] : [either])].join(', and ');
}
