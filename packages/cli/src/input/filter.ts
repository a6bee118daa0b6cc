import type { Filter } from '@statbook/core';
import { readTime, type RecordType } from '@statbook/core/internal/model';
import { isNumeral, readNumber, show } from '@statbook/core/internal/validation';
import { isTimePath } from '../output/time-value.js';
import { type Given, repeated } from '../session/command.js';
import { usageError } from '../session/errors.js';
import { splitAssignment } from './assignments.js';

export const FILTERS = {
  all: repeated('--all <flag>', 'only if this is set, or not 0 (each filter repeats)', { completes: 'path' }),
  any: repeated('--any <flag>', 'only if at least one of these is set', { completes: 'path' }),
  none: repeated('--none <flag>', 'only if this is not set', { completes: 'path' }),
  atLeast: repeated('--at-least <path=n>', 'only if this is at least a number, a time or another path', {
    completes: 'assignment',
  }),
  atMost: repeated('--at-most <path=n>', 'only if this is at most a number, a time or another path', {
    completes: 'assignment',
  }),
};

type Limit = number | string;

const isPath = (recordType: RecordType, path: string): boolean => recordType.fieldAt(path) !== undefined;

/** Either path may hold `=`, so the word divides where both sides are paths. */
function readThreshold(recordType: RecordType, word: string): [path: string, limit: Limit] {
  const [path, limit] = splitAssignment(word);
  for (const { index } of word.matchAll(/=/g)) {
    const [left, right] = [word.slice(0, index), word.slice(index + 1)];
    if (!isNumeral(right) && isPath(recordType, left) && isPath(recordType, right)) return [left, right];
  }
  const staysText = !isNumeral(limit) && (limit.includes('.') || isTimePath(recordType, path));
  return [path, staysText ? limit : readNumber(limit, path)];
}

/** The stricter of two limits on one path. */
function stricterOf(recordType: RecordType, path: string, one: Limit, other: Limit, stricter: typeof Math.max): Limit {
  if (one === other) return one;
  if (typeof one === 'number' && typeof other === 'number') return stricter(one, other);
  if (!isTimePath(recordType, path) || [one, other].some((limit) => isPath(recordType, String(limit))))
    throw usageError(`${show(path)} can have only one such limit when a limit is a path.`);
  const [first, second] = [readTime(recordType.calendar, one, path), readTime(recordType.calendar, other, path)];
  if (first.isRelative !== second.isRelative)
    throw usageError(`${show(path)} has one limit that counts from now and one that does not. Give only one.`);
  return stricter(first.amount, second.amount) === first.amount ? one : other;
}

function readThresholds(recordType: RecordType, words: string[], stricter: typeof Math.max): Record<string, Limit> {
  const limits = new Map<string, Limit>();
  for (const [path, limit] of words.map((word) => readThreshold(recordType, word)))
    limits.set(path, stricterOf(recordType, path, limits.get(path) ?? limit, limit, stricter));
  return Object.fromEntries(limits);
}

/** The filter that the options spell, if any was given. */
export function readFilter(recordType: RecordType, given: Given<typeof FILTERS>): Filter | undefined {
  const { all, any, none, atLeast, atMost } = given;
  const filter = {
    ...(all.length > 0 && { all }),
    ...(any.length > 0 && { any }),
    ...(none.length > 0 && { none }),
    ...(atLeast.length > 0 && { atLeast: readThresholds(recordType, atLeast, Math.max) }),
    ...(atMost.length > 0 && { atMost: readThresholds(recordType, atMost, Math.min) }),
  };
  return Object.keys(filter).length > 0 ? filter : undefined;
}
