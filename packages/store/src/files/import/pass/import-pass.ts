import { StatbookError } from '@statbook/core';
import { findType, type Model, parsePeriodSpec, type Selection } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { openTable } from '../../formats/index.js';
import { refuseOrNotePattern } from '../../formats/json/key-pattern.js';
import type { SourceFile } from '../../io/source-file.js';
import type { TempDir } from '../../io/temp-dir.js';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import { type FileCell, isNothing, oneLine, textOf } from '../../table/cell.js';
import { matchesName, type ReadContext, type Table } from '../../table/table.js';
import { HeaderMatcher } from '../columns/header-matcher.js';
import { NamedColumns } from '../columns/named-columns.js';
import { findTotals, type FoundTotals, type Survey, withTotals } from '../totals/index.js';
import type { Notes } from './notes.js';
import { withSkipped } from './skip-rows.js';

/** What the passes of one import share. */
export interface ImportInput {
  readonly files: readonly SourceFile[];
  readonly options: ImportOptions;
  readonly tempDir: TempDir;
  readonly notes: Notes;
  /** Found once for each file, so that inference and the import leave out the same rows. Null if no row is named like one. */
  readonly totals: Map<SourceFile, FoundTotals | null>;
}

function readOnlyKindOf({ cell, period }: Selection): string | undefined {
  const { ratio, streak, levels } = cell?.field ?? {};
  if (ratio !== undefined) return 'ratio';
  if (streak !== undefined) return 'streak';
  if (levels !== undefined) return 'level';
  return parsePeriodSpec(period)?.last === undefined ? undefined : 'window';
}

/** One pass over the files of an import, under one record type. */
export class ImportPass implements ReadContext {
  readonly options: ImportOptions;
  readonly wantsAll: boolean;
  readonly hasActivity: boolean;
  readonly named: NamedColumns;
  readonly matcher: HeaderMatcher;
  readonly files: readonly SourceFile[];
  readonly notes: Notes;
  rows = 0;
  readonly #input: ImportInput;
  readonly #na: ReadonlySet<string>;
  #file: SourceFile | undefined;
  #filesRead = 0;

  constructor(input: ImportInput, model: Model, type: string, needsId: boolean) {
    const { files, options, notes } = input;
    this.#input = input;
    this.#na = new Set(options.na?.map(oneLine));
    this.files = files;
    this.options = options;
    this.notes = notes;
    this.wantsAll = options.infer === true;
    this.hasActivity = options.activity !== undefined || options.keyPattern?.includes('{activity}') === true;
    this.named = new NamedColumns(options, needsId);
    this.matcher = new HeaderMatcher(findType(model, type), model.schema.records[type] ?? {}, this.hasActivity);
  }

  /** What messages call the input as a whole. */
  get name(): string {
    return this.files.length === 1 ? (this.files[0]?.name ?? '') : `${this.files.length} files`;
  }

  get needsId(): boolean {
    return this.named.needsId;
  }

  isId(header: string): boolean {
    return this.options.idFromFilename !== true && matchesName(header, this.options.id ?? 'id');
  }

  isKnown(header: string): boolean {
    return this.named.has(header) || this.matcher.match(header) !== undefined;
  }

  isKeyNamed(key: string): boolean {
    return this.named.hasKey(key);
  }

  isDeclared(path: string): boolean {
    return this.matcher.match(path) !== undefined;
  }

  /** Whether the totals of a file have shown a column to hold means. */
  holdsMeans(header: string): boolean {
    return [...this.#input.totals.values()].some((found) => found?.means.has(header));
  }

  /** Whether a cell of a value column says that there is none. */
  readonly isMissing = (cell: FileCell): boolean =>
    isNothing(cell) || (this.#na.size > 0 && this.#na.has(oneLine(textOf(cell))));

  /** Names the file where there are several. */
  locate(text: string, file = this.#file): string {
    return this.files.length > 1 && file !== undefined ? `${file.name}: ${text}` : text;
  }

  note(text: string): void {
    this.notes.add(this.locate(text));
  }

  /** Refuses options that cannot work with this record type, before any file is read. */
  checkOptions(): void {
    const { type } = this.matcher;
    const { options } = this;
    if (options.at !== undefined && options.mode === 'set')
      this.note(
        `${optionName(options, 'mode', 'set')} writes no periods, so ${optionName(options, 'at')} dates only the history.`,
      );
    for (const path of Object.values(options.map ?? {})) {
      const kind = readOnlyKindOf(type.select(path));
      if (kind !== undefined)
        throw new StatbookError(
          'BAD_VALUE',
          `${optionName(options, 'map')} names ${show(path)}, a ${kind}, which is read-only.`,
          { path },
        );
    }
    if (this.hasActivity && ![...type.groups.declared.values()].some(({ kind }) => kind === 'matrix'))
      throw new StatbookError('USAGE', `Rows with an activity need a matrix, and ${show(type.name)} has none.`);
  }

  /** The tables of the files, with the rows marked that are left out. */
  async *tables(): AsyncGenerator<Table> {
    for (const file of this.files) {
      this.#file = file;
      const table = await openTable(file, this);
      if (table.header !== undefined) refuseOrNotePattern(file.name, this);
      const { totals } = this.#input;
      const marked = withSkipped(table, this.named, this);
      yield totals.get(file) === null ? marked : withTotals(marked, this, (survey) => this.#findTotals(file, survey));
      if (!totals.has(file)) totals.set(file, null);
      this.#filesRead++;
    }
    this.#file = undefined;
  }

  advance({ source }: Table, rows: number): void {
    this.rows += rows;
    const fraction = (this.#filesRead + source.fractionRead) / this.files.length;
    this.options.onProgress?.({ stage: 'reading', count: this.rows, fraction });
  }

  async #findTotals(file: SourceFile, survey: Survey): Promise<FoundTotals> {
    const { totals, tempDir } = this.#input;
    const found = totals.get(file) ?? (await findTotals(survey, tempDir));
    totals.set(file, found);
    found.noteAll(this);
    return found;
  }
}
