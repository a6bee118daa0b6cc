import { type Filter, StatbookError } from '@statbook/core';
import { compileFilter } from '@statbook/core/internal/filter';
import { type Group, parseTime } from '@statbook/core/internal/model';
import { type Catalog, type Measure, unlockPath } from './catalog.js';
import { formatPathTitle } from './format.js';
import { formatTime } from './times.js';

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

const TEST_WORDS = {
  atLeast: { number: 'is at least', time: 'is at or after' },
  atMost: { number: 'is at most', time: 'is at or before' },
};

/** @param measure Undefined for a path of several values, such as a preset. */
export function testWords(test: Test, measure: Measure | undefined): string {
  const isTime = measure?.field.isTime === true;
  if (test === 'atLeast' || test === 'atMost') return TEST_WORDS[test][isTime ? 'time' : 'number'];
  const isSettable = isTime || (measure?.isFlag ?? true);
  if (test === 'none') return isSettable ? 'is not set' : 'is 0';
  return isSettable ? 'is set' : 'is not 0';
}

/** @param owner The group of the flag, if the clause is part of an unlock. */
export function clauseWords(catalog: Catalog, { test, path, limit }: Clause, owner?: Group): string {
  const inFull = (given: string): string => (owner ? unlockPath(owner, given) : given);
  const measure = catalog.tryDescribe(inFull(path));
  // A roll-up of flags is a count, but in an unlock it only stands in for one activity's flag.
  const tested = owner?.kind === 'matrix' && measure ? { ...measure, isFlag: measure.field.isFlag } : measure;
  const words = `${formatPathTitle(catalog, inFull(path))} ${testWords(test, tested)}`;
  if (limit === undefined) return words;
  const time = measure?.field.isTime ? parseTime(catalog.type.calendar, limit) : undefined;
  if (time !== undefined) return `${words} ${time.isRelative ? limit : formatTime(time.amount)}`;
  if (typeof limit === 'string') return `${words} ${formatPathTitle(catalog, inFull(limit))}`;
  return `${words} ${limit.toLocaleString(undefined, { maximumFractionDigits: 20 })}`;
}

/** @param owner The group of the flag, if the filter is an unlock. */
export function filterWords(catalog: Catalog, filter: Filter, owner?: Group): string {
  const wordsOf = (isAny: boolean): string[] =>
    clausesOf(filter).flatMap((clause) =>
      (clause.test === 'any') === isAny ? [clauseWords(catalog, clause, owner)] : [],
    );
  const either = wordsOf(true).join(' or ');
  return [...wordsOf(false), ...(either === '' ? [] : [either])].join(', and ');
}
