import type { Chunks } from '../io/destination.js';
import { badFile } from '../io/faults.js';
import type { SourceFile } from '../io/source.js';
import { optionName } from '../options/option-names.js';
import type { TableFormat } from '../options/types.js';
import type { ExportSheet } from '../table/export-sheet.js';
import type { ReadContext, Table } from '../table/table.js';
import { openText, readStart } from '../text/encoding.js';
import { writeCsv } from './csv/write.js';
import { writeJson, writeJsonLines } from './json/write.js';

const SIGNATURES = { zip: 'PK\x03\x04', sqlite: 'SQLite format 3\0' };
const UNREAD: readonly (readonly [signature: string, fault: string])[] = [
  ['\xd0\xcf\x11\xe0', 'it is an old .xls workbook, or one with a password. Save it as plain .xlsx or .csv.'],
  ['\x1f\x8b', 'it is compressed with gzip. Unpack it first, or pipe it in through gunzip.'],
  ['%PDF-', 'it is a PDF. Save its table as .csv or .xlsx.'],
  ['PAR1', 'it is a Parquet file. Save its table as .csv.'],
];
const SNIFFED_LENGTH = 4096;
// A header may start with a bracket too, as in "[id],[xp]", so what follows it must be JSON as well.
const JSON_START = /^(?:\{\s*(?:["}/]|$)|\[\s*(?:[[\]{"/\d-]|null|$))/;
const PREAMBLE = /^(?:\s|```\w*|\/\/.*|\/\*[^]*?\*\/)*/;
// eslint-disable-next-line no-control-regex -- control characters are what it looks for
const BINARY = /[\0-\x08\x0e-\x19]/g;

/** Knows a file by its content, and loads only the parser that it needs. */
export async function openTable(source: SourceFile, context: ReadContext): Promise<Table> {
  const head = (await source.head()).toString('latin1', 0, 16);
  if (head.startsWith(SIGNATURES.zip)) return (await import('./xlsx/read.js')).openXlsx(source, context);
  if (head.startsWith(SIGNATURES.sqlite)) return (await import('./sqlite/read.js')).openSqlite(source, context);
  const [, fault] = UNREAD.find(([signature]) => head.startsWith(signature)) ?? [];
  if (fault !== undefined) throw badFile(source.name, fault);

  const file = await openText(source, context.options.encoding);
  const start = (await readStart(file, SNIFFED_LENGTH)).slice(0, SNIFFED_LENGTH);
  if ((start.match(BINARY)?.length ?? 0) > Math.max(2, start.length / 16))
    throw badFile(source.name, 'it is not text, an xlsx workbook or a SQLite file.');
  if (file.isGuessed)
    context.note(
      `The file is not Unicode, so it was read as Windows-1252. ${optionName(context.options, 'encoding')} names another.`,
    );
  const content = start.replace(PREAMBLE, '');
  if (/^<(\?xml|statbook|!doctype|html)/i.test(content))
    throw badFile(source.name, 'it is XML or HTML, not a table. If it is the save of a book, use "load".');
  const isJson = JSON_START.test(content) || (/^[[{]/.test(content) && source.extension.includes('json'));
  return isJson
    ? (await import('./json/read.js')).openJson(file, context)
    : (await import('./csv/read.js')).openCsv(file, context);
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
