import { show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import { type FileCell, showCell } from '../../table/cell.js';
import type { ReadContext, Row } from '../../table/table.js';
import { isScalar, type Json, JsonObject } from '../../text/json-value.js';
import { CompoundKeys } from './compound-keys.js';
import { checkDepths } from './key-check.js';
import { type KeyParts, KeyPattern, refuseOrNotePattern } from './key-pattern.js';
import { StrayKeys } from './stray-keys.js';
import { unwrapKeyv, unwrapMongo } from './wrappers.js';

type Place = Pick<Row, 'line' | 'key' | 'item' | 'id' | 'activity'>;

const HOLDS_ID = /\d{9}/;
const ENTRY = /^(?:id|ID|key),(?:value|data)$/;

/** Makes rows of JSON values, from a JSON file or from a key-value store. */
export class JsonRows {
  readonly pattern: KeyPattern | undefined;
  readonly #context: ReadContext;
  readonly #scalarName: string;
  readonly #file: string;
  readonly #compoundKeys = new CompoundKeys();
  readonly #strayKeys: StrayKeys;
  #columns: readonly string[] = [];
  #hasPlainRows = false;
  readonly #misfits = { count: 0, first: '' };

  /** @param scalarName The column of a value that stands alone under its key. */
  constructor(file: string, context: ReadContext, scalarName = 'value') {
    const { keyPattern } = context.options;
    this.pattern = keyPattern === undefined ? undefined : new KeyPattern(keyPattern);
    this.#file = file;
    this.#context = context;
    this.#scalarName = scalarName;
    this.#strayKeys = new StrayKeys(context);
  }

  /** An item of a list: a row, or a key with its value, as quick.db's `all()` gives them. */
  ofItem(value: Json, place: Place): Row | Row[] {
    const isEntry = value instanceof JsonObject && value.keys.length === 2 && ENTRY.test(value.keys.join());
    const [key, held = null] = isEntry ? value.values : [];
    if (typeof key !== 'string' || this.pattern?.text === '{id}') this.#hasPlainRows = true;
    else if (this.pattern !== undefined) return this.ofEntry(key, held, place.line);
    else if (this.#context.wantsAll) this.#compoundKeys.add(key);
    return this.#isHeader(value, place) ? [] : this.#ofObject(value, place);
  }

  /** A row that holds its own id. */
  #ofObject(value: Json, place: Place): Row {
    const { options } = this.#context;
    if (options.columns !== undefined) {
      if (Array.isArray(value)) return this.#ofList(value, options.columns, place);
      throw badFile(this.#file, `its rows are not lists, so ${optionName(options, 'columns')} has nothing to name.`);
    }
    if (value instanceof JsonObject) return this.#row('', value, place);
    const got = isScalar(value)
      ? `${showCell(value)}.`
      : `a list. Name its values with ${optionName(options, 'columns')}.`;
    return this.faulty(place, `A row is an object, like { "id": "p1", "xp": 5 }, got ${got}`);
  }

  /** The rows under one key. */
  ofEntry(key: string, stored: Json, line: number, depth = 1): Row[] {
    const { pattern } = this;
    const value = unwrapMongo(depth === 1 ? unwrapKeyv(stored, this.#context) : stored, this.#context);
    if (pattern === undefined) {
      this.#checkKey(key, value);
      return this.#rowsOf({ id: key }, value, { line, key });
    }
    const isKnown = (name: string): boolean => this.#context.isKnown(name);
    // Of a key with one id more than the pattern, that id would become part of a new counter's name.
    const isSound = ({ field = '' }: KeyParts): boolean =>
      !this.#context.wantsAll || !HOLDS_ID.test(field) || isKnown(field);
    const [parts, second] = pattern.split(key, isKnown).filter(isSound);
    if (parts !== undefined && second === undefined) return this.#rowsOf(parts, value, { line, key });
    if (parts !== undefined) return this.#unsettled(parts, second, value, { line, key });
    if (depth < pattern.depth && value instanceof JsonObject)
      return value.entries().flatMap(([inner, member]) => this.ofEntry(`${key}.${inner}`, member, line, depth + 1));
    if (this.#misfits.count++ === 0) this.#misfits.first = show(key);
    return [];
  }

  /** To be called after the last row. */
  end(): void {
    const [{ count, first }, pattern] = [this.#misfits, show(this.pattern?.text)];
    if (count === 1) this.#context.note(`Left out the key ${first}, which does not fit ${pattern}.`);
    if (count > 1) this.#context.note(`Left out ${count} keys that do not fit ${pattern}, such as ${first}.`);
    this.#compoundKeys.check(this.#file, this.#context);
    this.#strayKeys.note();
    if (this.#hasPlainRows) refuseOrNotePattern(this.#file, this.#context);
  }

  faulty(place: Place, fault: string): Row {
    return { ...place, columns: [], cells: [], fault };
  }

  #checkKey(key: string, value: Json): void {
    if (this.#context.wantsAll) {
      if (value instanceof JsonObject) checkDepths(this.#file, key, value, this.#context);
      this.#compoundKeys.add(key);
    }
    this.#strayKeys.add(key, value);
  }

  /** Whether the first of some lists holds the names that an option gives. */
  #isHeader(value: Json, { item }: Place): boolean {
    const { columns } = this.#context.options;
    return (
      item === 1 && Array.isArray(value) && columns?.every((name, index) => ['', value[index]].includes(name)) === true
    );
  }

  #ofList(values: readonly Json[], names: readonly string[], place: Place): Row {
    if (values.length > names.length)
      return this.faulty(
        place,
        `It has ${values.length} values, but ${optionName(this.#context.options, 'columns')} names ${names.length}.`,
      );
    const object = new JsonObject();
    names.forEach((name, index) => name.trim() !== '' && object.add(name, values[index] ?? null));
    return this.#row('', object, place);
  }

  #flatten(name: string, given: Json, columns: string[], cells: FileCell[]): void {
    const value = unwrapMongo(given, this.#context);
    if (isScalar(value) || (Array.isArray(value) && value.every(isScalar))) {
      columns.push(name);
      cells.push(value);
      return;
    }
    const values = value instanceof JsonObject ? value.values : value;
    values.forEach((member, index) => {
      const key = value instanceof JsonObject ? (value.keys[index] ?? '').trim() : String(index);
      this.#flatten(name === '' ? key : `${name}.${key}`, member, columns, cells);
    });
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
    return value.map((member) => this.#ofObject(member, place));
  }

  #row(name: string, value: Json, { line, key, item, id, activity }: Place): Row {
    const [columns, cells]: [string[], FileCell[]] = [[], []];
    this.#flatten(name, value, columns, cells);
    const before = this.#columns;
    if (columns.length !== before.length || columns.some((column, index) => column !== before[index]))
      this.#columns = columns;
    return { line, key, item, id, activity, columns: this.#columns, cells };
  }
}
