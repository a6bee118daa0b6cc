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
    return this.values[this.keys.indexOf(key)];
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

/** The value that `JSON.parse` would give. */
export function toPlain(value: Json): unknown {
  if (value instanceof Numeral) return Number(value.text);
  if (Array.isArray(value)) return value.map(toPlain);
  if (value instanceof JsonObject)
    return Object.fromEntries(value.entries().map(([key, held]) => [key, toPlain(held)]));
  return value;
}
