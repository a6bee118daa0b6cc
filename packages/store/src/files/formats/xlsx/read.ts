import { badFile } from '../../io/faults.js';
import type { SourceFile } from '../../io/source-file.js';
import { optionName } from '../../options/option-names.js';
import { chooseGrid, findAsked } from '../../table/choose-grid.js';
import { gridTable } from '../../table/grid.js';
import { findHeader, type GridRow, type Header, ROWS_SEARCHED } from '../../table/header.js';
import type { ReadContext, Table } from '../../table/table.js';
import { Archive } from './archive.js';
import { readUnmerged } from './merged-cells.js';
import { readSheet } from './sheet.js';
import { readWorkbook, type Sheet, type Workbook } from './workbook.js';

type FilledSheet = Sheet & { readonly header: Header };

const hasId = ({ header }: FilledSheet): boolean => header.hasId;

async function headerOf(workbook: Workbook, sheet: Sheet, context: ReadContext): Promise<Header | undefined> {
  const start: GridRow[] = [];
  for await (const rows of readSheet(workbook, sheet)) if (start.push(...rows) >= ROWS_SEARCHED) break;
  return findHeader(start, context);
}

/** Those of the sheets that are not empty. */
async function withHeaders(workbook: Workbook, sheets: readonly Sheet[], context: ReadContext): Promise<FilledSheet[]> {
  const filled: FilledSheet[] = [];
  for (const sheet of sheets) {
    const header = await headerOf(workbook, sheet, context);
    if (header !== undefined) filled.push({ ...sheet, header });
  }
  return filled;
}

/** The sheet that was asked for, or else the only one with an id column. */
export async function openXlsx(source: SourceFile, context: ReadContext): Promise<Table> {
  const workbook = await readWorkbook(await Archive.open(source));
  const [{ sheets }, asked] = [workbook, context.options.sheet];
  const tried =
    asked === undefined ? sheets.filter(({ isHidden }) => !isHidden) : [findAsked(source.name, 'sheet', sheets, asked)];
  const filled = await withHeaders(workbook, tried, context);
  if (asked === undefined && context.needsId && !filled.some(hasId)) {
    const hidden = await withHeaders(
      workbook,
      sheets.filter(({ isHidden }) => isHidden),
      context,
    );
    const name = hidden.find(hasId)?.name;
    if (name !== undefined)
      throw badFile(
        source.name,
        `only a hidden sheet has the id column. Read it with ${optionName(context.options, 'sheet', name)}.`,
      );
  }
  const sheet = chooseGrid(source.name, 'sheet', filled, context);
  return { source, ...gridTable(() => readUnmerged(workbook, sheet, context), sheet.header, 'sheet', context) };
}
