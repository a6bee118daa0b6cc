import { StatbookError } from '@statbook/core';
import type { ErrorBody } from '../../../src/protocol/messages.js';

// A browser opens six connections to a host. One carries events, and quick answers must find one free.
const MAX_SLOW_REQUESTS = 2;

const isErrorBody = (body: unknown): body is ErrorBody => typeof body === 'object' && body !== null && 'error' in body;

/** The JSON that the server answers, or its refusal as a `StatbookError`. */
export async function request<Answer>(url: string, init: RequestInit = {}): Promise<Answer> {
  let body: unknown;
  try {
    body = await (await fetch(url, init)).json();
  } catch (cause) {
    const advice = init.method === 'POST' ? 'It may or may not have made the change.' : 'Check that it is running.';
    throw new StatbookError('CLOSED', `The server did not answer. ${advice}`, { cause });
  }
  if (isErrorBody(body)) throw new StatbookError(body.error.code, body.error.message);
  return body as Answer;
}

let freeSlots = MAX_SLOW_REQUESTS;
const waiting: (() => void)[] = [];

/**
 * Makes a request that may read the whole book, behind the others of its kind. The signal cancels only the wait:
 * the server finishes what it has begun, so the slot stays taken until then.
 */
export async function queueSlowRequest<Answer>(url: string, signal: AbortSignal): Promise<Answer> {
  if (freeSlots > 0) freeSlots--;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    signal.throwIfAborted();
    return await request(url);
  } finally {
    const next = waiting.shift();
    if (next === undefined) freeSlots++;
    else next();
  }
}
