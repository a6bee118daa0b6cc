import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { StatbookError } from '@statbook/core';
import { accept, LIMITS, readOptions, show } from '@statbook/core/internal/validation';
import type { Book } from '@statbook/store';
import { randomToken } from './auth/token.js';
import { createHandler } from './handler.js';

const USUAL_PORT = 4780;
const CLOSING_GRACE_MS = 500;
const optionsSchema = {
  port: accept.integer(0, 65535),
  host: accept.string,
  token: accept.string,
  readOnly: accept.boolean,
};

export interface ServeOptions {
  /** 0 takes any free port. Default 4780, or any free one if that is taken. */
  readonly port?: number | undefined;
  /** Default `127.0.0.1`. The server speaks plain HTTP, so beyond loopback put TLS in front of it. */
  readonly host?: string | undefined;
  /** Default: a random one. */
  readonly token?: string | undefined;
  /** Refuses every write with `READ_ONLY`. */
  readonly readOnly?: boolean | undefined;
}

export interface Dashboard extends AsyncDisposable {
  /** The address of the page. It carries the token. */
  readonly url: string;
  readonly token: string;
  /** Stops the server. The book stays open. */
  close(): Promise<void>;
}

/** Whether only this machine can reach a host. */
export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|::1)$/i.test(host);

async function listen(server: Server, host: string, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? USUAL_PORT, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE' && port === undefined) return listen(server, host, 0);
    const message =
      code === 'EADDRINUSE'
        ? `Port ${port} is taken. Choose another, or 0 for any free one.`
        : `Cannot listen on ${show(host)}, port ${port ?? USUAL_PORT} (${code}). Choose another host or port.`;
    throw new StatbookError(code === 'EADDRINUSE' ? 'BUSY' : 'BAD_VALUE', message, { cause });
  }
}

/** Lets the requests in flight finish, then cuts the event streams and downloads, which would never end. */
async function stop(server: Server): Promise<void> {
  const cut = setTimeout(() => server.closeAllConnections(), CLOSING_GRACE_MS);
  await once(server.close(), 'close');
  clearTimeout(cut);
}

/**
 * Serves the dashboard and the HTTP API of a book.
 *
 * @example
 * const { url } = await serveDashboard(book);
 */
export async function serveDashboard(book: Book, options: ServeOptions = {}): Promise<Dashboard> {
  const { port, host = '127.0.0.1', token = randomToken(), readOnly } = readOptions(optionsSchema, options, 'options');
  // Node would take an empty host for every interface.
  if (host === '') throw new StatbookError('BAD_VALUE', 'The host cannot be empty. Leave it out for 127.0.0.1.');
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  const hosts = isLoopback(host) ? [...new Set([name, 'localhost', '127.0.0.1', '[::1]'])] : undefined;
  const handler = createHandler(book, { token, readOnly, hosts });
  // Filters and lists of ids travel in the query, and Node's own limit is only 16 KB.
  const server = createServer({ maxHeaderSize: LIMITS.textBytes });
  const listener = getRequestListener(handler, { overrideGlobalObjects: false });
  server.on('request', (request, response) => void listener(request, response));

  const url = `http://${name}:${await listen(server, host, port)}/?token=${encodeURIComponent(token)}`;
  let stopping: Promise<void> | undefined;
  const close = (): Promise<void> => (stopping ??= stop(server));
  return { url, token, close, [Symbol.asyncDispose]: close };
}
