import * as z from 'zod/mini';
import { PERIOD_UNITS } from '../periods/period.js';
import {
  choiceShape,
  flagShape,
  isObject,
  listShape,
  numberShape,
  tableShape,
  textShape,
  wholeShape,
} from '../shapes.js';

const PAIR = 'a numerator and a denominator, such as ["wins", "played"]';
const UNITS = 'a list of "day", "week", "month" and "year"';
const KEEP = 'a count from 1 for each period, such as { "day": 90 }';

const namesShape = z.custom((names) => Array.isArray(names) || isObject(names), 'a list of names or an object');
const openNamesShape = z.custom(
  (names) => names === 'open' || Array.isArray(names) || isObject(names),
  'a list of names, an object or "open"',
);
const countShape = z.exactOptional(z.int(KEEP).check(z.gte(1, KEEP)));

export const describedShape = { label: textShape, description: textShape, was: listShape };

export const counterShape = {
  rule: choiceShape(['sum', 'max', 'min', 'last']),
  decimals: wholeShape(0, 9),
  type: choiceShape(['float', 'flag']),
  initial: numberShape,
  min: numberShape,
  max: numberShape,
  clamp: flagShape,
  maxChange: z.number('a number above 0').check(z.gt(0, 'a number above 0')),
  increaseOnly: flagShape,
  once: flagShape,
  ratio: z.tuple([z.string(PAIR), z.string(PAIR)], PAIR),
  periods: z.array(z.enum(PERIOD_UNITS, UNITS), UNITS),
  keep: z.strictObject({ day: countShape, week: countShape, month: countShape, year: countShape }, KEEP),
  ranked: flagShape,
  history: flagShape,
  unit: textShape,
  ...describedShape,
};

export const flagOptionsShape = { unlock: tableShape, history: flagShape, ...describedShape };
export const countersShape = { counters: namesShape, ...describedShape };
export const flagsShape = {
  flags: openNamesShape,
  presets: tableShape,
  exclusive: tableShape,
  history: flagShape,
  ...describedShape,
};
export const matrixShape = { activities: openNamesShape, properties: namesShape, ...describedShape };
export const schemaShape = { $schema: textShape, version: wholeShape(0), timeZone: textShape, records: tableShape };
