import { textOf } from '../../table/cell.js';
import { parseJson } from '../../text/json.js';
import { isScalar, type Json, JsonObject, Numeral } from '../../text/json-value.js';

// How quick.db and enmap write a value into their SQLite tables. None of it is ever evaluated.

export function readQuickDbValue(name: string, text: string): Json {
  const value = parseJson(name, text);
  // Up to version 7, quick.db turned an object into JSON twice.
  if (typeof value !== 'string' || !/^[{[]/.test(value)) return value;
  try {
    return parseJson(name, value);
  } catch {
    return value;
  }
}

function fromPairs(pairs: Json | undefined, revive: (value: Json) => Json): JsonObject {
  const object = new JsonObject();
  for (const pair of Array.isArray(pairs) ? pairs : []) {
    const [key = null, value = null] = Array.isArray(pair) ? pair : [];
    if (isScalar(key)) object.add(textOf(key), revive(value));
  }
  return object;
}

/** The kinds of value that enmap 6 tags, as in `{ "t": 2, "v": 5 }`. The rest are text, numbers and truth values. */
const TAGS = { object: '0', array: '4', bigint: '8', regExp: '9', map: '10', set: '11' };

function isTagged(value: Json): value is JsonObject {
  return value instanceof JsonObject && value.get('t') instanceof Numeral && /^t(,v)?$/.test(value.keys.join());
}

function untag(tagged: Json): Json {
  if (!isTagged(tagged)) return tagged;
  const [tag, value = null] = [(tagged.get('t') as Numeral).text, tagged.get('v')];
  if (tag === TAGS.object && value instanceof JsonObject) return fromPairs(value.entries(), untag);
  if (tag === TAGS.map) return fromPairs(value, untag);
  if ((tag === TAGS.array || tag === TAGS.set) && Array.isArray(value)) return value.map(untag);
  return tag === TAGS.regExp ? null : value;
}

// Enmap 5 writes JavaScript. Each call, such as `new Set([1])`, is rewritten as `{ "()Set": [[1]] }`.
const SCRIPT = /"[^"\\]*(?:\\.[^"\\]*)*"|(?:new )?(Date|Map|Set|RegExp|URL|BigInt)\(|\)|undefined|-?Infinity|NaN/g;

function scriptToJson(text: string): string {
  return text.replace(SCRIPT, (token, call?: string) => {
    if (call !== undefined) return `{"()${call}":[`;
    if (token.startsWith('"')) return token;
    return token === ')' ? ']}' : token === 'undefined' ? 'null' : `"${token}"`;
  });
}

function reviveCalls(value: Json): Json {
  if (Array.isArray(value)) return value.map(reviveCalls);
  if (!(value instanceof JsonObject)) return value;
  const [[key, given] = ['', null]] = value.entries();
  if (!key.startsWith('()') || !Array.isArray(given)) return fromPairs(value.entries(), reviveCalls);
  return key === '()Map' ? fromPairs(given[0], reviveCalls) : reviveCalls(given[0] ?? null);
}

export function readEnmapValue(name: string, text: string): Json {
  const value = parseJson(name, scriptToJson(text));
  return isTagged(value) ? untag(value) : reviveCalls(value);
}
