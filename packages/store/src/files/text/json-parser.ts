import { getManyValues, none } from 'stream-chain/defs.js';
import { jsoncParser, type JsoncToken } from 'stream-json/core/jsonc/parser.js';
import { jsonParser } from 'stream-json/core/parser.js';
import { LIMITS, messageOf } from '@statbook/core/internal/validation';
import { readPlainObject } from './json-plain-object.js';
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
export type ShouldStream = (path: JsonPath, kind: 'object' | 'array') => boolean;

/**
 * `strict` is one document, as the standard has it. `commented` lets comments and trailing commas pass. `file` also
 * takes several documents, and limits the size of a text, since nothing limits the whole.
 */
export type JsonDialect = 'strict' | 'commented' | 'file';

/** Why a text cannot be read. The caller knows its name and the place, and words the error. */
export class JsonFault extends Error {
  readonly kind: 'syntax' | 'cutShort' | 'tooDeep' | 'tooLong';

  constructor(kind: JsonFault['kind'], reason = '') {
    super(reason);
    this.kind = kind;
  }
}

const OPENING = /^ *\{(?=")/;

const tokenizerOf = (dialect: JsonDialect): ReturnType<typeof jsoncParser> =>
  (dialect === 'strict' ? jsonParser : jsoncParser)({
    jsonStreaming: dialect === 'file',
    streamValues: false,
    streamWhitespace: false,
    streamComments: false,
    packComments: false,
    maxDepth: Infinity,
    maxPackedLength: dialect === 'file' ? LIMITS.textBytes : Infinity,
  });

/** Turns text into values as it arrives, and keeps what `JSON.parse` would lose: digits, and repeated keys. */
export class JsonParser {
  /** The line that is being written, for a caller that counts them. The tokenizer tells no positions. */
  line = 1;
  /** The values that are complete, until the caller takes them. */
  readonly items: JsonItem[] = [];
  readonly #shouldStream: ShouldStream;
  readonly #limitsText: boolean;
  readonly #tokenize: ReturnType<typeof jsoncParser>;
  /** The place in each opened container. */
  readonly #path: (string | number)[] = [0];
  /** The containers that are being built, innermost last. */
  readonly #building: (JsonObject | Json[])[] = [];
  #startLine = 1;

  constructor(dialect: JsonDialect, shouldStream: ShouldStream) {
    this.#shouldStream = shouldStream;
    this.#limitsText = dialect === 'file';
    this.#tokenize = tokenizerOf(dialect);
  }

  /** Gives whether the text completed a token. Throws a `JsonFault`. */
  write(text: string): boolean {
    return this.#feed(text);
  }

  /** The same as `write`, but quicker for a text that starts with a whole object, as each line of a save does. */
  writeLine(text: string): void {
    const start = this.#building.length === 0 && !isOversized(text) ? OPENING.exec(text)?.[0].length : undefined;
    if (start === undefined) return void this.#feed(text);
    // The tokenizer still sees both braces, so it alone says whether an object may stand here, and what may follow.
    this.#feed(text.slice(0, start));
    const object = new JsonObject();
    const isOpened = this.#building.length === 1;
    const end = isOpened ? readPlainObject(text, start, object, LIMITS.nesting - this.#depth) : undefined;
    if (end !== undefined) this.#building[0] = object;
    this.#feed(text.slice(end ?? start));
  }

  end(): void {
    this.#feed(none);
    if (this.#depth > 0) throw new JsonFault('cutShort');
  }

  get #depth(): number {
    return this.#building.length + this.#path.length - 1;
  }

  #feed(text: string | typeof none): boolean {
    let tokens;
    try {
      // The tokenizer's types leave out the `none` that ends its input.
      tokens = this.#tokenize(text as string);
    } catch (error) {
      if (error instanceof RangeError) throw new JsonFault('tooLong');
      const reason = messageOf(error).replace(/^Parser (cannot parse input: |has )/, '');
      throw new JsonFault(text === none && this.#depth > 0 ? 'cutShort' : 'syntax', reason);
    }
    if (tokens === none) return false;
    for (const token of getManyValues(tokens)) this.#take(token);
    return true;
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
    if (this.#depth >= LIMITS.nesting) throw new JsonFault('tooDeep');
    if (this.#building.length === 0) {
      if (this.#shouldStream(this.#path, kind)) return void this.#path.push(kind === 'array' ? 0 : '');
      this.#startLine = this.line;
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
    if (this.#building.length === 0) this.#startLine = this.line;
    this.#put(value);
  }

  #put(value: Json): void {
    const parent = this.#building.at(-1);
    if (parent !== undefined) return void (parent instanceof JsonObject ? parent.values : parent).push(value);
    this.items.push({ path: [...this.#path], value, line: this.#startLine });
    this.#advance();
  }

  #advance(): void {
    const place = this.#path.at(-1);
    if (typeof place === 'number') this.#path[this.#path.length - 1] = place + 1;
  }

  #sized(text: string): string {
    if (this.#limitsText && isOversized(text)) throw new JsonFault('tooLong');
    return text;
  }
}
