import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { toStatbookError } from './system-error.js';
import type { TempDir } from './temp-dir.js';

const READ_BYTES = 32 * 1024;

async function* linesOf(pages: AsyncIterable<unknown> | Iterable<unknown>): AsyncGenerator<string> {
  for await (const page of pages) yield `${JSON.stringify(page)}\n`;
}

async function* readPages<T>(path: string): AsyncGenerator<T> {
  let line = '';
  for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark: READ_BYTES })) {
    const [end = '', ...starts] = (text as string).split('\n');
    line += end;
    for (const start of starts) {
      yield JSON.parse(line) as T;
      line = start;
    }
  }
}

/** Writes pages of plain data to disk, one to a line, and gives them back from there. It holds on to none of them. */
export async function spool<T>(tempDir: TempDir, pages: AsyncIterable<T> | Iterable<T>): Promise<AsyncGenerator<T>> {
  const path = await tempDir.newPath();
  try {
    await writeFile(path, linesOf(pages));
  } catch (error) {
    throw toStatbookError(error, 'write', `the temporary file ${path}`);
  }
  return readPages(path);
}
