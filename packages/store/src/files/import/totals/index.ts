import type { TempDir } from '../../io/temp-dir.js';
import type { Row, Table } from '../../table/table.js';
import { copyString } from '../../text/size.js';
import { findBlockTotals, isBlockCandidate } from './block-totals.js';
import { FoundTotals } from './found-totals.js';
import { ownerOf } from './own-rows.js';
import { findSubjectTotals } from './subject-totals.js';
import { Survey, type TotalsContext } from './survey.js';

export type { FoundTotals, Survey };

/** A subject's own totals come first, since those of a block do not count them. */
export async function findTotals(survey: Survey, tempDir: TempDir): Promise<FoundTotals> {
  const found = new FoundTotals();
  const ids = new Set<string | undefined>();
  let hasBlocks = false;
  for await (const rows of survey.rows()) {
    for (const row of rows) {
      if (row.caption === undefined || !survey.isJudged(row.row)) continue;
      hasBlocks ||= row.row.isLeftOut !== true && isBlockCandidate(row);
      const owner = ownerOf(row);
      if (row.caption.owner !== undefined || (row.caption.place !== 'name' && owner !== ''))
        ids.add(owner && copyString(owner));
    }
  }
  if (ids.size > 0) await findSubjectTotals(survey, ids, found, tempDir);
  if (hasBlocks) await findBlockTotals(survey, found);
  return found;
}

/**
 * The table with its rows of totals and means marked. Most files have no row that is named like one, and are read once.
 *
 * @param find Is called at the first row that is.
 */
export function withTotals(
  table: Table,
  context: TotalsContext,
  find: (survey: Survey) => Promise<FoundTotals>,
): Table {
  if (context.options.keepTotals === true) return table;
  const survey = new Survey(table, context);
  let found: FoundTotals | undefined;
  const hasCaption = (row: Row): boolean => survey.isJudged(row) && survey.captionOf(row) !== undefined;
  async function* rows(): AsyncGenerator<readonly Row[]> {
    let start = 0;
    for await (const batch of table.rows()) {
      if (found === undefined && batch.some(hasCaption)) found = await find(survey);
      yield found?.size
        ? batch.map((row, index) => (found?.has(start + index) ? { ...row, isLeftOut: true } : row))
        : batch;
      start += batch.length;
    }
  }
  return { ...table, rows };
}
