import * as z from 'zod/mini';
import { DURATION_FORM, parseDuration } from '../periods/duration.js';
import { isPeriodUnit, PERIOD_UNITS, type PeriodUnit } from '../periods/period.js';
import type { Duration, LevelsOptions, StreakOptions } from '../types/schema.js';
import { accept, isObject } from '../validation/options.js';

const PAIR = 'a numerator and a denominator, such as ["wins", "played"]';
const UNITS = 'a list of "minute", "hour", "day", "week", "month" and "year"';
const NUMBERS = 'a list of rising numbers';
const KEEP = 'a count from 1 for each period, such as { "day": 90 }';

const namesSchema = z.custom((names) => Array.isArray(names) || isObject(names), 'a list of names or an object');
const openNamesSchema = z.custom(
  (names) => names === 'open' || Array.isArray(names) || isObject(names),
  'a list of names, an object or "open"',
);
// zod's own tuple and object types would add two kilobytes to a browser's bundle, for these two options alone.
const ratioSchema = z.custom<readonly [string, string]>(
  (pair) => accept.strings.safeParse(pair).data?.length === 2,
  PAIR,
);
const keepSchema = z.custom<Partial<Record<PeriodUnit, number>>>(
  (keep) =>
    isObject(keep) &&
    Object.entries(keep).every(
      ([unit, count]) => isPeriodUnit(unit) && Number.isSafeInteger(count) && Number(count) >= 1,
    ),
  KEEP,
);

export const describedSchema = { label: accept.string, description: accept.string, was: accept.strings };

export const counterSchema = {
  rule: accept.oneOf(['sum', 'max', 'min', 'last']),
  decimals: accept.integer(0, 9),
  type: accept.oneOf(['float', 'time', 'flag']),
  initial: accept.number,
  min: accept.number,
  max: accept.number,
  clamp: accept.boolean,
  maxChange: z.number('a number above 0').check(z.gt(0, 'a number above 0')),
  increaseOnly: accept.boolean,
  once: accept.boolean,
  cooldown: z.custom<Duration>(
    (text) => (parseDuration(text) ?? 0) > 0,
    `a duration such as "60s": ${DURATION_FORM}, and not 0`,
  ),
  ratio: ratioSchema,
  whenZero: accept.oneOf(['numerator']),
  streak: z.custom<StreakOptions>(isObject, 'an object such as { "of": "xp", "every": "day" }'),
  levels: z.custom<LevelsOptions>(isObject, 'an object such as { "of": "xp", "thresholds": [100, 250] }'),
  unlock: accept.object,
  periods: z.array(accept.oneOf(PERIOD_UNITS), UNITS),
  keep: keepSchema,
  ranked: accept.boolean,
  history: accept.boolean,
  unit: accept.string,
  ...describedSchema,
};

export const streakSchema = {
  of: accept.string,
  every: accept.oneOf(PERIOD_UNITS),
  atLeast: accept.number,
  best: accept.boolean,
};
export const levelsSchema = { of: accept.string, thresholds: z.array(z.number(NUMBERS), NUMBERS) };
export const flagOptionsSchema = { unlock: accept.object, history: accept.boolean, ...describedSchema };
export const countersSchema = { counters: namesSchema, ...describedSchema };
export const flagSetSchema = {
  flags: openNamesSchema,
  presets: accept.object,
  exclusive: accept.object,
  history: accept.boolean,
  ...describedSchema,
};
export const matrixSchema = { activities: openNamesSchema, properties: namesSchema, ...describedSchema };
export const rootSchema = {
  $schema: accept.string,
  version: accept.integer(0),
  timeZone: accept.string,
  records: accept.object,
};
