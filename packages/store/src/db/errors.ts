// The refusals that both databases make in the same words.
import { StatbookError } from '@statbook/core';
import { FORMAT } from './tables.js';

export function noBook(bookName: string): StatbookError {
  return new StatbookError(
    'NOT_FOUND',
    `There is no book at ${bookName}. To make one, pass a schema to open(), or run "statbook init".`,
  );
}

export function newerFormat(bookName: string, format: number): StatbookError {
  const message = `The book at ${bookName} has format ${format}, but this release reads up to format ${FORMAT}. Upgrade statbook.`;
  return new StatbookError('NEWER_FORMAT', message, { limit: FORMAT, actual: format });
}

export function busy(bookName: string, timeoutMs: number, cause: unknown): StatbookError {
  const message = `Another writer has held ${bookName} for over ${timeoutMs} ms, so nothing was changed. Try again, or look for a frozen program or a transaction left open. In code, "busyTimeoutMs" sets the wait.`;
  return new StatbookError('BUSY', message, { limit: timeoutMs, cause });
}

export function closed(): StatbookError {
  return new StatbookError('CLOSED', 'The book has been closed. Open it again to use it.');
}

export function stillRead(bookName: string, timeoutMs: number, cause?: unknown): StatbookError {
  const message = `A long read of ${bookName}, such as a backup or a transaction in a SQL shell, still needs its old pages, so they are not yet erased. Compact it again once that has ended.`;
  return new StatbookError('BUSY', message, { limit: timeoutMs, cause });
}
