import { LIMITS } from '@statbook/core/internal/validation';
import { badFile, pastLimit } from '../io/faults.js';
import { JsonFault, type JsonItem, JsonParser, type ShouldStream } from './json-parser.js';
import type { Json } from './json-value.js';

const LINE = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g;
// Text copied from a chat or a README brings its code fence along.
const FENCE = /^```\w*\s*$/;

/** Reads a file's JSON as it arrives, and knows its lines. It takes JSON Lines, comments and trailing commas too. */
export class JsonReader {
  readonly #name: string;
  readonly #parser: JsonParser;
  #before = '\n';

  constructor(name: string, shouldStream: ShouldStream, firstLine = 1) {
    this.#name = name;
    this.#parser = new JsonParser('file', shouldStream);
    this.#parser.line = firstLine;
  }

  /** Gives the values that this text completes. */
  write(text: string): JsonItem[] {
    const parser = this.#parser;
    try {
      for (const piece of text.match(LINE) ?? []) {
        const isAtStart = this.#before === '\n' || this.#before === '\r';
        if (!(isAtStart && FENCE.test(piece))) parser.writeLine(piece);
        const last = piece.charAt(piece.length - 1);
        if (last === '\r' || (last === '\n' && !(piece === '\n' && this.#before === '\r'))) parser.line++;
        this.#before = last;
      }
    } catch (error) {
      throw this.#explain(error);
    }
    return parser.items.splice(0);
  }

  end(): JsonItem[] {
    const parser = this.#parser;
    if (this.#before === '\n' || this.#before === '\r') parser.line = Math.max(1, parser.line - 1);
    try {
      parser.end();
    } catch (error) {
      throw this.#explain(error);
    }
    return parser.items.splice(0);
  }

  #explain(error: unknown): unknown {
    if (!(error instanceof JsonFault)) return error;
    const line = `line ${this.#parser.line}`;
    switch (error.kind) {
      case 'syntax':
        return badFile(this.#name, `it is not valid JSON at ${line}: ${error.message}.`, error);
      case 'cutShort':
        return badFile(this.#name, `the JSON breaks off at ${line}. Was the file cut short?`);
      case 'tooDeep':
        return pastLimit(`${this.#name}, ${line}`, LIMITS.nesting, 'levels of nesting');
      case 'tooLong':
        return pastLimit(`${this.#name}, ${line}`, LIMITS.textBytes, 'bytes in one cell');
    }
  }
}

export async function* readJson(
  name: string,
  texts: AsyncIterable<string>,
  shouldStream: ShouldStream,
): AsyncGenerator<JsonItem[]> {
  const reader = new JsonReader(name, shouldStream);
  for await (const text of texts) yield reader.write(text);
  yield reader.end();
}

/** One value that is already in memory. */
export function parseJson(name: string, text: string): Json {
  const reader = new JsonReader(name, () => false);
  const [first, second] = [...reader.write(text), ...reader.end()];
  if (first === undefined || second !== undefined) throw badFile(name, 'it is not one JSON value.');
  return first.value;
}
