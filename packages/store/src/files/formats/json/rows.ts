import { show } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import { type FileCell, showCell } from '../../table/cell.js';
import type { ReadContext, Row } from '../../table/table.js';
import { isScalar, type Json, JsonObject } from '../../text/json-value.js';
import { type KeyParts, KeyPattern } from './key-pattern.js';

type Place = Pick<Row, 'line' | 'key' | 'item' | 'id' | 'activity'>;

function flatten(name: string, value: Json, columns: string[], cells: FileCell[]): void {
  if (isScalar(value) || (Array.isArray(value) && value.every(isScalar))) {
    columns.push(name);
    cells.push(value);
    return;
  }
  const values = value instanceof JsonObject ? value.values : value;
  values.forEach((member, index) => {
    const key = value instanceof JsonObject ? (value.keys[index] ?? '').trim() : String(index);
    flatten(name === '' ? key : `${name}.${key}`, member, columns, cells);
  });
}

/** Makes rows of JSON values, from a JSON file or from a key-value store. */
export class JsonRows {
  readonly pattern: KeyPattern | undefined;
  readonly #context: ReadContext;
  readonly #scalarName: string;
  #columns: readonly string[] = [];
  #hasMisfit = false;

  /** @param scalarName The column of a value that stands alone under its key. */
  constructor(context: ReadContext, scalarName = 'value') {
    const { keyPattern } = context.options;
    this.pattern = keyPattern === undefined ? undefined : new KeyPattern(keyPattern);
    this.#context = context;
    this.#scalarName = scalarName;
  }

  /** A row that holds its own id. */
  ofObject(value: Json, place: Place): Row {
    if (value instanceof JsonObject) return this.#row('', value, place);
    return this.faulty(
      place,
      `A row is an object, like { "id": "p1", "xp": 5 }, got ${isScalar(value) ? showCell(value) : 'a list'}.`,
    );
  }

  /** The rows under one key. */
  ofEntry(key: string, value: Json, line: number, depth = 1): Row[] {
    const { pattern } = this;
    if (pattern === undefined) return this.#rowsOf({ id: key }, value, { line, key });
    const [parts, second] = pattern.split(key, (name) => this.#context.isKnown(name));
    if (parts !== undefined && second === undefined) return this.#rowsOf(parts, value, { line, key });
    if (parts !== undefined) return this.#unsettled(parts, second, value, { line, key });
    if (depth < pattern.depth && value instanceof JsonObject)
      return value.entries().flatMap(([inner, member]) => this.ofEntry(`${key}.${inner}`, member, line, depth + 1));
    if (!this.#hasMisfit)
      this.#context.note(`Left out the keys that do not fit ${show(pattern.text)}, such as ${show(key)}.`);
    this.#hasMisfit = true;
    return [];
  }

  faulty(place: Place, fault: string): Row {
    return { ...place, columns: [], cells: [], fault };
  }

  /** Which way a key splits does not matter if none of its fields is wanted. */
  #unsettled(parts: KeyParts, second: KeyParts | undefined, value: Json, place: Place): Row[] {
    const { field } = parts;
    if (field !== undefined && !this.#context.wantsAll && !this.#context.isKnown(field) && isScalar(value))
      return [this.#row(field, value, place)];
    const readings = [parts, second].map((reading) => JSON.stringify(reading)).join(' or as ');
    const option = optionName(this.#context.options, 'keyPattern');
    return [this.faulty(place, `The key splits as ${readings}. Give a ${option} that spells out more of it.`)];
  }

  #rowsOf({ id, field, activity }: KeyParts, value: Json, { line, key }: Place): Row[] {
    const place = { line, key, id, activity };
    if (field !== undefined) return [this.#row(field, value, place)];
    if (value instanceof JsonObject) return [this.#row('', value, place)];
    if (isScalar(value) || value.every(isScalar)) return [this.#row(this.#scalarName, value, place)];
    return value.map((member) => this.ofObject(member, place));
  }

  #row(name: string, value: Json, { line, key, item, id, activity }: Place): Row {
    const [columns, cells]: [string[], FileCell[]] = [[], []];
    flatten(name, value, columns, cells);
    const before = this.#columns;
    if (columns.length !== before.length || columns.some((column, index) => column !== before[index]))
      this.#columns = columns;
    return { line, key, item, id, activity, columns: this.#columns, cells };
  }
}
