import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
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

  const stream = new PassThrough();
  const written = write(stream, context.req.raw.signal);
  await Promise.race([written, once(stream, 'readable')]);
  // From here on, all that can be done about a failure is to cut the download, so that it does not pass for whole.
  written.catch(() => stream.destroy());
  // Unlike `Readable.toWeb` on Node.js 20, this reads no faster than the client does.
  return context.body(ReadableStream.from(stream) as globalThis.ReadableStream, 200, headers);
}
