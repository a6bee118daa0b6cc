import { StatbookError } from './errors.js';
import { checkLimit, LIMITS } from './limits.js';
import { show } from './messages.js';

// PostgreSQL refuses NUL, and both databases turn every lone surrogate into the same character.
const UNSTORABLE = /[\0\p{Surrogate}]/u;
const MAX_BYTES_PER_UNIT = 3;

/** The characters that each kind of name cannot hold, since a path gives them a meaning there. */
export const RESERVED = { type: '', group: '.@', property: '.@', counter: '@', flag: '@', activity: '' } as const;

function checkBytes(text: string, limit: number, noun: string): void {
  if (text.length * MAX_BYTES_PER_UNIT <= limit) return;
  checkLimit(new TextEncoder().encode(text).length, limit, `bytes in ${noun}`);
}

/** Why this cannot be stored as text, if it cannot. */
function textFault(text: unknown): string | undefined {
  if (typeof text !== 'string') return 'must be a string';
  return UNSTORABLE.test(text) ? 'cannot hold NUL or a lone surrogate' : undefined;
}

function identifierFault(text: unknown): string | undefined {
  if (text === '') return 'cannot be empty';
  if (typeof text === 'string' && text !== text.trim()) return 'cannot start or end with white space';
  return textFault(text);
}

/** Why this cannot be a name, if it cannot. `reserved` holds the characters that its place in a path rules out. */
export function nameFault(name: unknown, reserved: string): string | undefined {
  if (typeof name !== 'string') return textFault(name);
  checkBytes(name, LIMITS.nameBytes, 'a name');
  if (name === '*') return 'cannot be "*"';
  for (const character of reserved) if (name.includes(character)) return `cannot hold "${character}"`;
  return identifierFault(name);
}

/** Refuses what cannot be the id of a subject. */
export function checkId(id: unknown): asserts id is string {
  const fault = identifierFault(id);
  if (fault !== undefined) throw new StatbookError('BAD_VALUE', `An id ${fault}, got ${show(id)}.`, { actual: id });
  checkBytes(id as string, LIMITS.idBytes, 'an id');
}

/** Refuses what cannot be kept as a label, reason or key. */
export function checkText(text: unknown, noun: string, maxBytes: number = LIMITS.textBytes): asserts text is string {
  const fault = textFault(text);
  if (fault !== undefined)
    throw new StatbookError('BAD_VALUE', `A ${noun} ${fault}, got ${show(text)}.`, { actual: text });
  checkBytes(text as string, maxBytes, `a ${noun}`);
}

/** Refuses what cannot be the key of an update or a call. */
export function checkKey(key: string): void {
  if (key === '') throw new StatbookError('BAD_VALUE', 'A key cannot be empty.');
  checkText(key, 'key', LIMITS.idBytes);
}

/** Orders text as its UTF-8 bytes do, which is how both databases sort it. `<` differs beyond U+FFFF. */
export function compareText(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}
