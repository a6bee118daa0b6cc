import type { Value } from '@statbook/core';
import { selectCell } from '@statbook/core/internal/model';
import type { Book, Records, TopOptions } from '@statbook/store';
import { report } from '@statbook/store/internal';
import type { PageBoardRow } from '../protocol/messages.js';

interface BoardQuery extends TopOptions<TopOptions['where'], string> {
  readonly type: string;
  readonly path: string;
  /** The subject to put in the middle. */
  readonly id?: string | undefined;
}

/** Which of some subjects have written a number. A board holds only those. */
async function writersOf(records: Records, path: string, among: readonly string[]): Promise<Set<string>> {
  return new Set((await records.top(path, { among, limit: among.length })).map(({ id }) => id));
}

/** Rows of `top` or `around`. `with` reads an unwritten number as 0, which would pass for a best time, so here it is null. */
export async function readBoard(book: Book, { type, path, id, ...given }: BoardQuery): Promise<PageBoardRow[]> {
  const records = book.records(type);
  const options = { ...given, with: given.with ?? [] };
  const rows = await (id === undefined ? records.top(path, options) : records.around(id, path, options));
  const ids = rows.map((row) => row.id);
  const view = await report(book, type, (scope) => Promise.resolve(scope.view));
  const writers = await Promise.all(
    options.with.map(async (column) => {
      const { cell } = selectCell(view, column);
      // Everyone has a level, and a flag is set or is not.
      return cell.isFlag || cell.field.levels ? undefined : writersOf(records, column, ids);
    }),
  );
  return rows.map(({ values, ...row }) => ({
    ...row,
    values: Object.fromEntries(
      options.with.map((column, at) => [column, writers[at]?.has(row.id) === false ? null : (values[column] as Value)]),
    ),
  }));
}
