import { readText, type TextFile } from '../text/encoding.js';
import { readJson } from '../text/json.js';
import type { SavedSubject, SavedValue, SaveFile, SavePart } from './save-file.js';

const indented = (value: unknown): string => JSON.stringify(value, undefined, 2).replaceAll('\n', '\n  ');

const MAX_KEYS_CACHED = 10_000;

/** Subjects mostly share their paths, so each is quoted only once. */
class SubjectLines {
  readonly #keys = new Map<string, string>();

  lineOf({ type, id, label, values, derived }: SavedSubject): string {
    const all = derived.length === 0 ? values : [...values, ...derived];
    const sequence = all[0]?.reached;
    let line = `{"type": ${JSON.stringify(type)}, "id": ${JSON.stringify(id)}`;
    if (label !== null) line += `, "label": ${JSON.stringify(label)}`;
    line += `, "values": ${this.#byPath(values, 'text')}`;
    if (derived.length > 0) line += `, "derived": ${this.#byPath(derived, 'text')}`;
    if (sequence !== undefined)
      line += `, "reached": ${all.every(({ reached }) => reached === sequence) ? sequence : this.#byPath(all, 'reached')}`;
    return `${line}}`;
  }

  #byPath(values: readonly SavedValue[], part: 'text' | 'reached'): string {
    return `{${values.map((value) => this.#keyOf(value.path) + value[part]).join(', ')}}`;
  }

  #keyOf(path: string): string {
    let key = this.#keys.get(path);
    if (key === undefined) {
      if (this.#keys.size >= MAX_KEYS_CACHED) this.#keys.clear();
      this.#keys.set(path, (key = `${JSON.stringify(path)}: `));
    }
    return key;
  }
}

/** One subject a line, so that saves compare well. */
export async function* writeJsonSave({
  version,
  schema,
  retired,
  renamed,
  subjects,
}: SaveFile): AsyncGenerator<string> {
  yield `{\n  "format": "statbook",\n  "version": ${version},\n  "schema": ${indented(schema)},\n`;
  if (retired.length > 0) yield `  "retired": ${indented(retired)},\n`;
  if (renamed.length > 0) yield `  "renamed": ${indented(renamed)},\n`;
  yield '  "subjects": [';
  const lines = new SubjectLines();
  let count = 0;
  for await (const page of subjects)
    yield page.map((subject) => `${count++ === 0 ? '' : ','}\n    ${lines.lineOf(subject)}`).join('');
  yield count === 0 ? ']\n}\n' : '\n  ]\n}\n';
}

export async function* readJsonSave(file: TextFile): AsyncGenerator<SavePart[]> {
  const starts: SavePart[] = [];
  const items = readJson(file.source.name, readText(file), (path, kind) => {
    const isSubjects = path.length === 2 && path[1] === 'subjects' && kind === 'array';
    if (isSubjects) starts.push({ key: 'subjects', value: undefined, line: 0 });
    return isSubjects || path.length === 1;
  });
  for await (const batch of items)
    yield [...batch.map(({ path, value, line }) => ({ key: String(path[1] ?? ''), value, line })), ...starts.splice(0)];
}
