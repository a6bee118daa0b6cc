import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import type { Scratch } from './scratch.js';
import { explain } from './system-error.js';

const READ_BYTES = 32 * 1024;

/** Parks pages of plain data on disk, one to a line, and gives a way to read them back. */
export async function spool<T>(
  scratch: Scratch,
  pages: AsyncIterable<T> | Iterable<T>,
): Promise<() => AsyncGenerator<T>> {
  const path = await scratch.newPath();
  async function* lines(): AsyncGenerator<string> {
    for await (const page of pages) yield `${JSON.stringify(page)}\n`;
  }
  await writeFile(path, lines()).catch((error: unknown) => {
    throw explain(error, 'write', `the temporary file ${path}`);
  });
  return async function* read() {
    let line = '';
    for await (const text of createReadStream(path, { encoding: 'utf8', highWaterMark: READ_BYTES })) {
      const [end = '', ...starts] = (text as string).split('\n');
      line += end;
      for (const start of starts) {
        yield JSON.parse(line) as T;
        line = start;
      }
    }
  };
}
