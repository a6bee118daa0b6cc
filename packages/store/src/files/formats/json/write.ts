import type { ExportRow, ExportSheet } from '../../table/export-sheet.js';

function jsonRowWriter(paths: readonly string[]): (row: ExportRow) => string {
  const keys = new Map(paths.map((path) => [path, `,${JSON.stringify(path)}:`]));
  return ({ id, label = null, values }) => {
    const texts = new Map(values);
    let text = `{"id":${JSON.stringify(id)},"label":${JSON.stringify(label)}`;
    for (const [path, key] of keys) text += key + (texts.get(path) ?? 'null');
    for (const [path, value] of values) if (!keys.has(path)) text += `,${JSON.stringify(path)}:${value}`;
    return `${text}}`;
  };
}

export async function* writeJsonLines({ paths, rows }: ExportSheet): AsyncGenerator<string> {
  const write = jsonRowWriter(paths);
  for await (const batch of rows) yield batch.map((row) => `${write(row)}\n`).join('');
}

export async function* writeJson({ paths, rows }: ExportSheet): AsyncGenerator<string> {
  const write = jsonRowWriter(paths);
  let count = 0;
  yield '[';
  for await (const batch of rows) yield batch.map((row) => `${count++ === 0 ? '' : ','}\n  ${write(row)}`).join('');
  yield count === 0 ? ']\n' : '\n]\n';
}
