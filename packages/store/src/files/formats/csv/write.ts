import { type ExportSheet, unquoted } from '../../table/export-sheet.js';
import { guard } from '../../table/formula-guard.js';

/** Text is quoted if it holds any of the usual separators, since a spreadsheet may split on another than ours. */
function csvText(text: string): string {
  const guarded = guard(text);
  return /[",;|\t\r\n]|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export async function* writeCsv({ paths, rows }: ExportSheet, delimiter: string): AsyncGenerator<string> {
  const line = (cells: readonly string[]): string => `${cells.join(delimiter)}\n`;
  yield line(['id', 'label', ...paths].map(csvText));
  for await (const batch of rows) {
    const lines = batch.map(({ id, label = '', values }) => {
      const texts = new Map(values);
      return line([csvText(id), csvText(label), ...paths.map((path) => unquoted(texts.get(path) ?? ''))]);
    });
    yield lines.join('');
  }
}
