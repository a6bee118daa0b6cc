import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, type Model } from '@statbook/core/internal/model';
import type { Book } from '../../api/book.js';
import { openSource, type SourceFile } from '../io/source.js';
import { withTargetBook } from '../io/target-book.js';
import { TempDir } from '../io/temp-dir.js';
import { checkImportOptions } from '../options/check-options.js';
import type { FileSource, ImportOptions, ImportReport, ReadOptions } from '../options/types.js';
import { ImportPass } from './import-pass.js';
import { inferDefinition } from './infer.js';
import { PreparedImport } from './prepared-import.js';
import { writeRows } from './write-rows.js';

type Sources = FileSource | readonly FileSource[];

const NO_SCHEMA: Schema = { records: {} };

async function openSources(sources: Sources, tempDir: TempDir, signal: AbortSignal | undefined): Promise<SourceFile[]> {
  const files: SourceFile[][] = [];
  for (const source of [sources].flat()) files.push(await openSource(source, tempDir, signal));
  if (files.length === 0) throw new StatbookError('USAGE', 'Name at least one file to read.');
  return files.flat();
}

function withType(schema: Schema, type: string, definition: Schema['records'][string]): Model {
  return compileSchema({ ...schema, records: { ...schema.records, [type]: definition } });
}

async function infer(
  files: SourceFile[],
  held: Schema,
  type: string,
  options: ImportOptions,
  needsId: boolean,
): Promise<{ model: Model; notes: string[] }> {
  const definition = (Object.hasOwn(held.records, type) && held.records[type]) || {};
  const pass = new ImportPass(files, withType(held, type, definition), type, options, needsId);
  const model = withType(held, type, await inferDefinition(pass, definition));
  pass.named.checkAllMet(pass.name);
  return { model, notes: [...pass.notes] };
}

/** The schema that `infer` would give a new book. It needs no id column. */
export function inferSchema(
  type: string,
  sources: Sources,
  given: ReadOptions,
): Promise<{ schema: Schema; notes: string[] }> {
  return TempDir.use(async (tempDir) => {
    const options = { ...checkImportOptions(given), infer: true };
    const files = await openSources(sources, tempDir, options.signal);
    const { model, notes } = await infer(files, NO_SCHEMA, type, options, options.id !== undefined);
    return { schema: model.schema, notes };
  });
}

/**
 * Reads tables into the records of one type, all or nothing: CSV, TSV, xlsx, JSON, JSON Lines, or the SQLite file of
 * quick.db or enmap, each known by its content. A refusal is `BAD_FILE`, and lists the first 20 faults.
 *
 * @param book An open book, or the path or URL of one.
 * @param sources A file, a folder, content in hand, or a list of these.
 * @example
 * const { rows, unused } = await importTable(book, 'player', 'season.csv', { id: 'Name' });
 */
export function importTable(
  book: Book | string,
  type: string,
  sources: Sources,
  options: ImportOptions = {},
): Promise<ImportReport> {
  return TempDir.use(async (tempDir) => {
    const checked = checkImportOptions(options);
    const { infer: infers = false, dryRun = false, skipBadRows, signal } = checked;
    return withTargetBook(book, { mayCreate: infers, options: checked, tempDir }, async (target) => {
      const held = (await target.existing?.schema()) ?? NO_SCHEMA;
      const files = await openSources(sources, tempDir, signal);
      const inferred = infers ? await infer(files, held, type, checked, true) : undefined;
      const model = inferred?.model ?? compileSchema(held);
      const prepared = await PreparedImport.of(new ImportPass(files, model, type, checked, true), tempDir);
      const { pass, faults, columns } = prepared;
      // While the list of faults has room, the rules are run too, so that one run reports all that must be mended.
      const isHopeless = faults.isFull || (faults.count > 0 && target.existing === undefined);
      if (isHopeless && skipBadRows !== true) throw prepared.refusal();

      const subjects = await writeRows(await target.openToWrite(), prepared, inferred?.model.schema);
      const definition = inferred?.model.schema.records[type];
      return {
        rows: prepared.rowsRead,
        subjects,
        columns: columns.columns,
        unused: columns.unused,
        skipped: prepared.badRows,
        faults: faults.texts,
        notes: [...new Set([...(inferred?.notes ?? []), ...pass.notes])],
        ...(definition && { inferred: definition }),
        dryRun,
      };
    });
  });
}
