import { Hono } from 'hono';
import { StatbookError } from '@statbook/core';
import { accept, readOptions, show } from '@statbook/core/internal/validation';
import type { Book } from '@statbook/store';
import { infoOf } from '@statbook/store/internal';
import { apiRoutes } from './api/routes.js';
import { checkHost, checkOrigin, neverCache, refuseWrites, strictHeaders } from './auth/guards.js';
import { Token } from './auth/token.js';
import { answerError } from './http/errors.js';
import { serveAsset } from './page-api/assets.js';
import { pageRoutes } from './page-api/routes.js';

const optionsSchema = {
  token: accept.string,
  readOnly: accept.boolean,
  basePath: accept.string,
  hosts: accept.strings,
};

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
  const { basePath = '', hosts, readOnly, ...given } = readOptions(optionsSchema, options, 'options');
  const token = new Token(given.token);
  const base = basePath.replace(/^\/*/, '/').replace(/\/+$/, '');
  const app = new Hono().basePath(base);
  app.use(strictHeaders, neverCache);
  if (hosts !== undefined) app.use(checkHost(hosts));

  app.get('/assets/:name', (context) => serveAsset(context, `assets/${context.req.param('name')}`));
  app.get('/*', (context, next) => {
    const { pathname, search } = new URL(context.req.url);
    // The page's links are relative, so its address must end in a slash.
    if (context.req.path === base) return context.redirect(`./${pathname.split('/').at(-1)}/${search}`);
    if (context.req.path !== `${base}/`) return next();
    if (token.matches(context.req.query('token'))) token.setCookie(context);
    return serveAsset(context, 'index.html');
  });

  app.use(checkOrigin, token.require);
  app.get('/_session', (context) => {
    token.setCookie(context);
    return context.json(null);
  });
  if (readOnly === true) app.use(refuseWrites);
  app.route('/api/v1', apiRoutes(book));
  app.route('/_page', pageRoutes(book, readOnly === true));

  const { nowMs } = infoOf(book);
  app.notFound((context) => {
    const message = `There is no route ${context.req.method} ${show(context.req.path)}. See ${base}/api/v1/openapi.json.`;
    return answerError(new StatbookError('NOT_FOUND', message), context, nowMs);
  });
  app.onError((error, context) => answerError(error, context, nowMs));
  return async (request) => app.fetch(request);
}
