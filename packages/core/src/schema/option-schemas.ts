import * as z from 'zod/mini';
import { isPeriodUnit, PERIOD_UNITS, type PeriodUnit } from '../periods/period.js';
import {
  booleanSchema,
  enumSchema,
  integerSchema,
  isObject,
  numberSchema,
  objectSchema,
  stringListSchema,
  stringSchema,
} from '../validation/options.js';

const PAIR = 'a numerator and a denominator, such as ["wins", "played"]';
const UNITS = 'a list of "day", "week", "month" and "year"';
const KEEP = 'a count from 1 for each period, such as { "day": 90 }';

const namesSchema = z.custom((names) => Array.isArray(names) || isObject(names), 'a list of names or an object');
const openNamesSchema = z.custom(
  (names) => names === 'open' || Array.isArray(names) || isObject(names),
  'a list of names, an object or "open"',
);
// zod's own tuple and object types would add two kilobytes to a browser's bundle, for these two options alone.
const ratioSchema = z.custom<readonly [string, string]>(
  (pair) => stringListSchema.safeParse(pair).data?.length === 2,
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

export const describedSchema = { label: stringSchema, description: stringSchema, was: stringListSchema };

export const counterSchema = {
  rule: enumSchema(['sum', 'max', 'min', 'last']),
  decimals: integerSchema(0, 9),
  type: enumSchema(['float', 'flag']),
  initial: numberSchema,
  min: numberSchema,
  max: numberSchema,
  clamp: booleanSchema,
  maxChange: z.number('a number above 0').check(z.gt(0, 'a number above 0')),
  increaseOnly: booleanSchema,
  once: booleanSchema,
  ratio: ratioSchema,
  periods: z.array(enumSchema(PERIOD_UNITS), UNITS),
  keep: keepSchema,
  ranked: booleanSchema,
  history: booleanSchema,
  unit: stringSchema,
  ...describedSchema,
};

export const flagOptionsSchema = { unlock: objectSchema, history: booleanSchema, ...describedSchema };
export const countersSchema = { counters: namesSchema, ...describedSchema };
export const flagSetSchema = {
  flags: openNamesSchema,
  presets: objectSchema,
  exclusive: objectSchema,
  history: booleanSchema,
  ...describedSchema,
};
export const matrixSchema = { activities: openNamesSchema, properties: namesSchema, ...describedSchema };
export const rootSchema = {
  $schema: stringSchema,
  version: integerSchema(0),
  timeZone: stringSchema,
  records: objectSchema,
};
