import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, type RecordType } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import type { Book } from '../../api/book.js';
import { inBulk } from '../../book/operations.js';
import { extendSchema } from '../../migrations/change-schema.js';
import { type RowWriter, rowWriter } from '../../write/bulk/row-writer.js';
import { optionName } from '../options/option-names.js';
import type { ImportOptions } from '../options/types.js';
import { placeOf } from '../table/table.js';
import type { Fingerprint } from './fingerprint.js';
import type { PreparedImport } from './prepared-import.js';
import type { StagedRow } from './staged-rows.js';

const rulesOf = ({ fields, unlocks }: RecordType): string =>
  JSON.stringify([fields.map(({ group, name, options }) => [group, name, options]), unlocks.length]);

async function refuseRepeats(writer: RowWriter, prints: readonly Fingerprint[], options: ImportOptions): Promise<void> {
  const earlier = await writer.remember(prints.map(({ digest }) => digest));
  const seen = new Map<string, string>();
  for (const { digest, file, path } of options.again === true ? [] : prints) {
    const [atMs, twin] = [earlier.get(digest), seen.get(digest)];
    seen.set(digest, file);
    if (atMs === undefined && twin === undefined) continue;
    const when =
      atMs === undefined ? `is also in ${twin}` : `was imported into ${show(path)} at ${new Date(atMs).toISOString()}`;
    throw new StatbookError(
      'ALREADY_IMPORTED',
      `${file}: the same content ${when}, and would count twice. To import it anyway, use ${optionName(options, 'again')}.`,
      { path },
    );
  }
}

function noteRefusal(prepared: PreparedImport, row: StagedRow, { path, message }: StatbookError): void {
  const { tables, columns, faults, pass } = prepared;
  const table = tables[row.file] as PreparedImport['tables'][number];
  const column = path === undefined ? undefined : columns.columnOf(path);
  const place = placeOf(table, row) + (column === undefined ? '' : `, column ${show(column)}`);
  faults.add(row.order, pass.locate(`${place}: ${message}`, table.source));
  prepared.badRows++;
}

/** Takes the prepared rows through the rules, in one transaction. Gives how many subjects they touched. */
export function writeRows(book: Book, prepared: PreparedImport, schema: Schema | undefined): Promise<number> {
  const { pass, rows, faults, fingerprints } = prepared;
  const { dryRun, skipBadRows, mode, signal, onProgress } = pass.options;
  const { type } = pass.matcher;

  return inBulk(book, dryRun, async (transaction) => {
    if (schema !== undefined) await extendSchema(transaction, compileSchema(schema));
    const writer = rowWriter(transaction, type.name, mode !== 'set');
    if (rulesOf(writer.type) !== rulesOf(type))
      throw new StatbookError(
        'SCHEMA_CONFLICT',
        'The schema changed while the file was being read, so nothing was imported. Run it again.',
      );
    await refuseRepeats(writer, fingerprints, pass.options);
    let [subjects, done, lastId] = [0, 0, ''];
    for await (const page of rows.buffer.pages()) {
      signal?.throwIfAborted();
      const planned = page.map((staged) => ({ id: staged.id, plan: rows.planOf(staged, writer.type), staged }));
      const refusals = new Map((await writer.write(planned)).map(({ row, error }) => [row.staged, error]));
      for (const staged of page) {
        const refusal = refusals.get(staged);
        if (refusal !== undefined) noteRefusal(prepared, staged, refusal);
        else if (staged.id !== lastId) [subjects, lastId] = [subjects + 1, staged.id];
      }
      onProgress?.({ stage: 'writing', count: subjects, fraction: (done += page.length) / rows.buffer.size });
    }
    if (faults.count > 0 && skipBadRows !== true) throw prepared.refusal();
    signal?.throwIfAborted();
    return subjects;
  });
}
