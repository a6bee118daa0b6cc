import { StatbookError } from '@statbook/core';
import { pastLimit } from '../io/faults.js';
import { JsonReader } from './json.js';
import type { JsonItem, ShouldStream } from './json-parser.js';
import { MAX_ROW_BYTES } from './size.js';

/** A line that is not JSON. The lines after it can still be read. */
export interface BrokenLine {
  readonly line: number;
  readonly fault: string;
}

const FIRST_OF_SEVERAL_LINES = /^\s*(\{.*)[\r\n]\s*\S/;

function readLine(name: string, text: string, line: number, shouldStream: ShouldStream): (JsonItem | BrokenLine)[] {
  const reader = new JsonReader(name, shouldStream, line);
  try {
    return [...reader.write(text), ...reader.end()];
  } catch (error) {
    if (!(error instanceof StatbookError) || error.code !== 'BAD_FILE') throw error;
    return [{ line, fault: 'It is not valid JSON.' }];
  }
}

/** Whether a text starts with a line that is a whole object, and goes on. */
export function startsAsJsonLines(name: string, start: string): boolean {
  const [, first] = FIRST_OF_SEVERAL_LINES.exec(start) ?? [];
  return (
    first !== undefined &&
    readLine(name, first, 1, () => false).every((item) => 'value' in item) &&
    /[\r\n]\s*\{/.test(start)
  );
}

export async function* readJsonLines(
  name: string,
  texts: AsyncIterable<string>,
  shouldStream: ShouldStream,
): AsyncGenerator<(JsonItem | BrokenLine)[]> {
  let [rest, line] = ['', 0];
  for await (const text of texts) {
    // A CR at the very end may be half of a CRLF.
    const lines = /[\r\n]/.test(text) ? (rest + text).split(/\r\n|\n|\r(?!$)/) : [rest + text];
    rest = lines.pop() ?? '';
    yield lines.flatMap((whole) => readLine(name, whole, ++line, shouldStream));
    if (rest.length > MAX_ROW_BYTES) throw pastLimit(`${name}, line ${line + 1}`, MAX_ROW_BYTES, 'bytes in one row');
  }
  yield readLine(name, rest, line + 1, shouldStream);
}
