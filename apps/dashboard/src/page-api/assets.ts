import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Context } from 'hono';
import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';

// From a bundle in dist/lib or dist/cli, and from this source file.
const PLACES = ['../web/', '../../../../dist/web/'];
const FILE_NAME = /^(index\.html|assets\/[\w-][\w.-]*)$/;
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

function findPage(): string {
  const folders = PLACES.map((place) => fileURLToPath(new URL(place, import.meta.url)));
  const folder = folders.find((candidate) => existsSync(join(candidate, 'assets')));
  if (folder !== undefined) return folder;
  const message = 'The built page is missing. If you bundle your server, leave "statbook" out of the bundle.';
  throw new StatbookError('NOT_FOUND', message);
}

/** Serves a file of the built page. These hold no data, so they need no token. */
export async function serveAsset(context: Context, name: string): Promise<Response> {
  const mediaType = MEDIA_TYPES[extname(name)];
  const file = FILE_NAME.test(name) ? join(findPage(), name) : undefined;
  if (mediaType === undefined || file === undefined || !existsSync(file)) {
    throw new StatbookError('NOT_FOUND', `The page has no file ${show(name)}.`);
  }
  // The name of an asset holds a hash of its content.
  if (name !== 'index.html') context.header('Cache-Control', 'max-age=31536000, immutable');
  return context.body(new Uint8Array(await readFile(file)), 200, { 'Content-Type': mediaType });
}
