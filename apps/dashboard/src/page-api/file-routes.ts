import { basename, extname } from 'node:path';
import { Hono } from 'hono';
import type { Book } from '@statbook/store';
import type { ImportOptions } from '@statbook/store/files';
import { infoOf } from '@statbook/store/internal';
import { choice, json, readQuery, text, where } from '../api/parameters.js';
import { readBody } from '../http/body.js';
import { download } from './download.js';
import { asForm, jsonRoute } from './json-route.js';

export function fileRoutes(book: Book): Hono {
  // The file formats are large, and most servers never need them.
  const files = (): Promise<typeof import('@statbook/store/files')> => import('@statbook/store/files');
  const importing = jsonRoute(
    { name: text, options: json<ImportOptions>('options').optional() },
    async ({ type, name, options }, request) => {
      const content = await readBody(request);
      // A preview that nobody waits for would only keep the write lock.
      const signal = options?.dryRun === true ? request.signal : undefined;
      const { importTable, NAME_AS_FLAGS } = await files();
      // The form shows each field's flag, so that a refusal leads to its field.
      return importTable(book, type, { name, content }, { ...options, ...NAME_AS_FLAGS, signal });
    },
  );
  return new Hono()
    .post('/import', asForm(importing))
    .get('/export', async (context) => {
      const format = choice(['csv', 'xlsx', 'json', 'jsonl']);
      const { type, ...options } = readQuery(context.req.url, { type: text, format, where });
      const { exportTable } = await files();
      return download(context, type, options.format, (stream, signal) =>
        exportTable(book, type, stream, { ...options, signal }),
      );
    })
    .get('/save', async (context) => {
      const { format } = readQuery(context.req.url, { format: choice(['json', 'xml']) });
      const { name } = infoOf(book);
      const { save } = await files();
      return download(context, basename(name, extname(name)), format, (stream, signal) =>
        save(book, stream, { format, signal }),
      );
    });
}
