import * as z from 'zod/mini';
import { isPeriodUnit, PERIOD_UNITS, type PeriodUnit } from '../periods/period.js';
import {
  choiceShape,
  flagShape,
  isObject,
  listShape,
  numberShape,
  tableShape,
  textShape,
  wholeShape,
} from '../validation/options.js';

const PAIR = 'a numerator and a denominator, such as ["wins", "played"]';
const UNITS = 'a list of "day", "week", "month" and "year"';
const KEEP = 'a count from 1 for each period, such as { "day": 90 }';

const namesShape = z.custom((names) => Array.isArray(names) || isObject(names), 'a list of names or an object');
const openNamesShape = z.custom(
  (names) => names === 'open' || Array.isArray(names) || isObject(names),
  'a list of names, an object or "open"',
);
// zod's own tuple and object types would add two kilobytes to a browser's bundle, for these two options alone.
const ratioShape = z.custom<readonly [string, string]>((pair) => listShape.safeParse(pair).data?.length === 2, PAIR);
const keepShape = z.custom<Partial<Record<PeriodUnit, number>>>(
  (keep) =>
    isObject(keep) &&
    Object.entries(keep).every(
      ([unit, count]) => isPeriodUnit(unit) && Number.isSafeInteger(count) && Number(count) >= 1,
    ),
  KEEP,
);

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
  ratio: ratioShape,
  periods: z.array(choiceShape(PERIOD_UNITS), UNITS),
  keep: keepShape,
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
