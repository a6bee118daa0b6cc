import { isUtf8 } from 'node:buffer';
import { Hono } from 'hono';
import { StatbookError } from '@statbook/core';
import type { Book, MergeOptions, SubjectUpdate } from '@statbook/store';
import { withSource } from '@statbook/store/internal';
import { readJson } from '../http/body.js';
import { errorBody } from '../http/errors.js';
import { streamEvents } from '../http/event-stream.js';
import { describeApi } from './openapi.js';
import { readQuery } from './parameters.js';
import { erase, reads } from './record-routes.js';

/** A header arrives as a character for each byte. Most clients send UTF-8, and `fetch` sends Latin-1. */
function readKey(header: string | undefined): string | undefined {
  const bytes = Buffer.from(header ?? '', 'latin1');
  return header !== undefined && isUtf8(bytes) ? bytes.toString() : header;
}

/** A key promises that a repeat gives the first answer, which a merge cannot keep. */
function refuseMergeKey(header: string | undefined): void {
  if (header === undefined) return;
  throw new StatbookError(
    'BAD_VALUE',
    'A merge takes no Idempotency-Key. Send it without one: a repeat is harmless, and is NOT_FOUND once "from" is gone.',
  );
}

/** The public API. Each answer is what the library returns. */
export function apiRoutes(source: Book): Hono {
  const book = withSource(source, 'http');
  const api = new Hono();
  api.get('/schema', async (context) => context.json(await book.schema()));
  api.get('/openapi.json', (context) => context.json(describeApi()));
  api.get('/events', (context) =>
    streamEvents(context, { kind: 'gap' }, (send) =>
      book.watch((event) => send(event.kind === 'error' ? { kind: 'error', ...errorBody(event.error) } : event)),
    ),
  );
  for (const [name, read] of Object.entries(reads)) {
    api.get(`/records/:type/${name}`, async (context) =>
      context.json(await read.run(book.records(context.req.param('type')), context.req.url)),
    );
  }
  api.post('/apply', async (context) => {
    // A client that adds "?dryRun" must not have it ignored.
    readQuery(context.req.url, {});
    const key = readKey(context.req.header('Idempotency-Key'));
    return context.json(await book.apply((await readJson(context.req.raw)) as SubjectUpdate[], { key }));
  });
  api.post('/records/:type/merge', async (context) => {
    readQuery(context.req.url, {});
    refuseMergeKey(context.req.header('Idempotency-Key'));
    const records = book.records(context.req.param('type'));
    return context.json(await records.merge((await readJson(context.req.raw)) as MergeOptions));
  });
  api.delete('/records/:type', async (context) =>
    context.json(await erase.run(book.records(context.req.param('type')), context.req.url)),
  );
  return api;
}
