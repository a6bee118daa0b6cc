import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { StatbookError } from '@statbook/core';
import type { Context } from 'hono';

const MEDIA_TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  json: 'application/json',
  jsonl: 'application/jsonl',
  xml: 'application/xml',
};

/** A header that names a file. The name is the user's text, so none of it is left to be read as syntax or as a path. */
export function attachment(fileName: string): string {
  const safe = fileName.replace(/[\p{Cc}\p{Bidi_Control}\p{Surrogate}/\\]/gu, '_');
  const encoded = encodeURIComponent(safe).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${safe.replace(/[^\w. -]/gu, '_')}"; filename*=UTF-8''${encoded}`;
}

type Write = (stream: NodeJS.WritableStream, signal: AbortSignal) => Promise<unknown>;

/**
 * Answers with a file. The store finishes it on disk before it writes the first byte, so a failure is still
 * a JSON error, and a client that stalls holds no snapshot of the book.
 */
export async function download(
  context: Context,
  name: string,
  format: keyof typeof MEDIA_TYPES,
  write: Write,
): Promise<Response> {
  const headers = { 'Content-Type': MEDIA_TYPES[format], 'Content-Disposition': attachment(`${name}.${format}`) };
  if (context.req.method === 'HEAD') return context.body(null, 200, headers);

  const { signal } = context.req.raw;
  const stream = new PassThrough();
  const written = write(stream, signal);
  try {
    await Promise.race([written, once(stream, 'readable')]);
  } catch (cause) {
    throw signal.aborted ? new StatbookError('CLOSED', 'The client left.', { cause }) : cause;
  }
  // From here on, all that can be done about a failure is to cut the download, so that it does not pass for whole.
  written.catch((error: Error) => stream.destroy(signal.aborted ? undefined : error));
  return context.body(Readable.toWeb(stream) as ReadableStream, 200, headers);
}
