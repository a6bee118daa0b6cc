import type { StatbookError } from '@statbook/core';
import { listNames, show } from '@statbook/core/internal/validation';
import { badFile, FaultList } from '../io/faults.js';
import { StagingBuffer } from '../io/staging-buffer.js';
import type { TempDir } from '../io/temp-dir.js';
import { optionName } from '../options/option-names.js';
import type { Row, Table } from '../table/table.js';
import { ColumnLog } from './columns/column-log.js';
import { isValuesName } from './columns/column-names.js';
import { type Fingerprint, Fingerprinter } from './fingerprint.js';
import type { ImportPass } from './pass/import-pass.js';
import { AmbiguousCellError } from './rows/cell-parser.js';
import { type RowOutcome, RowReader } from './rows/row-reader.js';
import { StagedRows } from './staged-rows.js';

// A file that is wrong throughout is refused without reading it all.
const MAX_FAULTS_COUNTED = 1000;

/** All of an import that can be worked out without the book. */
export class PreparedImport {
  readonly pass: ImportPass;
  readonly rows: StagedRows;
  readonly columns = new ColumnLog();
  readonly faults = new FaultList();
  readonly fingerprints: Fingerprint[] = [];
  readonly tables: Pick<Table, 'source' | 'unit'>[] = [];
  rowsRead = 0;
  badRows = 0;

  private constructor(pass: ImportPass, tempDir: TempDir) {
    this.pass = pass;
    this.rows = new StagedRows(new StagingBuffer(tempDir), pass.options);
  }

  static async of(pass: ImportPass, tempDir: TempDir): Promise<PreparedImport> {
    const prepared = new PreparedImport(pass, tempDir);
    pass.checkOptions();
    for await (const table of pass.tables()) await prepared.#readTable(table);
    pass.named.checkAllMet(pass.name);
    prepared.#checkMatched();
    return prepared;
  }

  /** @param isPartial Whether the rest of the input went unread. */
  refusal(isPartial = false): StatbookError {
    const { name, options } = this.pass;
    const outcome = `Nothing was imported; ${optionName(options, 'skipBadRows')} would take the other rows.`;
    return this.faults.toError(name, outcome, isPartial);
  }

  async #readTable(table: Table): Promise<void> {
    const { pass, columns, faults } = this;
    const { matcher, options } = pass;
    const reader = new RowReader(table, pass);
    const fingerprinter = new Fingerprinter(table, matcher.type, options);
    const file = this.tables.push({ source: table.source, unit: table.unit }) - 1;
    const logColumns = (row: Pick<Row, 'columns' | 'cells' | 'id'>): void => {
      const binding = reader.binder.bind(row);
      columns.add(binding, row);
      fingerprinter.addColumns(binding, row.columns);
    };
    if (table.header !== undefined) logColumns({ columns: table.header, cells: [] });

    const rowsBefore = this.rowsRead;
    for await (const rows of table.rows()) {
      for (const row of rows) {
        if (row.isLeftOut === true) {
          fingerprinter.addLeftOut(row);
          continue;
        }
        let outcome: RowOutcome;
        try {
          outcome = reader.read(row);
        } catch (error) {
          if (!(error instanceof AmbiguousCellError)) throw error;
          await reader.detectFormats();
          outcome = reader.read(row);
        }
        if (row.fault === undefined) logColumns(row);
        if (outcome === undefined) continue;
        fingerprinter.addRow(row);
        this.#take(outcome, row, file);
      }
      if (faults.count > MAX_FAULTS_COUNTED && options.skipBadRows !== true) throw this.refusal(true);
      fingerprinter.flush();
      await this.rows.spillIfFull();
      pass.advance(table, rows.length);
    }
    if (this.rowsRead > rowsBefore && options.mode !== 'set')
      for (const print of fingerprinter.finish()) this.fingerprints.push(print);
  }

  #take(outcome: NonNullable<RowOutcome>, row: Row, file: number): void {
    const order = this.rowsRead++;
    if ('plan' in outcome) return this.rows.add(outcome.id, outcome.plan, row, file, order);
    this.badRows++;
    for (const fault of outcome.faults) this.faults.add(order, this.pass.locate(fault));
  }

  /** A list of ids alone is an import. A table of which only the ids were understood is a mistake. */
  #checkMatched(): void {
    const { pass, columns } = this;
    const hasOwnLabel = pass.options.label !== undefined;
    if (columns.hasValues || columns.unused.length === 0 || hasOwnLabel || this.faults.count > 0) return;
    const { type } = pass.matcher;
    const unused = new Set(columns.unused.map((column) => column.toLowerCase()));
    const isOfMatrix =
      !pass.hasActivity && type.fields.some(({ kind, name }) => kind === 'property' && unused.has(name.toLowerCase()));
    const { options } = pass;
    const map = optionName(options, 'map', { Header: 'path' });
    const long =
      columns.unused.length > 1 && columns.unused.some(isValuesName) && options.valuesFrom === undefined
        ? ` If each row holds one value and its name, give ${optionName(options, 'namesFrom')} and ${optionName(options, 'valuesFrom')}.`
        : '';
    const wayOut = isOfMatrix
      ? `Name the column of activities with ${optionName(options, 'activity')}.`
      : `Say where a column goes with ${map}, split keys with ${optionName(options, 'keyPattern')}, or add the columns with ${optionName(options, 'infer')}.${long}`;
    throw badFile(
      pass.name,
      `no column matches a value of ${show(type.name)}: it has ${listNames(columns.unused)}. ${wayOut}`,
    );
  }
}
