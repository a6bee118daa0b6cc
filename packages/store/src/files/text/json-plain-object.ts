// A shortcut past the tokenizer, for objects as programs write them. It refuses nothing: it reads, or stands aside.
import { JsonObject, Numeral } from './json-value.js';

const TEXT = String.raw`"([^"\\\0-\x1f]*)"`;
const NUMBER = String.raw`(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?)`;
const MEMBER = new RegExp(String.raw`${TEXT}: ?(?:${NUMBER}|${TEXT}|(true|false)|\{)`, 'y');

/**
 * Reads the members that begin at `start` into `object`, and gives the place of its closing brace. Gives undefined,
 * with `object` half filled, at anything but objects, numbers, true, false and texts with no escape.
 *
 * @param levels How many more objects may open inside it.
 */
export function readPlainObject(text: string, start: number, object: JsonObject, levels: number): number | undefined {
  if (text[start] === '}') return start;
  for (let place = start; ; place += text[place + 1] === ' ' ? 2 : 1) {
    MEMBER.lastIndex = place;
    const match = MEMBER.exec(text);
    if (match === null) return undefined;
    place = MEMBER.lastIndex;
    const [, key = '', number, string, truth] = match;
    if (number !== undefined) object.add(key, new Numeral(number));
    else if (string !== undefined) object.add(key, string);
    else if (truth !== undefined) object.add(key, truth === 'true');
    else {
      const inner = new JsonObject();
      const end = levels > 0 ? readPlainObject(text, place, inner, levels - 1) : undefined;
      if (end === undefined) return undefined;
      object.add(key, inner);
      place = end + 1;
    }
    if (text[place] !== ',') return text[place] === '}' ? place : undefined;
  }
}
