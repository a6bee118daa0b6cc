import { StatbookError } from '@statbook/core';
import { codeOf, messageOf } from '@statbook/core/internal/validation';
import { safeJson, safeLines } from '../output/safe-text.js';
import { screenOf } from '../output/screen.js';
import type { Host } from './host.js';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

export function usageError(message: string): StatbookError {
  return new StatbookError('USAGE', message);
}

export const isClosedPipe = (error: unknown): boolean => codeOf(error) === 'EPIPE';

/** Whatever was thrown, as the one kind of error that is reported. What is not ours comes from a disk or a network. */
export function asStatbookError(error: unknown): StatbookError {
  return error instanceof StatbookError ? error : new StatbookError('STORAGE', messageOf(error), { cause: error });
}

/** An error as `--json` shows it. */
function errorJson({ code, message, path, id, limit, actual, retryAt }: StatbookError): object {
  return { error: { code, message, path, id, limit, actual, retryAt } };
}

/** Prints an error, and gives the exit status that goes with it. */
export function reportError(thrown: unknown, { stderr, env }: Host, json: boolean): number {
  if (isClosedPipe(thrown)) return EXIT.done;
  const error = asStatbookError(thrown);
  const { paint } = screenOf(stderr, env);
  if (json) stderr.write(`${safeJson(errorJson(error))}\n`);
  else stderr.write(`${paint.red('error:')} ${safeLines(error.message)} ${paint.dim(`[${error.code}]`)}\n`);
  if (env['STATBOOK_DEBUG'] && thrown instanceof Error) stderr.write(`${safeLines(thrown.stack ?? '')}\n`);
  return error.code === 'USAGE' ? EXIT.usage : EXIT.failed;
}
