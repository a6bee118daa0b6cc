import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { StatbookError } from '@statbook/core';
import { checkLimit, codeOf, messageOf } from '@statbook/core/internal/validation';
import type { Session } from '../session/session.js';

/** Enough for any byte-order mark, and to see where the zeros of unmarked UTF-16 or UTF-32 fall. */
const HEAD_BYTES = 4;
const LINE_BYTES = 64 * 1024 * 1024;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;
const LINE_END = /\r\n|\r(?!$)|\n/;

export const nameOfInput = (file: string): string => (file === '-' ? 'standard input' : file);

async function* bytesOf(file: string, session: Session): AsyncGenerator<Buffer> {
  try {
    yield* file === '-' ? session.host.stdin : createReadStream(file);
  } catch (cause) {
    if (cause instanceof StatbookError) throw cause;
    const code = codeOf(cause);
    if (code === 'ENOENT') throw new StatbookError('NOT_FOUND', `There is no file ${file}.`, { cause });
    const reason = code === 'EISDIR' ? 'it is a folder' : messageOf(cause);
    throw new StatbookError('BAD_FILE', `Cannot read ${nameOfInput(file)}: ${reason}.`, { cause });
  }
}

/** These texts start with an ASCII character, so wide encodings show even without a mark. */
function wideEncodingOf(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, HEAD_BYTES);
  if (/^(fffe|..00)0000/.test(start)) return 'utf-32le';
  if (start.startsWith('0000')) return 'utf-32be';
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  return /^(feff|00)/.test(start) ? 'utf-16be' : undefined;
}

/** Bytes as they are in UTF-8 or a code page, one to a character, so that they can be split into lines first. */
async function* narrowed(source: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let head = Buffer.alloc(0);
  let narrow: ((bytes: Buffer) => Buffer) | undefined;
  for await (const chunk of source) {
    if (narrow !== undefined) yield narrow(chunk).toString('latin1');
    else if ((head = Buffer.concat([head, chunk])).length >= HEAD_BYTES) {
      const encoding = wideEncodingOf(head);
      const decoder = encoding === undefined ? undefined : iconv.getDecoder(encoding);
      narrow = (bytes) => (decoder ? Buffer.from(decoder.write(bytes)) : bytes);
      yield narrow(head).toString('latin1');
    }
  }
  if (narrow === undefined) yield head.toString('latin1');
}

/** The lines of a file, or of standard input for `-`, as they arrive and however they were saved. */
export async function* readLines(file: string, session: Session): AsyncGenerator<string> {
  const utf8 = new TextDecoder('utf-8', { fatal: true });
  let hasWarned = false;
  let count = 0;
  const decode = (line: string): string => {
    count++;
    const bytes = Buffer.from(line, 'latin1');
    try {
      // This drops a byte-order mark from any line, as files that were joined need.
      return utf8.decode(bytes);
    } catch {
      if (UTF8_SEQUENCE.test(line)) {
        const message = `${nameOfInput(file)}, line ${count}: only a part of it is UTF-8. Save the file as UTF-8.`;
        throw new StatbookError('BAD_FILE', message);
      }
      if (!hasWarned) session.remark(`${nameOfInput(file)} is not Unicode, so it is read as Windows-1252.`);
      hasWarned = true;
      return iconv.decode(bytes, 'windows-1252');
    }
  };

  let rest = '';
  for await (const text of narrowed(bytesOf(file, session))) {
    rest += text;
    checkLimit(rest.length, LINE_BYTES, 'bytes in a line');
    // Searching a long line again with each piece of it would take ever longer.
    if (!/[\r\n]/.test(text)) continue;
    const lines = rest.split(LINE_END);
    rest = lines.pop() ?? '';
    for (const line of lines) yield decode(line);
  }
  for (const line of rest.split('\r')) if (line !== '') yield decode(line);
}
