import { formatOf, formatPath, isExpired } from '@statbook/core/internal/model';
import { compareText } from '@statbook/core/internal/validation';
import type { Book } from '../../api/book.js';
import { dump } from '../../book/operations.js';
import { roleOf } from '../../catalog/cell-role.js';
import { needsFormat2, retiredOf } from '../../catalog/retired.js';
import type { StoredType } from '../../catalog/stored-type.js';
import type { FieldRow } from '../../db/tables.js';
import type { Dump } from '../../read/dump.js';
import type { SubjectCells } from '../../read/sql/subjects.js';
import { chooseFormat, writeDestination } from '../io/destination.js';
import { checkSaveOptions, SAVE_FORMATS } from '../options/check-options.js';
import type { FileDestination, SaveOptions, SaveReport } from '../options/types.js';
import { formatValue } from '../table/units.js';
import type { SavedSubject, SavedValue } from './save-file.js';

const byPath = (a: SavedValue, b: SavedValue): number => (a.path < b.path ? -1 : 1);

/** @param stored Undefined for a type that has left the schema. */
function subjectSaver(
  { catalog, nowMs }: Dump,
  type: string,
  stored: StoredType | undefined,
  report: { values: number },
): (subject: SubjectCells) => SavedSubject {
  const fields = new Map(catalog.fieldRows.map((row) => [row.id, row]));
  const clock = catalog.model.calendar.clockAt(nowMs);
  return ({ id, label, cells }) => {
    const [values, derived]: [SavedValue[], SavedValue[]] = [[], []];
    for (const row of cells) {
      const { kind, group_name, name, holds, scale } = fields.get(row.field) as FieldRow;
      const cell = stored?.cellOf(row);
      if (cell !== undefined && isExpired(cell.field, row.period, clock)) continue;
      const role = roleOf({ holds }, row.member, row.period);
      if (role === 'value') report.values++;
      const isDerived = role === 'derived';
      (isDerived ? derived : values).push({
        path: cell?.path ?? formatPath(kind, group_name, name, row.member, row.period),
        text: formatValue(row.value, holds === 'flag' && !isDerived, scale),
        reached: row.reached,
      });
    }
    return { type, id, label, values: values.sort(byPath), derived: derived.sort(byPath) };
  };
}

async function* readSubjects(
  snapshot: Dump,
  { signal, onProgress }: SaveOptions,
  report: { subjects: number; values: number },
): AsyncGenerator<SavedSubject[]> {
  const { typeRows, types } = snapshot.catalog;
  const total = onProgress && (await snapshot.count());
  for (const { id, name } of typeRows.toSorted((a, b) => compareText(a.name, b.name))) {
    const saved = subjectSaver(snapshot, name, types.get(name), report);
    for await (const page of snapshot.subjects(id)) {
      signal?.throwIfAborted();
      const subjects = page.map(saved);
      report.subjects += subjects.length;
      yield subjects;
      onProgress?.({ stage: 'writing', count: report.subjects, fraction: total && report.subjects / total });
    }
  }
}

/**
 * Writes one moment of a whole book as JSON or XML: its schema, labels, values, periods and the order of its ties.
 * A file is replaced only once the new one is complete and on the disk. History is kept only by `book.backup`.
 *
 * @example
 * await save(book, 'game.json');
 */
export async function save(book: Book, destination: FileDestination, options: SaveOptions = {}): Promise<SaveReport> {
  const checked = checkSaveOptions(options);
  const isXml = chooseFormat(destination, SAVE_FORMATS, checked) === 'xml';
  const writeSave = isXml
    ? (await import('./xml-save.js')).writeXmlSave
    : (await import('./json-save.js')).writeJsonSave;
  const report = { subjects: 0, values: 0 };
  await writeDestination(destination, checked.signal, (write) =>
    dump(book, (snapshot) => {
      const { catalog } = snapshot;
      const { schema, renames: renamed } = catalog.model;
      const subjects = readSubjects(snapshot, checked, report);
      const retired = retiredOf(catalog);
      const version = retired.some(needsFormat2) ? 2 : formatOf(catalog.model);
      return write(writeSave({ version, schema, retired, renamed, subjects }));
    }),
  );
  return report;
}
