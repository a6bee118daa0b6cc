import type { Chunks } from '../io/destination.js';

import type { SourceFile } from '../io/source-file.js';
import { optionName } from '../options/option-names.js';
import type { TableFormat } from '../options/types.js';
import type { ExportSheet } from '../table/export-sheet.js';
import type { ReadContext, Table } from '../table/table.js';
import { openText, readStart } from '../text/encoding.js';
import { writeCsv } from './csv/write.js';
import { binaryFormatOf, textFormatOf } from './detect.js';
import { writeJson, writeJsonLines } from './json/write.js';

const SNIFFED_LENGTH = 4096;

/** Loads only the parser that the file needs. */
export async function openTable(source: SourceFile, context: ReadContext): Promise<Table> {
  const binary = await binaryFormatOf(source);
  if (binary === 'xlsx') return (await import('./xlsx/read.js')).openXlsx(source, context);
  if (binary === 'sqlite') return (await import('./sqlite/read.js')).openSqlite(source, context);

  const file = await openText(source, context.options.encoding);
  const format = textFormatOf(source, (await readStart(file, SNIFFED_LENGTH)).slice(0, SNIFFED_LENGTH));
  if (file.isGuessed)
    context.note(
      `The file is not Unicode, so it was read as Windows-1252. ${optionName(context.options, 'encoding')} names another.`,
    );
  if (format === 'html') return (await import('./html/read.js')).openHtml(file, context);
  if (format === 'json') return (await import('./json/read.js')).openJson(file, context);
  return (await import('./csv/read.js')).openCsv(file, context);
}

export const WRITERS: Readonly<Record<TableFormat, (sheet: ExportSheet) => Chunks>> = {
  csv: (sheet) => writeCsv(sheet, ','),
  tsv: (sheet) => writeCsv(sheet, '\t'),
  json: writeJson,
  jsonl: writeJsonLines,
  async *xlsx(sheet) {
    yield* (await import('./xlsx/write.js')).writeXlsx(sheet);
  },
};
