import { listNames, show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import type { SourceFile } from '../../io/source.js';
import { optionName } from '../../options/option-names.js';
import { type GridRow, gridRows } from '../../table/grid.js';
import { findHeader, type Header, ROWS_SEARCHED } from '../../table/header.js';
import { matchesName, type ReadContext, type Table } from '../../table/table.js';
import { Archive } from './archive.js';
import { readSheet } from './sheet.js';
import { readWorkbook, type Sheet, type Workbook } from './workbook.js';

async function headerOf(workbook: Workbook, sheet: Sheet, context: ReadContext): Promise<Header | undefined> {
  const start: GridRow[] = [];
  for await (const rows of readSheet(workbook, sheet)) if (start.push(...rows) >= ROWS_SEARCHED) break;
  return findHeader(start, context);
}

function sheetsToTry({ sheets, archive }: Workbook, asked: string | undefined): Sheet[] {
  if (asked === undefined) return sheets.filter(({ isHidden }) => !isHidden);
  const sheet =
    sheets.find(({ name }) => name === asked) ??
    sheets.find(({ name }) => matchesName(name, asked)) ??
    sheets[Number(asked) - 1];
  if (sheet !== undefined) return [sheet];
  throw badFile(
    archive.source.name,
    `it has no sheet ${show(asked)}, only ${listNames(sheets.map(({ name }) => name))}.`,
  );
}

/** The sheet that was asked for, or else the only one with an id column. */
export async function openXlsx(source: SourceFile, context: ReadContext): Promise<Table> {
  const workbook = await readWorkbook(await Archive.open(source));
  const filled: { sheet: Sheet; header: Header }[] = [];
  for (const sheet of sheetsToTry(workbook, context.options.sheet)) {
    const header = await headerOf(workbook, sheet, context);
    if (header !== undefined) filled.push({ sheet, header });
  }
  const withId = filled.filter(({ header }) => header.hasId);
  const candidates = withId.length > 0 ? withId : filled;
  const [chosen, second] = candidates;
  if (chosen === undefined) throw badFile(source.name, 'it is empty.');
  if (second !== undefined)
    throw badFile(
      source.name,
      `it has the sheets ${listNames(candidates.map(({ sheet }) => sheet.name))}. Choose one with ${optionName(context.options, 'sheet')}.`,
    );
  const { sheet, header } = chosen;
  if (filled.length > 1) context.note(`Read the sheet ${show(sheet.name)}, the only one with an id column.`);
  const rows = (): AsyncIterable<GridRow[]> => readSheet(workbook, sheet);
  return { source, unit: 'row', header: header.columns, rows: () => gridRows(rows, header, false, context) };
}
