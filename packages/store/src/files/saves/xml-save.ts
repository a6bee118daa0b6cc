import { isObject, show } from '@statbook/core/internal/validation';
import { badFile } from '../io/faults.js';
import { readText, type TextFile } from '../text/encoding.js';
import { type Json, JsonObject, Numeral } from '../text/json-value.js';
import { type Attributes, readXml, type XmlListener } from '../text/xml.js';
import { escapeXml, restoreControls } from '../text/xml-escapes.js';
import { SAVE_VERSIONS, type SavedSubject, type SavedValue, type SaveFile, type SavePart } from './save-file.js';

// The schema is JSON data, so it is written in the elements that XPath's json-to-xml uses: map, array, string and so on.

function dataLines(value: unknown, indent: string, key?: string, name?: string): string {
  const members = Array.isArray(value)
    ? value.map((item: unknown) => [undefined, item] as const)
    : isObject(value)
      ? Object.entries(value)
      : undefined;
  const element = name ?? (members === undefined ? typeof value : Array.isArray(value) ? 'array' : 'map');
  const start = `${indent}<${element}${key === undefined ? '' : ` key="${escapeXml(key)}"`}`;
  if (members === undefined) return `${start}>${escapeXml(String(value))}</${element}>\n`;
  if (members.length === 0) return `${start}/>\n`;
  return `${start}>\n${members.map(([inner, member]) => dataLines(member, `${indent}  `, inner)).join('')}${indent}</${element}>\n`;
}

function subjectLines({ type, id, label, values, derived }: SavedSubject): string {
  const lines = (element: string, all: readonly SavedValue[]): string =>
    all
      .map(
        ({ path, text, reached }) =>
          `      <${element} path="${escapeXml(path)}" reached="${reached}">${text}</${element}>\n`,
      )
      .join('');
  const start = `    <subject type="${escapeXml(type)}" id="${escapeXml(id)}"${label === null ? '' : ` label="${escapeXml(label)}"`}`;
  const body = lines('value', values) + lines('derived', derived);
  return body === '' ? `${start}/>\n` : `${start}>\n${body}    </subject>\n`;
}

export async function* writeXmlSave({ version, schema, retired, renamed, subjects }: SaveFile): AsyncGenerator<string> {
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<statbook version="${version}">\n${dataLines(schema, '  ', undefined, 'schema')}`;
  if (retired.length > 0) yield dataLines(retired, '  ', undefined, 'retired');
  if (renamed.length > 0) yield dataLines(renamed, '  ', undefined, 'renamed');
  yield '  <subjects>\n';
  for await (const page of subjects) yield page.map(subjectLines).join('');
  yield '  </subjects>\n</statbook>\n';
}

const DATA = ['map', 'array', 'string', 'number', 'boolean'];
const CHILDREN = new Map(
  Object.entries({
    '': ['statbook'],
    statbook: ['schema', 'retired', 'renamed', 'subjects'],
    subjects: ['subject'],
    subject: ['value', 'derived'],
    schema: DATA,
    retired: DATA,
    renamed: DATA,
    map: DATA,
    array: DATA,
  }),
);
const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

function literalOf(given = ''): Json {
  const text = given.trim();
  return text === 'true' || text === 'false' ? text === 'true' : NUMBER.test(text) ? new Numeral(text) : text;
}

interface Element {
  readonly name: string;
  readonly attributes: Attributes;
  readonly line: number;
  readonly members: JsonObject;
}

/** Turns the elements into the parts that the JSON form has. */
class SaveListener implements XmlListener {
  readonly parts: SavePart[] = [];
  readonly #file: string;
  readonly #open: Element[] = [];
  #subject = { values: new JsonObject(), derived: new JsonObject(), reached: new JsonObject() };
  /** A later version may hold any elements, and is refused for its version instead. */
  #isKnownVersion = true;

  constructor(file: string) {
    this.#file = file;
  }

  open(name: string, attributes: Attributes, line: number): void {
    const parent = this.#open.at(-1)?.name ?? '';
    if (this.#isKnownVersion && !CHILDREN.get(parent)?.includes(name))
      throw badFile(
        this.#file,
        parent === ''
          ? `it is not a Statbook save: its root is ${show(name)}.`
          : `line ${line} has a <${name}>, which does not belong in <${parent}>.`,
      );
    this.#open.push({ name, attributes, line, members: new JsonObject() });
    if (name === 'subjects') this.parts.push({ key: name, value: undefined, line });
    if (parent !== '') return;
    this.#isKnownVersion = SAVE_VERSIONS.some((version) => attributes['version'] === String(version));
    this.parts.push(
      { key: 'format', value: name, line },
      { key: 'version', value: literalOf(attributes['version']), line },
    );
  }

  close(name: string, text: string): void {
    const { attributes, line, members } = this.#open.pop() as Element;
    const attribute = (key: string): string => restoreControls(attributes[key] ?? '');
    if (name === 'value' || name === 'derived') {
      const path = attribute('path');
      this.#subject[name === 'value' ? 'values' : name].add(path, literalOf(text));
      if (attributes['reached'] !== undefined) this.#subject.reached.add(path, literalOf(attributes['reached']));
    } else if (name === 'subject') {
      for (const key of Object.keys(attributes)) members.add(key, attribute(key));
      for (const [key, value] of Object.entries(this.#subject)) members.add(key, value);
      this.parts.push({ key: 'subjects', value: members, line });
      this.#subject = { values: new JsonObject(), derived: new JsonObject(), reached: new JsonObject() };
    } else if (name === 'schema' || name === 'retired' || name === 'renamed') {
      this.parts.push({ key: name, value: name === 'schema' ? members : members.values, line });
    } else if (DATA.includes(name)) {
      const scalar = name === 'string' ? restoreControls(text) : literalOf(text);
      const value = name === 'map' ? members : name === 'array' ? members.values : scalar;
      this.#open.at(-1)?.members.add(attribute('key'), value);
    }
  }
}

export function readXmlSave(file: TextFile): AsyncGenerator<SavePart[]> {
  const listener = new SaveListener(file.source.name);
  return readXml(file.source.name, readText(file), listener, listener.parts);
}
