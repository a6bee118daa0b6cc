import { compileFilter } from '@statbook/core/internal/filter';
import type { Cell, Group, RecordType } from '@statbook/core/internal/model';
import { compareText } from '@statbook/core/internal/validation';
import type { Book } from '../../api/book.js';
import { dump } from '../../book/operations.js';
import { typeIn, type TypeInBook } from '../../catalog/catalog.js';
import type { Dump } from '../../read/dump.js';
import { conditionToSql } from '../../read/sql/where.js';
import { WRITERS } from '../formats/index.js';
import { chooseFormat, writeDestination } from '../io/destination.js';
import { spool } from '../io/spool.js';
import { TempDir } from '../io/temp-dir.js';
import { checkExportOptions, TABLE_FORMATS } from '../options/check-options.js';
import type { ExportOptions, ExportReport, FileDestination } from '../options/types.js';
import type { ExportRow, ExportSheet } from '../table/export-sheet.js';
import { formatValue } from '../table/units.js';
import { exportedValues } from './exported-values.js';

const PLACES_PER_PAGE = 50_000;

/** The names that subjects have written in each open group. */
type OpenNames = Map<string, Set<string>>;

function cellsOf(group: Group, open: OpenNames): Cell[] {
  const members = group.members?.declared.values() ?? [...(open.get(group.name) ?? [])].sort(compareText);
  return [...members].flatMap((member) => Array.from(group.fields.declared.values(), (field) => field.cell(member)));
}

function columnsOf(view: RecordType, open: OpenNames): Pick<ExportSheet, 'paths' | 'timePaths'> {
  const cells = [...view.groups.declared.values()].flatMap((group) => cellsOf(group, open));
  const pathsOf = (some: readonly Cell[]): string[] => some.flatMap((cell) => view.pathOf(cell) ?? []);
  return { paths: pathsOf(cells), timePaths: new Set(pathsOf(cells.filter(({ field }) => field.isTime))) };
}

function textOf({ field, isFlag }: Cell, units: number): string {
  return field.isTime ? `"${new Date(units).toISOString()}"` : formatValue(units, isFlag, field.scale);
}

async function* readRows(
  snapshot: Dump,
  { view, stored }: TypeInBook,
  options: ExportOptions,
  open: OpenNames,
  report: { rows: number },
): AsyncGenerator<ExportRow[]> {
  const { where, signal, onProgress } = options;
  const clock = view.calendar.clockAt(snapshot.nowMs);
  const test = where && conditionToSql(compileFilter(view, where), stored, clock);
  const total = onProgress && !test ? await snapshot.count(stored.id) : undefined;
  const groupNames = new Map(
    [...view.groups.declared.values()].flatMap(({ name, fields }) =>
      Array.from(fields.declared.values(), (field) => [field, name] as const),
    ),
  );
  const valuesOf = exportedValues(stored, clock);
  for await (const subjects of snapshot.subjects(stored.id, test)) {
    signal?.throwIfAborted();
    yield subjects.map(({ id, label, cells }) => {
      const values: [string, string][] = [];
      for (const [cell, units] of valuesOf(cells)) {
        const path = view.pathOf(cell);
        if (path === undefined) continue;
        values.push([path, textOf(cell, units)]);
        const group = cell.field.members === undefined ? groupNames.get(cell.field) : undefined;
        if (group !== undefined) open.set(group, (open.get(group) ?? new Set<string>()).add(cell.member));
      }
      return { id, label: label ?? undefined, values };
    });
    report.rows += subjects.length;
    onProgress?.({ stage: 'writing', count: report.rows, fraction: total && report.rows / total });
  }
}

/** A row has a place for every column, however few values its subject holds. */
async function* fitPages(pages: AsyncIterable<ExportRow[]>, columns: number): AsyncGenerator<ExportRow[]> {
  const size = Math.ceil(PLACES_PER_PAGE / (columns + 1));
  for await (const rows of pages)
    for (let start = 0; start < rows.length; start += size) yield rows.slice(start, start + size);
}

/**
 * Writes the records of one type as a table: a row for each subject, with its id, label and all-time values.
 * It shows one moment of the book, and `importTable` reads it back.
 *
 * @example
 * await exportTable(book, 'player', 'veterans.xlsx', { where: { all: ['badges.veteran'] } });
 */
export async function exportTable(
  book: Book,
  type: string,
  destination: FileDestination,
  options: ExportOptions = {},
): Promise<ExportReport> {
  const checked = checkExportOptions(options);
  const format = chooseFormat(destination, TABLE_FORMATS, checked);
  const report = { rows: 0 };
  await writeDestination(destination, checked.signal, (write) =>
    dump(book, (snapshot) =>
      TempDir.use(async (tempDir) => {
        const inBook = typeIn(snapshot.catalog, type);
        const open: OpenNames = new Map();
        let rows = readRows(snapshot, inBook, checked, open, report);
        // A header must name every column, and those of an open group are known only once all rows have been seen.
        const hasOpenGroup = [...inBook.view.groups.declared.values()].some(({ members }) => members === undefined);
        if (hasOpenGroup && !format.startsWith('json')) rows = await spool(tempDir, rows);
        const sheet = { name: type, calendar: inBook.view.calendar, ...columnsOf(inBook.view, open) };
        await write(WRITERS[format]({ ...sheet, rows: fitPages(rows, sheet.paths.length) }));
      }),
    ),
  );
  return report;
}
