import { spawn } from 'node:child_process';
import { isLoopback, serveDashboard } from '@statbook/dashboard';
import type { Book } from '@statbook/store';
import { whole } from '../input/common.js';
import { safe } from '../output/safe-text.js';
import { type Given, optional, toggle } from '../session/command.js';
import type { Session } from '../session/session.js';

export const SERVING = {
  port: whole('--port <n>', '0 takes any free one (default: 4780, if it is free)'),
  host: optional('--host <host>', 'the address to listen on (default: 127.0.0.1)'),
  readOnly: toggle('--read-only', 'refuse every write from the page and the API'),
  noOpen: toggle('--no-open', 'do not open a browser'),
};

const OPENERS: Partial<Record<NodeJS.Platform, readonly [string, ...string[]]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openBrowser(url: string): void {
  const [program, ...words] = OPENERS[process.platform] ?? ['xdg-open'];
  // The address is printed too, so a machine with no browser loses nothing.
  spawn(program, [...words, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

/** Serves a book's dashboard until the command is interrupted. `hints` are shown under its address. */
export async function serve(
  book: Book,
  given: Given<typeof SERVING>,
  session: Session,
  hints: string[] = [],
): Promise<void> {
  const { port, host, readOnly, noOpen } = given;
  const dashboard = await serveDashboard(book, {
    port,
    host,
    readOnly,
    token: session.host.env['STATBOOK_TOKEN'] || undefined,
  });
  session.defer(() => dashboard.close());
  const { url, token } = dashboard;
  // Whoever reads the address may signal at once.
  const interrupted = session.host.interrupted();
  session.print({ url, token }, ({ isTerminal, paint }) => [
    isTerminal ? `Dashboard: ${paint.cyan(safe(url))}` : safe(url),
  ]);
  if (host !== undefined && !isLoopback(host))
    session.remark('This is plain HTTP, so the token can be read on the network. Put TLS in front of it.');
  session.note([...hints, 'Ctrl-C stops.'].join('\n'));
  if (!noOpen && !session.json && session.screen.isTerminal) openBrowser(url);
  await interrupted;
}
