import { show } from '@statbook/core/internal/validation';

/** A number as its file wrote it, so that no digit is lost on the way to an id or an exact value. */
export class Numeral {
  readonly text: string;
  /** Whether the program that wrote it may have lost its last digits. */
  readonly isRounded: boolean;

  constructor(text: string, isRounded = false) {
    this.text = text;
    this.isRounded = isRounded;
  }

  toString(): string {
    return this.text;
  }
}

/** An object as its file wrote it: in order, with repeated keys, and with `__proto__` a key like any other. */
export class JsonObject {
  readonly keys: string[] = [];
  readonly values: Json[] = [];

  add(key: string, value: Json): this {
    this.keys.push(key);
    this.values.push(value);
    return this;
  }

  get(key: string): Json | undefined {
    const index = this.keys.indexOf(key);
    return index < 0 ? undefined : this.values[index];
  }

  repeatedKey(): string | undefined {
    const seen = new Set<string>();
    return this.keys.find((key) => seen.size === seen.add(key).size);
  }

  entries(): [key: string, value: Json][] {
    return this.keys.map((key, index) => [key, this.values[index] ?? null]);
  }
}

export type Scalar = string | Numeral | boolean | null;
export type Json = Scalar | JsonObject | Json[];

export function isScalar(value: Json): value is Scalar {
  return !(value instanceof JsonObject || Array.isArray(value));
}

export interface PlainOptions {
  /** Turns a number's own digits into a value. `place` holds the keys and indexes above it, for this call only. */
  readonly readNumber?: (numeral: string, place: readonly (string | number)[]) => number;
  /** Words the refusal of a key that is given twice. Without it the last one counts. */
  readonly refusal?: (fault: string) => Error;
}

/** The value that `JSON.parse` would give, unless the options are stricter. */
export function toPlain(root: Json, { readNumber = Number, refusal }: PlainOptions = {}): unknown {
  if (typeof root !== 'object' || root === null) return root;
  const place: (string | number)[] = [];
  const convertAt = (value: Json, key: string | number): unknown => {
    place.push(key);
    const plain = convert(value);
    place.pop();
    return plain;
  };
  const convert = (value: Json): unknown => {
    if (value instanceof Numeral) return readNumber(value.text, place);
    if (Array.isArray(value)) return value.map(convertAt);
    return value instanceof JsonObject ? convertObject(value) : value;
  };
  const convertObject = ({ keys, values }: JsonObject): object => {
    const plain: Record<string, unknown> = {};
    keys.forEach((key, index) => {
      if (refusal !== undefined && Object.hasOwn(plain, key))
        throw refusal(`${show(key)} is given twice${place.length > 0 ? ` in ${show(place.join('.'))}` : ''}`);
      const value = convertAt(values[index] ?? null, key);
      // Assigning this one key would set the prototype.
      if (key !== '__proto__') plain[key] = value;
      else Object.defineProperty(plain, key, { value, enumerable: true, writable: true, configurable: true });
    });
    return plain;
  };
  return convert(root);
}
