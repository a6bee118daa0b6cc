import { StatbookError, type Value } from '@statbook/core';
import type { RecordType } from '@statbook/core/internal/model';
import { isNumeral, readNumber, show } from '@statbook/core/internal/validation';
import { usageError } from '../session/errors.js';

const TRUE = /^(true|yes|on|1)$/i;
const FALSE = /^(false|no|off|0)$/i;

/** A name may hold `=` and a value never does, so the last one divides them. */
export function splitAssignment(word: string): [path: string, value: string] {
  const at = word.lastIndexOf('=');
  if (at < 1) throw usageError(`Wanted <path>=<value>, such as stats.xp=25, got ${show(word)}.`);
  return [word.slice(0, at), word.slice(at + 1)];
}

function readValue(recordType: RecordType, path: string, text: string): Value | string {
  const { fields, cell, kind, group, members } = recordType.select(path);
  if (kind === 'exclusive') {
    const flag = members?.includes(text) ? text : members?.[0];
    const message = `${show(path)} is an exclusive group. Set one of its flags, as in ${show(`${group.name}.${flag}=true`)}.`;
    throw new StatbookError('BAD_VALUE', message, { path, actual: text });
  }
  // The library reads a time, so that a retry key compares "now+10m" as it is written.
  if (fields[0]?.isTime === true && !isNumeral(text)) return text;
  if (fields[0]?.isFlag !== true) return readNumber(text, path, cell?.field);
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  throw new StatbookError('BAD_VALUE', `${show(path)} takes true or false, got ${show(text)}.`, { path, actual: text });
}

/** Words of the form `path=value`, each read as its path's type. */
export function readAssignments(recordType: RecordType, words: readonly string[]): Record<string, Value | string> {
  const values = new Map<string, Value | string>();
  for (const [path, text] of words.map(splitAssignment)) {
    if (values.has(path)) throw usageError(`${show(path)} is given twice. Give each path once.`);
    values.set(path, readValue(recordType, path, text));
  }
  return Object.fromEntries(values);
}
