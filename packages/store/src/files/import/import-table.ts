import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, type Model } from '@statbook/core/internal/model';
import { listNames } from '@statbook/core/internal/validation';
import type { Book } from '../../api/book.js';
import { openSource } from '../io/source.js';
import type { SourceFile } from '../io/source-file.js';
import { withTargetBook } from '../io/target-book.js';
import { TempDir } from '../io/temp-dir.js';
import { checkImportOptions } from '../options/check-options.js';
import type { FileSource, ImportOptions, ImportReport, ReadOptions } from '../options/types.js';
import { inferDefinition, type Inference } from './infer/index.js';
import { type ImportInput, ImportPass } from './pass/import-pass.js';
import { Notes } from './pass/notes.js';
import { PreparedImport } from './prepared-import.js';
import { writeRows } from './write-rows.js';

type Sources = FileSource | readonly FileSource[];

const NO_SCHEMA: Schema = { records: {} };

async function openInput(sources: Sources, options: ImportOptions, tempDir: TempDir): Promise<ImportInput> {
  const [files, notes]: [SourceFile[][], Notes] = [[], new Notes()];
  for (const source of [sources].flat())
    files.push(await openSource(source, tempDir, options.signal, (text) => notes.add(text)));
  if (files.length === 0) throw new StatbookError('USAGE', 'Name at least one file to read.');
  return { files: files.flat(), options, tempDir, notes, totals: new Map() };
}

function withType(schema: Schema, type: string, definition: Schema['records'][string]): Model {
  return compileSchema({ ...schema, records: { ...schema.records, [type]: definition } });
}

async function infer(
  input: ImportInput,
  held: Schema,
  type: string,
  needsId: boolean,
): Promise<Inference & { model: Model }> {
  const declared = (Object.hasOwn(held.records, type) && held.records[type]) || {};
  const pass = new ImportPass(input, withType(held, type, declared), type, needsId);
  const inference = await inferDefinition(pass, declared);
  return { ...inference, model: withType(held, type, inference.definition) };
}

/** The schema that `infer` would give a new book. It needs no id column. */
export function inferSchema(
  type: string,
  sources: Sources,
  given: ReadOptions,
): Promise<{ schema: Schema; notes: string[] }> {
  return TempDir.use(async (tempDir) => {
    const options = checkImportOptions({ ...given, infer: true });
    const input = await openInput(sources, options, tempDir);
    const { model } = await infer(input, NO_SCHEMA, type, options.id !== undefined);
    return { schema: model.schema, notes: input.notes.texts };
  });
}

/**
 * Reads tables into the records of one type, all or nothing: CSV, TSV, xlsx, JSON, JSON Lines, HTML or SQLite,
 * plain or in gzip, each known by its content. A refusal is `BAD_FILE`, and lists the first 20 faults.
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
    const { infer: infers = false, dryRun = false, skipBadRows } = checked;
    return withTargetBook(book, { mayCreate: infers, options: checked, tempDir }, async (target) => {
      const held = (await target.existing?.schema()) ?? NO_SCHEMA;
      const input = await openInput(sources, checked, tempDir);
      const inferred = infers ? await infer(input, held, type, true) : undefined;
      const model = inferred?.model ?? compileSchema(held);
      const prepared = await PreparedImport.of(new ImportPass(input, model, type, true), tempDir);
      const { faults, columns } = prepared;
      const unexplained = columns.unused.filter((column) => inferred?.leftOut.has(column) === false);
      if (unexplained.length > 0)
        input.notes.addAlways(
          `Left out what the book works out itself, or another column fills: ${listNames(unexplained, Infinity)}.`,
        );
      // While the list of faults has room, the rules are run too, so that one run reports all that must be mended.
      const isHopeless = faults.isFull || (faults.count > 0 && target.existing === undefined);
      if (isHopeless && skipBadRows !== true) throw prepared.refusal();

      const subjects = await writeRows(await target.openToWrite(), prepared, inferred?.model.schema);
      for (const note of inferred?.notesFor(prepared.rowsRead - prepared.badRows, subjects) ?? [])
        input.notes.addAlways(note);
      const definition = inferred?.model.schema.records[type];
      return {
        rows: prepared.rowsRead,
        subjects,
        columns: columns.columns,
        unused: columns.unused,
        skipped: prepared.badRows,
        faults: faults.texts,
        notes: input.notes.texts,
        ...(definition && { inferred: definition }),
        dryRun,
      };
    });
  });
}
