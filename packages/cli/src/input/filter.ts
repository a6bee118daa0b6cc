import type { Filter } from '@statbook/core';
import type { RecordType } from '@statbook/core/internal/model';
import { isNumeral, readNumber, show } from '@statbook/core/internal/validation';
import { type Given, repeated } from '../session/command.js';
import { usageError } from '../session/errors.js';
import { splitAssignment } from './assignments.js';

export const FILTERS = {
  all: repeated('--all <flag>', 'only if this is set, or not 0 (each filter repeats)', { completes: 'path' }),
  any: repeated('--any <flag>', 'only if at least one of these is set', { completes: 'path' }),
  none: repeated('--none <flag>', 'only if this is not set', { completes: 'path' }),
  atLeast: repeated('--at-least <path=n>', 'only if this is at least a number, or another path', {
    completes: 'assignment',
  }),
  atMost: repeated('--at-most <path=n>', 'only if this is at most a number, or another path', {
    completes: 'assignment',
  }),
};

type Limit = number | string;

function isPath(recordType: RecordType, path: string): boolean {
  try {
    return recordType.select(path).cell !== undefined;
  } catch {
    return false;
  }
}

/** Either path may hold `=`, so the word divides where both sides are paths. */
function readThreshold(recordType: RecordType, word: string): [path: string, limit: Limit] {
  const [path, limit] = splitAssignment(word);
  for (const { index } of word.matchAll(/=/g)) {
    const [left, right] = [word.slice(0, index), word.slice(index + 1)];
    if (!isNumeral(right) && isPath(recordType, left) && isPath(recordType, right)) return [left, right];
  }
  return [path, isNumeral(limit) || !limit.includes('.') ? readNumber(limit, path) : limit];
}

function readThresholds(recordType: RecordType, words: string[], stricter: typeof Math.max): Record<string, Limit> {
  const limits = new Map<string, Limit>();
  for (const [path, limit] of words.map((word) => readThreshold(recordType, word))) {
    const earlier = limits.get(path) ?? limit;
    if (typeof earlier === 'number' && typeof limit === 'number') limits.set(path, stricter(earlier, limit));
    else if (earlier === limit) limits.set(path, limit);
    else throw usageError(`${show(path)} can have only one such limit when a limit is a path.`);
  }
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
