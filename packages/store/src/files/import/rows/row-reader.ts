import { StatbookError } from '@statbook/core';
import type { Plan } from '@statbook/core/internal/update';
import { checkId, checkText, LIMITS, listNames, show } from '@statbook/core/internal/validation';
import { badCell, badFile, pastLimit } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import {
  DUMPED_NULL,
  type FileCell,
  isList,
  isNothing,
  isSpreadsheetError,
  plainWhole,
  textOf,
} from '../../table/cell.js';
import { percentOf } from '../../table/percentages.js';
import { isTaken, placeOf, type Row, type Table } from '../../table/table.js';
import { Numeral } from '../../text/json-value.js';
import { Binder, type Binding } from '../columns/binding.js';
import type { ImportPass } from '../pass/import-pass.js';
import { AmbiguousCellError, CellParser } from './cell-parser.js';
import { type CellWriter, type RowDraft, type WriterContext, writerFor } from './cell-writers.js';

/** A row as an update; or what is wrong with it, each fault with its place; or nothing, if it says nothing. */
export type RowOutcome = { readonly id: string; readonly plan: Plan } | { readonly faults: string[] } | undefined;

type Writers = readonly { readonly index: number; readonly write: CellWriter }[];

const MAX_WRITERS_CACHED = 100_000;
/** What is left of a long id once a spreadsheet, or pandas, has taken it for a number. */
const ROUNDED_ID = /^\d(?:[.,]\d+)?e\+\d\d$/i;

/** Turns the rows of one table into updates. */
export class RowReader {
  readonly binder: Binder;
  readonly #table: Table;
  readonly #options: ImportOptions;
  readonly #context: WriterContext;
  readonly #isMissing: (cell: FileCell) => boolean;
  readonly #fileId: string | undefined;
  readonly #writers = new Map<string, CellWriter>();
  readonly #writersOf = new WeakMap<Binding, Writers>();
  /** That of the row at hand. */
  #binding: Binding | undefined;
  #faults: string[] = [];

  constructor(table: Table, { named, matcher, options, notes, isMissing }: ImportPass) {
    this.#isMissing = isMissing;
    this.binder = new Binder(table, named, matcher);
    this.#table = table;
    this.#options = options;
    this.#fileId = options.idFromFilename === true ? table.source.stem : undefined;
    const parser = new CellParser(table, matcher.type.calendar, options);
    this.#context = {
      matcher,
      parser,
      notes,
      mode: options.mode ?? 'submit',
      checkEncoding: (text) => this.#checkEncoding(text),
    };
  }

  /** Reads the whole file for what settles an ambiguous cell. Most files never need it. */
  async detectFormats(): Promise<void> {
    const { parser, matcher } = this.#context;
    const hasTimes = matcher.type.fields.some((field) => field.isTime);
    const isTime = (path: string): boolean => hasTimes && matcher.type.fieldAt(path)?.isTime === true;
    for await (const rows of this.#table.rows()) {
      for (const row of rows.filter(isTaken)) {
        const { values, roles } = this.binder.bind(row);
        if (roles.at !== undefined) parser.learnTime(row.cells[roles.at] ?? null, row);
        for (const { index, column, path } of values) {
          const cell = row.cells[index] ?? null;
          if (isTime(path)) parser.learnTime(cell, row);
          else if (typeof cell === 'string' && Number.isNaN(plainWhole(cell)))
            parser.learnNumber(textOf(percentOf(cell) ?? cell), column, row);
        }
      }
    }
    parser.hasSeenAllRows = true;
  }

  /** Throws an `AmbiguousCellError` if the row needs `detectFormats` first. */
  read(row: Row): RowOutcome {
    if (row.fault !== undefined) return { faults: [`${placeOf(this.#table, row)}: ${row.fault}`] };
    if (row.cells.length > 2 * LIMITS.fieldsPerType)
      throw pastLimit(
        `${this.#table.source.name}, ${placeOf(this.#table, row)}`,
        2 * LIMITS.fieldsPerType,
        'fields in a row',
      );
    const binding = (this.#binding = this.binder.bind(row));
    const { roles } = binding;
    // A number that is merged down a subject's rows is there once.
    const repeats = roles.id !== undefined && row.spanned?.includes(roles.id) ? row.spanned : undefined;
    const draft: RowDraft = { row, steps: [], activity: undefined };
    if (this.#faults.length > 0) this.#faults = [];

    draft.activity = this.#attempt(row, roles.activity, (cell) => this.#name(cell ?? row.activity));
    let hasValues = false;
    for (const { index, write } of this.#writersFor(binding)) {
      const cell = row.cells[index] ?? null;
      if (this.#isMissing(cell) || repeats?.includes(index)) continue;
      hasValues = true;
      try {
        write(cell, draft);
      } catch (error) {
        this.#fail(row, index, error);
      }
    }
    if (
      roles.valuesFrom !== undefined &&
      binding.columns[roles.valuesFrom] === '' &&
      !this.#isMissing(row.cells[roles.valuesFrom] ?? null)
    )
      this.#fail(row, roles.namesFrom, badCell('The row has a value, but no name for it.'));
    const label = this.#attempt(row, roles.label, (cell) => this.#label(cell));
    const id = this.#attempt(row, roles.id, (cell) => this.#id(cell, row, hasValues || label !== undefined));
    const hasTime = this.#options.at !== undefined && hasValues;
    const atMs = hasTime ? this.#attempt(row, roles.at, (cell) => this.#time(cell, row)) : undefined;
    if (this.#faults.length > 0) return { faults: this.#faults };
    return id === undefined ? undefined : { id, plan: { steps: draft.steps, force: this.#options.force, atMs, label } };
  }

  #writersFor(binding: Binding): Writers {
    const held = this.#writersOf.get(binding);
    if (held !== undefined) return held;
    if (this.#writers.size >= MAX_WRITERS_CACHED) this.#writers.clear();
    const writers = binding.values.map(({ index, column, path }) => {
      const write = this.#writers.get(`${column}\0${path}`) ?? this.#newWriter(path, column);
      this.#writers.set(`${column}\0${path}`, write);
      return { index, write };
    });
    this.#writersOf.set(binding, writers);
    return writers;
  }

  /** A nested key may name an activity or a flag that the schema lacks, which is a fault of the rows that have it. */
  #newWriter(path: string, column: string): CellWriter {
    try {
      if (this.#context.matcher.type.select(path).group.members === undefined) this.#checkEncoding(column);
      return writerFor(path, column, this.#context);
    } catch (error) {
      if (error instanceof StatbookError && error.code === 'USAGE') throw error;
      return () => {
        throw error;
      };
    }
  }

  #attempt<T>(row: Row, index: number | undefined, read: (cell: FileCell | undefined) => T): T | undefined {
    try {
      return read(index === undefined ? undefined : (row.cells[index] ?? null));
    } catch (error) {
      return this.#fail(row, index, error);
    }
  }

  /** Notes a fault of a cell, and throws what is more than that. */
  #fail(row: Row, index: number | undefined, error: unknown): undefined {
    const { source, header } = this.#table;
    const name = index === undefined ? '' : show(this.#binding?.columns[index]);
    const column =
      index === undefined ? '' : header === undefined ? `, column ${name}` : `, column ${index + 1} (${name})`;
    const place = placeOf(this.#table, row) + column;
    if (error instanceof AmbiguousCellError && this.#context.parser.hasSeenAllRows)
      throw badFile(`${source.name}, ${place}`, error.message);
    if (!(error instanceof StatbookError)) throw error;
    if (error.code === 'BAD_FILE' || (error.code === 'LIMIT' && this.#options.skipBadRows !== true))
      throw new StatbookError(error.code, `${source.name}, ${place}: ${error.message}`, {
        limit: error.limit,
        actual: error.actual,
      });
    this.#faults.push(`${place}: ${error.message}`);
  }

  #checkEncoding(text: string): string {
    const { warning } = this.#table;
    if (warning === undefined || !warning.pattern.test(text)) return text;
    throw new StatbookError(
      'BAD_FILE',
      `${show(text)} may be misread, since the file ${warning.reason}. Name its encoding with ${optionName(this.#options, 'encoding')}.`,
    );
  }

  /** An id or an activity. */
  #name(cell: FileCell | undefined): string | undefined {
    if (cell instanceof Numeral && cell.isRounded)
      throw badCell(
        `${cell.text} is stored as a float, which keeps only 15 digits. Make the column text, and enter it again.`,
      );
    if (cell !== undefined && isList(cell)) throw badCell('It holds a list, where one name is wanted.');
    const name = this.#checkEncoding(textOf(cell ?? null).trim());
    if (this.#binding?.isExport === true) return name || undefined;
    if (isSpreadsheetError(name)) throw badCell(`${show(name)} is a spreadsheet's error, not a name.`);
    if (ROUNDED_ID.test(name))
      throw badCell(`${name} has lost digits, and may stand for several names. Save the column again as text.`);
    return name === '' || name === DUMPED_NULL ? undefined : name;
  }

  #id(cell: FileCell | undefined, row: Row, isNeeded: boolean): string | undefined {
    const { id: column } = this.#options;
    const id = this.#name(cell !== undefined || column !== undefined ? cell : (row.id ?? this.#fileId));
    if (id !== undefined) checkId(id);
    else if (cell === undefined && row.cells.length > 0 && (isNeeded || row.key === undefined))
      throw badCell(
        `The row has no ${show(column ?? 'id')}, only ${listNames(row.columns, 8)}. Name the column of ids with ${optionName(this.#options, 'id')}.`,
      );
    else if (isNeeded) throw badCell('The id is empty.');
    return id;
  }

  #label(cell: FileCell | undefined): string | undefined {
    const label = this.#checkEncoding(textOf(cell ?? null));
    checkText(label, 'label');
    const isNone = this.#binding?.isExport !== true && (label === DUMPED_NULL || isSpreadsheetError(label));
    return isNone || label === '' ? undefined : label;
  }

  #time(cell: FileCell | undefined, row: Row): number {
    if (cell === undefined || isNothing(cell)) throw badCell(`The row has no time in ${show(this.#options.at)}.`);
    return this.#context.parser.timeOf(cell, row);
  }
}
