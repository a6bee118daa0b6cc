import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal';
import type { Book } from '@statbook/store';
import { Hono } from 'hono';
import { checkHost, checkOrigin, neverCache, refuseWrites, strictHeaders } from './door/guards.js';
import { Token } from './door/token.js';
import { answerError } from './errors.js';

export interface HandlerOptions {
  /** The secret that every request for data must carry. */
  readonly token: string;
  /** Refuses every write with `READ_ONLY`. */
  readonly readOnly?: boolean | undefined;
  /** Where the handler is mounted, such as `/stats`, if your server leaves that in the URLs it passes on. */
  readonly basePath?: string | undefined;
  /** The host names to answer to, without ports. Default: whichever your server lets through. */
  readonly hosts?: readonly string[] | undefined;
}

export type Handler = (request: Request) => Promise<Response>;

/**
 * The dashboard and the HTTP API as a fetch handler, to mount in a server of your own.
 *
 * @example
 * const stats = createHandler(book, { token, basePath: '/stats' });
 * app.all('/stats/*', (context) => stats(context.req.raw));
 */
export function createHandler(book: Book, options: HandlerOptions): Handler {
  const token = new Token(options.token);
  const app = new Hono().basePath(options.basePath ?? '/');
  app.use(strictHeaders, neverCache);
  if (options.hosts) app.use(checkHost(options.hosts));
  app.use(checkOrigin, token.require);
  if (options.readOnly) app.use(refuseWrites);
  app.get('/api/v1/schema', async (context) => context.json(await book.schema()));
  app.notFound(({ req }) => {
    throw new StatbookError('NOT_FOUND', `There is no route ${req.method} ${show(req.path)}.`);
  });
  app.onError(answerError);
  return async (request) => app.fetch(request);
}
