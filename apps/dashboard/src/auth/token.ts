import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie } from 'hono/cookie';
import { StatbookError } from '@statbook/core';

const COOKIE_SECONDS = 30 * 24 * 60 * 60;

export const randomToken = (): string => randomBytes(24).toString('base64url');

// Hashing first makes the lengths equal, so not even the length shows in the time taken.
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const isSame = (given: string | undefined, wanted: string): boolean =>
  given !== undefined && timingSafeEqual(digest(given), digest(wanted));

// Browsers share cookies between the ports of a host, so each dashboard needs a name of its own.
const cookieName = (context: Context): string => `statbook${new URL(context.req.url).port}`;

/** The server's secret, and the cookie that a browser holds in its place. */
export class Token {
  readonly #token: string;
  readonly #session: string;

  constructor(token: unknown) {
    if (typeof token !== 'string' || !/^[!-~]([ -~]*[!-~])?$/.test(token)) {
      const message = 'The token must be printable ASCII, not empty and with no space at either end, to fit a header.';
      throw new StatbookError('BAD_VALUE', message);
    }
    this.#token = token;
    this.#session = createHmac('sha256', token).update('statbook session').digest('base64url');
  }

  matches(given: string | undefined): boolean {
    return isSame(given, this.#token);
  }

  /** With no `Path`, a cookie covers the folder that was asked for, wherever the handler is mounted. */
  setCookie(context: Context): void {
    const isHttps = context.req.url.startsWith('https:') || context.req.header('X-Forwarded-Proto') === 'https';
    const attributes = `Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Strict${isHttps ? '; Secure' : ''}`;
    context.header('Set-Cookie', `${cookieName(context)}=${this.#session}; ${attributes}`);
  }

  readonly require: MiddlewareHandler = (context, next) => {
    const bearer = /^Bearer +(.+)$/i.exec(context.req.header('Authorization') ?? '')?.[1];
    if (this.matches(bearer) || isSame(getCookie(context, cookieName(context)), this.#session)) return next();
    const fault = bearer === undefined ? 'No token was sent' : 'The token is wrong';
    const message = `${fault}. Send "Authorization: Bearer <token>" with the one that the server was started with.`;
    throw new StatbookError('UNAUTHORIZED', message);
  };
}
