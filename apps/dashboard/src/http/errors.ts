import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { type ErrorCode, StatbookError } from '@statbook/core';
import type { ErrorBody } from '../protocol/messages.js';

const STATUS: Readonly<Record<ErrorCode, ContentfulStatusCode>> = {
  USAGE: 400,
  UNKNOWN_NAME: 400,
  BAD_VALUE: 400,
  BAD_SCHEMA: 400,
  BAD_FILE: 400,
  LIMIT: 400,
  UNAUTHORIZED: 401,
  READ_ONLY: 403,
  NOT_FOUND: 404,
  OUT_OF_RANGE: 409,
  RULE_BROKEN: 409,
  CONDITION_FAILED: 409,
  SCHEMA_CONFLICT: 409,
  ALREADY_IMPORTED: 409,
  KEY_REUSED: 409,
  NOT_A_BOOK: 500,
  NEWER_FORMAT: 500,
  STORAGE: 500,
  UNKNOWN_OUTCOME: 500,
  BUSY: 503,
  CLOSED: 503,
};

export const ERROR_CODES = Object.keys(STATUS) as ErrorCode[];

/** A refusal whose status is more exact than its code's usual one. */
export class HttpError extends StatbookError {
  readonly status: ContentfulStatusCode;

  constructor(status: ContentfulStatusCode, ...rest: ConstructorParameters<typeof StatbookError>) {
    super(...rest);
    this.status = status;
  }
}

export function errorBody(thrown: unknown): ErrorBody {
  if (!(thrown instanceof StatbookError)) {
    // The cause may hold paths or SQL, so it goes to the operator and not to the client.
    console.error(thrown);
    return { error: { code: 'STORAGE', message: 'The server failed. Its standard error has the cause.' } };
  }
  const { code, message, path, id, limit, actual, retryAt } = thrown;
  // An object here is the client's own input, of any size and depth.
  const details = Object.entries({ path, id, limit, actual, retryAt }).filter(([, value]) =>
    ['string', 'number', 'boolean'].includes(typeof value),
  );
  return { error: { code, message, ...Object.fromEntries(details) } };
}

export function statusOf(thrown: unknown): ContentfulStatusCode {
  return thrown instanceof StatbookError ? ((thrown as Partial<HttpError>).status ?? STATUS[thrown.code]) : 500;
}

/** @param nowMs The book's clock, on which cooldowns run. */
export function answerError(thrown: Error, context: Context, nowMs: () => number): Response {
  // Work that was stopped because its client left is no failure to report.
  if (context.req.raw.signal.aborted) return context.body(null, 400);
  const body = errorBody(thrown);
  const status = statusOf(thrown);
  if (status === 401) context.header('WWW-Authenticate', 'Bearer');
  if (body.error.code === 'BUSY') context.header('Retry-After', '1');
  if (body.error.retryAt !== undefined) {
    const waitMs = Date.parse(body.error.retryAt) - nowMs();
    context.header('Retry-After', String(Math.max(0, Math.ceil(waitMs / 1000))));
  }
  return context.json(body, status);
}
