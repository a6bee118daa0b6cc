import type { RecordType } from '@statbook/core/internal/model';
import type { BoardRowWith } from '@statbook/store';
import type { Screen } from '../output/screen.js';
import { type FittedTable, wideTable } from '../output/wide-table.js';
import { pathColumns } from './path-columns.js';

/** A row of a board or of a list. */
export type SubjectRow = Pick<BoardRowWith, 'id'> & Partial<BoardRowWith>;

export interface SubjectsOptions {
  /** The path of the board, if the rows are of one. */
  readonly ranked?: string;
  /** The paths that each row has in its `values`. */
  readonly paths: readonly string[];
  /** The id of a row to stand out. */
  readonly highlight?: string | undefined;
}

/** A line for each subject: its rank on a board, its id, its values and its label. */
export function subjectsView(
  screen: Screen,
  recordType: RecordType,
  rows: readonly SubjectRow[],
  { ranked, paths, highlight }: SubjectsOptions,
): FittedTable {
  const ids = rows.map(({ id }) => id);
  const columns = [
    ...(ranked === undefined
      ? []
      : pathColumns(
          screen,
          recordType,
          ranked,
          rows.map(({ value }) => value),
        )),
    ...paths.flatMap((path) =>
      pathColumns(
        screen,
        recordType,
        path,
        rows.map(({ values }) => values?.[path]),
      ),
    ),
  ];
  return wideTable(screen, {
    keys: [
      ...(ranked === undefined ? [] : [{ title: 'rank', cells: rows.map(({ rank }) => rank) }]),
      { title: 'id', cells: ids },
    ],
    // A person needs each value once, while a script counts on the place of each path that it gave.
    columns: screen.isTerminal ? [...new Map(columns.map((column) => [column.title, column])).values()] : columns,
    label: { title: 'label', isProse: true, cells: rows.map(({ label }) => label) },
    highlight: highlight === undefined ? undefined : ids.indexOf(highlight),
  });
}
