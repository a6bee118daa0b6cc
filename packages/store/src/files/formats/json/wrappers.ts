// Objects that stand for one value. One stays whole if an option names a key of it, as in `xp.$numberLong`.
import type { ReadContext } from '../../table/table.js';
import { type Json, JsonObject, Numeral } from '../../text/json-value.js';

const MONGO_NUMBERS = ['$numberLong', '$numberInt', '$numberDouble', '$numberDecimal'];
const MONGO_WRAPPERS = new Set([...MONGO_NUMBERS, '$oid', '$uuid', '$date', '$symbol']);
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

export const isMongoWrapper = (key: unknown): boolean => MONGO_WRAPPERS.has(key as string);

/** The value inside one of the wrappers of MongoDB's export. Any other value stays as it is. */
export function unwrapMongo(value: Json, context: ReadContext): Json {
  if (!(value instanceof JsonObject) || value.keys.length !== 1) return value;
  const [[key = ''], [inner = null]] = [value.keys, value.values];
  if (!MONGO_WRAPPERS.has(key) || context.isKeyNamed(key)) return value;
  const isNumber = MONGO_NUMBERS.includes(key) && typeof inner === 'string' && NUMBER.test(inner);
  return isNumber ? new Numeral(inner) : unwrapMongo(inner, context);
}

/** The value inside keyv's `{ value, expires }`. From version 5, an entry that never expires has only `value`. */
export function unwrapKeyv(entry: Json, context: ReadContext): Json {
  if (!(entry instanceof JsonObject) || entry.keys.length > 2) return entry;
  const isWrapper = /^(?:value|value,expires|expires,value)$/.test(entry.keys.join());
  if (!isWrapper || entry.keys.some((key) => context.isKeyNamed(key)) || context.isKnown('expires')) return entry;
  return entry.get('value') ?? null;
}
