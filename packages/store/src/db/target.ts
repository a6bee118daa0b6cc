import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';

export const IN_MEMORY = ':memory:';

const URL_SCHEME = /^([a-z][a-z\d+.-]+):\/\//i;

export function isPostgres(target: string): boolean {
  return /^postgres(ql)?:\/\//i.test(target);
}

/** A password with a bare "/", "?" or "#" ends a URL's authority early, and is read as part of the rest. */
export function hasUnescapedPassword(url: string): boolean {
  return /^[^/]*\/\/[^/?#]*[/?#].*@/s.test(url);
}

/** A target that is fit to show. A URL loses its user, password and query, since any of them can hold a secret. */
export function describeTarget(target: string): string {
  const scheme = URL_SCHEME.exec(target)?.[0];
  if (scheme === undefined) return target;
  try {
    const { host, pathname } = new URL(target);
    return hasUnescapedPassword(target) ? `${scheme}…` : `${scheme}${host}${pathname}`;
  } catch {
    return `${scheme}…`;
  }
}

/** Refuses what would otherwise open a temporary database, or a file that the user never meant. */
export function checkTarget(target: unknown): asserts target is string {
  const wanted = 'A book is opened by a file path, ":memory:" or a postgres:// URL';
  if (typeof target !== 'string' || target.trim() === '' || target.includes('\0'))
    throw new StatbookError('USAGE', `${wanted}, got ${show(target)}.`);
  if (URL_SCHEME.test(target.trim()) && !isPostgres(target))
    throw new StatbookError('USAGE', `${wanted}, got ${show(describeTarget(target.trim()))}.`);
  if (target !== target.trimEnd())
    throw new StatbookError(
      'USAGE',
      `The name of a book cannot end with white space, got ${show(describeTarget(target))}.`,
    );
}
