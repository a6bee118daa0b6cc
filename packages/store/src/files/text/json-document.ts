import type { StatbookError } from '@statbook/core';
import { checkLimit, LIMITS, show } from '@statbook/core/internal/validation';
import { type JsonDialect, JsonFault, JsonParser } from './json-parser.js';
import { type Json, type PlainOptions, toPlain } from './json-value.js';

export interface DocumentOptions extends Required<PlainOptions> {
  readonly dialect: Exclude<JsonDialect, 'file'>;
  /** Words a refusal. A fault of syntax comes with its place, counted from 1. */
  readonly refusal: (fault: string, place?: { line: number; column: number }) => StatbookError;
}

interface Failure {
  readonly fault: JsonFault;
  /** Where the last piece that completed a token starts and ends. */
  readonly sound: readonly [start: number, end: number];
  /** The start of the piece that was refused. */
  readonly stop: number;
}

/** The tokenizer holds all the tokens of a piece at once. */
const PIECE_LENGTH = 4096;
const BETWEEN_TOKENS = /^\s*[:,]?\s*/;

/** @param suspects The starts of pieces to feed a character at a time, which shows where a fault is. */
function parse(text: string, dialect: JsonDialect, suspects: readonly number[]): { readonly value: Json } | Failure {
  const parser = new JsonParser(dialect, () => false);
  let sound: Failure['sound'] = [0, 0];
  let stop = 0;
  try {
    while (stop < text.length) {
      const isSuspect = suspects.includes(stop - (stop % PIECE_LENGTH));
      const end = Math.min(text.length, stop + (isSuspect ? 1 : PIECE_LENGTH));
      if (parser.write(text.slice(stop, end))) sound = [stop, end];
      stop = end;
    }
    parser.end();
    return { value: parser.items[0]?.value ?? null };
  } catch (fault) {
    if (fault instanceof JsonFault) return { fault, sound, stop };
    throw fault;
  }
}

function toStatbookError(text: string, first: Failure, { dialect, refusal }: DocumentOptions): StatbookError {
  const { fault, sound, stop } =
    first.fault.kind === 'syntax' ? (parse(text, dialect, [first.sound[0], first.stop]) as Failure) : first;
  if (fault.kind === 'tooDeep') checkLimit(LIMITS.nesting + 1, LIMITS.nesting, 'levels of nesting');
  // The tokenizer may read on past a misspelt word before it gives up, so the fault is where its last token ended.
  const [gap = ''] = BETWEEN_TOKENS.exec(text.slice(sound[1], stop)) ?? [];
  const offset = fault.kind === 'cutShort' ? text.length : sound[1] + gap.length;
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const [found] = /^[^]?[^\s,:[\]{}]*/.exec(text.slice(offset)) ?? [];
  const place = { line: lines.length, column: (lines.at(-1) ?? '').length + 1 };
  return refusal(`not valid JSON at ${found ? show(found) : 'the end'} (${fault.message || 'it breaks off'})`, place);
}

/** Reads one document as `JSON.parse` would, but refuses a key that is given twice, and lets the caller read numbers. */
export function parseJsonDocument(text: string, options: DocumentOptions): unknown {
  const parsed = parse(text, options.dialect, []);
  if ('fault' in parsed) throw toStatbookError(text, parsed, options);
  return toPlain(parsed.value, options);
}
