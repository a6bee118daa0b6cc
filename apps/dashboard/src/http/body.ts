import { StatbookError } from '@statbook/core';
import { LIMITS, readSentNumber, show } from '@statbook/core/internal/validation';
import { parseJsonDocument } from '@statbook/store/json';
import { HttpError } from './errors.js';

function tooLarge(): HttpError {
  const limit = LIMITS.httpBodyBytes;
  const message = `The limit is ${limit} bytes (10 MB) in an HTTP body. Send less at a time, or use the command line.`;
  return new HttpError(413, 'LIMIT', message, { limit });
}

/** The body of a request, refused as soon as it is known to pass the limit. */
export async function readBody(request: Request): Promise<Buffer> {
  if (Number(request.headers.get('Content-Length')) > LIMITS.httpBodyBytes) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    // Cancelling would drop the connection before the client could read the refusal.
    for await (const chunk of (request.body?.values({ preventCancel: true }) ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > LIMITS.httpBodyBytes) break;
      chunks.push(chunk);
    }
  } catch (cause) {
    throw new StatbookError('BAD_VALUE', 'The body was cut short, so nothing was done. Send it again.', { cause });
  }
  if (size > LIMITS.httpBodyBytes) throw tooLarge();
  return Buffer.concat(chunks);
}

/** Whether a place in a body is the id of an entry of `apply`, or one of the two of a merge. */
function holdsId(place: readonly (string | number)[]): boolean {
  return place.length === 1 ? place[0] === 'from' || place[0] === 'into' : place.length === 2 && place[1] === 'id';
}

function readNumber(numeral: string, place: readonly (string | number)[]): number {
  // A long id would be rounded before the store could quote it.
  if (holdsId(place) && String(Number(numeral)) !== numeral)
    throw new StatbookError('BAD_VALUE', `An id is text. Write ${show(numeral)}, in quotes.`, { actual: numeral });
  return readSentNumber(numeral, String(place.at(-1) ?? ''));
}

/** @param what Starts the message of a refusal, as in "The body". */
export function parseJson(source: string, what: string): unknown {
  return parseJsonDocument(source, {
    dialect: 'strict',
    readNumber,
    refusal(fault, place) {
      const start = place ? `${what} is not JSON. Line ${place.line}, column ${place.column}` : `${what} is refused`;
      return new StatbookError('BAD_VALUE', `${start}: ${fault}.`);
    },
  });
}

/** Reads JSON whatever the `Content-Type` says, since `curl -d` calls everything a form. */
export async function readJson(request: Request): Promise<unknown> {
  const bytes = await readBody(request);
  let source: string;
  try {
    source = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new StatbookError('BAD_VALUE', 'The body is not UTF-8.', { cause });
  }
  return parseJson(source, 'The body');
}
