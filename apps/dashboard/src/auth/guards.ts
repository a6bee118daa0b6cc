import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { HttpError } from '../http/errors.js';

/** The page loads nothing from elsewhere, runs nothing inline and cannot be framed. */
export const strictHeaders: MiddlewareHandler = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    imgSrc: ["'self'"],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  },
  xFrameOptions: 'DENY',
  // These would bind, or be refused on, the rest of a host that is not ours.
  strictTransportSecurity: false,
  originAgentCluster: false,
  crossOriginOpenerPolicy: false,
});

/** Stops a hostile site that points its own name at this machine. */
export function checkHost(hosts: readonly string[]): MiddlewareHandler {
  const allowed = new Set(hosts.map((host) => host.toLowerCase()));
  return (context, next) => {
    const host = context.req.header('Host') ?? new URL(context.req.url).host;
    if (allowed.has(host.replace(/:\d*$/, '').toLowerCase())) return next();
    throw new HttpError(403, 'UNAUTHORIZED', `This server answers to ${hosts.join(', ')}, not to ${show(host)}.`);
  };
}

/** Stops another site, or another port of this host, from acting with the browser's cookie. */
export const checkOrigin: MiddlewareHandler = (context, next) => {
  const [site, origin] = [context.req.header('Sec-Fetch-Site'), context.req.header('Origin')];
  const host = context.req.header('Host') ?? new URL(context.req.url).host;
  // The browser's own Sec-Fetch-Site comes first, since it stays true behind a proxy that rewrites Host.
  const isOwn =
    site === undefined
      ? origin === undefined || (URL.canParse(origin) && new URL(origin).host === host.toLowerCase())
      : site === 'same-origin' || site === 'none';
  if (isOwn) return next();
  throw new HttpError(403, 'UNAUTHORIZED', 'Pages from other origins cannot use this API. Call it from a server.');
};

export const refuseWrites: MiddlewareHandler = (context, next) => {
  if (context.req.method === 'GET' || context.req.method === 'HEAD') return next();
  throw new StatbookError(
    'READ_ONLY',
    'This server is read-only. Start it without --read-only, or the option `readOnly`, to make changes.',
  );
};

export const neverCache: MiddlewareHandler = (context, next) => {
  context.header('Cache-Control', 'no-store');
  return next();
};
