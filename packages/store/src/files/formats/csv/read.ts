import { badFile } from '../../io/faults.js';
import { gridTable } from '../../table/grid.js';
import { findHeader, type GridRow, type Header, ROWS_SEARCHED } from '../../table/header.js';
import type { ReadContext, Table } from '../../table/table.js';
import { readStart, readText, type TextFile } from '../../text/encoding.js';
import { CsvReader } from './parser.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t ]*[\r\n]/i;
const SAMPLE_LENGTH = 64 * 1024;
const MAX_SAMPLE_LENGTH = 16 * 1024 * 1024;

async function* readRows(file: TextFile, delimiter: string, firstLine: number): AsyncGenerator<GridRow[]> {
  const reader = new CsvReader(file.source.name, delimiter);
  const fromFirst = (rows: GridRow[]): GridRow[] =>
    firstLine > 1 ? rows.filter(({ line }) => line >= firstLine) : rows;
  for await (const text of readText(file)) yield fromFirst(reader.write(text));
  yield fromFirst(reader.end());
}

/** Enough of the start to hold the header whole, however wide it is. */
async function readSample(file: TextFile): Promise<string> {
  for (let length = SAMPLE_LENGTH; ; length *= 4) {
    const sample = await readStart(file, length);
    if (sample.length < length || length >= MAX_SAMPLE_LENGTH || /[\r\n]/.test(sample.slice(-length / 2)))
      return sample;
  }
}

/** The delimiter is the one under which the likeliest header appears. */
export async function openCsv(file: TextFile, context: ReadContext): Promise<Table> {
  const { source, warning } = file;
  const sample = await readSample(file);
  const announced = SEPARATOR_LINE.exec(sample)?.[1];
  const named = context.options.delimiter ?? announced;
  let best: { delimiter: string; header: Header } | undefined;
  for (const delimiter of named === undefined ? DELIMITERS : [named]) {
    const rows = new CsvReader(source.name, delimiter).sample(sample, ROWS_SEARCHED);
    const header = findHeader(announced === undefined ? rows : rows.slice(1), context);
    if (header !== undefined && header.score > (best?.header.score ?? 0)) best = { delimiter, header };
  }
  if (best === undefined) throw badFile(source.name, 'it is empty.');
  const { delimiter, header } = best;
  const rows = (): AsyncIterable<GridRow[]> => readRows(file, delimiter, announced === undefined ? 1 : 2);
  return { source, warning, delimiter, ...gridTable(rows, header, 'text', context) };
}
