import { StatbookError } from '@statbook/core';
import { LIMITS } from '@statbook/core/internal';
import { getManyValues, none } from 'stream-chain/defs.js';
import { jsoncParser, type JsoncToken } from 'stream-json/core/jsonc/parser.js';
import { badFile, messageOf, pastLimit } from '../faults.js';
import { type Json, JsonObject, Numeral } from './json-value.js';
import { isOversized } from './size.js';

/** The way to a value: the number of its document, since a file may hold several, then keys and indexes. */
export type JsonPath = readonly (string | number)[];

export interface JsonItem {
  readonly path: JsonPath;
  readonly value: Json;
  /** Where it starts. */
  readonly line: number;
}

/** Whether to hand out a container's members one by one, which keeps a large one out of memory. */
export type Opens = (path: JsonPath, kind: 'object' | 'array') => boolean;

const LINE = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g;
// Text copied from a chat or a README brings its code fence along.
const FENCE = /^```\w*\s*$/;

/** Turns text into values as it arrives. It takes JSON Lines, comments and trailing commas too. */
export class JsonReader {
  readonly #name: string;
  readonly #opens: Opens;
  readonly #tokenize = jsoncParser({
    jsonStreaming: true,
    streamValues: false,
    streamWhitespace: false,
    streamComments: false,
    packComments: false,
    maxDepth: Infinity,
    maxPackedLength: LIMITS.textBytes,
  });
  /** The place in each opened container. */
  readonly #path: (string | number)[] = [0];
  /** The containers that are being built, innermost last. */
  readonly #building: (JsonObject | Json[])[] = [];
  #items: JsonItem[] = [];
  #line: number;
  #startLine = 1;
  #before = '\n';

  constructor(name: string, opens: Opens, firstLine = 1) {
    this.#line = firstLine;
    this.#name = name;
    this.#opens = opens;
  }

  /** Gives the values that this text completes. */
  write(text: string): JsonItem[] {
    // The parser tells no positions, so it is fed a line at a time.
    for (const piece of text.match(LINE) ?? []) {
      const isAtStart = this.#before === '\n' || this.#before === '\r';
      if (!(isAtStart && FENCE.test(piece))) this.#feed(piece);
      const last = piece.charAt(piece.length - 1);
      if (last === '\r' || (last === '\n' && !(piece === '\n' && this.#before === '\r'))) this.#line++;
      this.#before = last;
    }
    return this.#items.splice(0);
  }

  end(): JsonItem[] {
    if (this.#before === '\n' || this.#before === '\r') this.#line = Math.max(1, this.#line - 1);
    this.#feed(none);
    if (this.#building.length > 0 || this.#path.length > 1) throw this.#cutShort();
    return this.#items.splice(0);
  }

  #feed(text: string | typeof none): void {
    try {
      // The parser's types leave out the `none` that ends its input.
      const tokens = this.#tokenize(text as string);
      if (tokens !== none) for (const token of getManyValues(tokens)) this.#take(token);
    } catch (error) {
      if (error instanceof StatbookError) throw error;
      if (error instanceof RangeError) throw this.#tooLong();
      if (text === none && this.#building.length + this.#path.length > 1) throw this.#cutShort();
      const reason = messageOf(error).replace(/^Parser (cannot parse input: |has )/, '');
      throw badFile(this.#name, `it is not valid JSON at line ${this.#line}: ${reason}.`, error);
    }
  }

  #take(token: JsoncToken): void {
    switch (token.name) {
      case 'startObject':
        return this.#start('object');
      case 'startArray':
        return this.#start('array');
      case 'endObject':
      case 'endArray':
        return this.#close();
      case 'keyValue':
        return this.#key(this.#sized(token.value));
      case 'stringValue':
        return this.#scalar(this.#sized(token.value));
      case 'numberValue':
        return this.#scalar(new Numeral(this.#sized(token.value)));
      case 'trueValue':
      case 'falseValue':
      case 'nullValue':
        return this.#scalar(token.value);
      default:
    }
  }

  #start(kind: 'object' | 'array'): void {
    if (this.#building.length + this.#path.length > LIMITS.nesting)
      throw pastLimit(`${this.#name}, line ${this.#line}`, LIMITS.nesting, 'levels of nesting');
    if (this.#building.length === 0) {
      if (this.#opens(this.#path, kind)) return void this.#path.push(kind === 'array' ? 0 : '');
      this.#startLine = this.#line;
    }
    this.#building.push(kind === 'array' ? [] : new JsonObject());
  }

  #close(): void {
    const built = this.#building.pop();
    if (built !== undefined) return this.#put(built);
    this.#path.pop();
    this.#advance();
  }

  #key(key: string): void {
    const parent = this.#building.at(-1);
    if (parent instanceof JsonObject) parent.keys.push(key);
    else this.#path[this.#path.length - 1] = key;
  }

  #scalar(value: Json): void {
    if (this.#building.length === 0) this.#startLine = this.#line;
    this.#put(value);
  }

  #put(value: Json): void {
    const parent = this.#building.at(-1);
    if (parent !== undefined) return void (parent instanceof JsonObject ? parent.values : parent).push(value);
    this.#items.push({ path: [...this.#path], value, line: this.#startLine });
    this.#advance();
  }

  #advance(): void {
    const place = this.#path.at(-1);
    if (typeof place === 'number') this.#path[this.#path.length - 1] = place + 1;
  }

  #sized(text: string): string {
    if (isOversized(text)) throw this.#tooLong();
    return text;
  }

  #tooLong(): StatbookError {
    return pastLimit(`${this.#name}, line ${this.#line}`, LIMITS.textBytes, 'bytes in one cell');
  }

  #cutShort(): StatbookError {
    return badFile(this.#name, `the JSON breaks off at line ${this.#line}. Was the file cut short?`);
  }
}

export async function* readJson(name: string, texts: AsyncIterable<string>, opens: Opens): AsyncGenerator<JsonItem[]> {
  const reader = new JsonReader(name, opens);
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
