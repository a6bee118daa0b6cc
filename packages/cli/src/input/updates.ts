import { StatbookError } from '@statbook/core';
import { findType, type Model } from '@statbook/core/internal/model';
import { planUpdate } from '@statbook/core/internal/update';
import { checkId, isObject, readNumber, show } from '@statbook/core/internal/validation';
import type { SubjectUpdate } from '@statbook/store';
import { parseJsonDocument } from '@statbook/store/json';
import { asStatbookError } from '../session/errors.js';

const VERBS = ['set', 'add', 'submit'];

function reworded(cause: StatbookError, message: string): StatbookError {
  const { code, path, id, limit, actual, retryAt } = cause;
  return new StatbookError(code, message, { path, id, limit, actual, retryAt, cause });
}

/** The same error, with the line of input that caused it. */
export function atLine(thrown: unknown, line: number): StatbookError {
  const error = asStatbookError(thrown);
  return error.message.startsWith(`Line ${line},`) ? error : reworded(error, `Line ${line}: ${error.message}`);
}

/** The library names a refused update by its place in the list, which blank lines set apart from its line. */
export function atLineOfUpdate(thrown: unknown, lines: readonly number[]): StatbookError {
  const error = asStatbookError(thrown);
  const toLine = (_: string, place: string): string => `Line ${lines[Number(place) - 1]}`;
  return reworded(error, error.message.replace(/^Update (\d+) of \d+/, toLine));
}

/** Reads and checks one line of `apply`. */
export function readUpdate(model: Model, text: string, line: number): SubjectUpdate {
  if (/^\s*\[/.test(text))
    throw new StatbookError('BAD_FILE', `Wanted an update on each line, got a JSON array. "jq -c '.[]'" converts one.`);
  // Which field a number is for depends on "type", which may come after it.
  const written: [path: string, digits: string][] = [];
  const entry = parseJsonDocument(text, {
    dialect: 'commented',
    refusal: (fault, place) =>
      new StatbookError('BAD_FILE', `${place ? `Line ${line}, column ${place.column}: ` : ''}${fault}.`),
    readNumber(digits, place) {
      const [key, path] = place.map(String);
      if (key === 'id') throw new StatbookError('BAD_VALUE', `An id is text. Write "${digits}", in quotes.`);
      if (path === undefined || !VERBS.includes(key ?? '')) return readNumber(digits, place.join('.'));
      written.push([path, digits]);
      return Number(digits);
    },
  });
  if (!isObject(entry) || typeof entry['type'] !== 'string') {
    const got = isObject(entry) ? 'no "type"' : show(entry);
    throw new StatbookError('BAD_FILE', `Each line is one object of "type", "id" and an update, got ${got}.`);
  }
  const { type, id, ...given } = entry;
  const update = { wildcard: true, ...given };
  const recordType = findType(model, type);
  checkId(id);
  for (const [path, digits] of written) readNumber(digits, path, recordType.select(path).cell?.field);
  planUpdate(recordType, update);
  return { type, id, ...update };
}
