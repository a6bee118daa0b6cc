import { StatbookError } from '@statbook/core';
import { checkLimit, LIMITS, show } from '@statbook/core/internal';
import { type JSONPath, printParseErrorCode, visit } from 'jsonc-parser';

export interface JsonOptions {
  /** Turns a number's own digits into a value, since `JSON.parse` would round them unseen. */
  readonly readNumber: (text: string, place: JSONPath) => number;
  /** Words a place in the text, counted from 1, for the start of a message. */
  readonly locate: (line: number, column: number) => string;
}

type Container = unknown[] | Record<string, unknown>;

/** `CommaExpected` as `comma expected`. */
const inWords = (code: string): string => code.replace(/\B[A-Z]/g, ' $&').toLowerCase();

/** Reads JSON as people write it: comments and trailing commas pass, and a key given twice does not. */
export function parseJson(text: string, { readNumber, locate }: JsonOptions): unknown {
  const top: unknown[] = [];
  const open: Container[] = [top];
  let key = '';

  const refuse = (fault: string, line: number, column: number): never => {
    throw new StatbookError('BAD_FILE', `${locate(line + 1, column + 1)}: ${fault}.`);
  };
  const put = (value: unknown): void => {
    const parent = open.at(-1);
    if (Array.isArray(parent)) parent.push(value);
    // Assigning would lose a key named __proto__.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: Container): void => {
    checkLimit(open.length, LIMITS.nesting, 'levels of nesting');
    put(container);
    open.push(container);
  };

  visit(
    text,
    {
      onObjectBegin: () => begin({}),
      onArrayBegin: () => begin([]),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, _offset, _length, line, column) {
        if (Object.hasOwn(open.at(-1) ?? {}, name)) refuse(`${show(name)} is given twice`, line, column);
        key = name;
      },
      onLiteralValue: (value: unknown, offset, length, _line, _column, place) =>
        put(typeof value === 'number' ? readNumber(text.slice(offset, offset + length), place()) : value),
      onError(code, offset, length, line, column) {
        const found = length === 0 ? 'the end' : show(text.slice(offset, offset + length));
        refuse(`not valid JSON at ${found} (${inWords(printParseErrorCode(code))})`, line, column);
      },
    },
    { allowTrailingComma: true },
  );
  return top[0];
}
