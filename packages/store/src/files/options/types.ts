import type { Filter, RecordDefinition, Rule } from '@statbook/core';

/** A path, or content that has none: an upload, or standard input. `name` is what messages call it. */
export type FileSource = string | { readonly name: string; readonly content: Uint8Array | AsyncIterable<Uint8Array> };

/** A path, which is replaced whole or not at all, or a stream, which is ended when the file is complete. */
export type FileDestination = string | NodeJS.WritableStream;

export interface Progress {
  readonly stage: 'reading' | 'writing';
  /** Rows or subjects so far. */
  readonly count: number;
  /** From 0 to 1, where the whole is known. */
  readonly fraction: number | undefined;
}

export interface WorkOptions {
  /** Stops the work with the signal's reason, and leaves the book and any file as they were. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** How to read a table. A column is named by its header, in any case, or by its number from 1, as in `column 7`. */
export interface ReadOptions extends WorkOptions {
  /** The column that names the subject. Default: `id`, or the keys of a keyed file. */
  readonly id?: string | undefined;
  /** The column with the subject's display name. Default: `label`, if there is one. */
  readonly label?: string | undefined;
  /** Each file is one subject, named as the file is without its extension. */
  readonly idFromFilename?: boolean | undefined;
  /** The column that names each row's activity. A header then means a matrix property before a counter. */
  readonly activity?: string | undefined;
  /** Splits the keys of a keyed file, as in `{field}_{id}`. It may also hold `{activity}`. */
  readonly keyPattern?: string | undefined;
  /** What holds the data: a table or view of SQLite, a table of HTML, or a member of JSON, as in `response.games`. */
  readonly table?: string | undefined;
  /** The sheet of a workbook, by name or counted from 1. */
  readonly sheet?: string | undefined;
  /** The names of the columns, for a file with no header. An empty name leaves a column out. */
  readonly columns?: readonly string[] | undefined;
  /** For a long table, which has one value in each row: the column with its name, which is matched as a header is. */
  readonly namesFrom?: string | undefined;
  /** For a long table: the column with the value. */
  readonly valuesFrom?: string | undefined;
  /** Paths for headers that do not match by themselves. For a matrix property the path is like `games.*.playCount`. */
  readonly map?: Readonly<Record<string, string>> | undefined;
  /** Columns to leave out. */
  readonly skip?: readonly string[] | undefined;
  /** Leaves out each row that has one of these cells, as in `{ club: ['TOT', '2TM'] }`. */
  readonly skipWhere?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /** Imports the rows that would be left out as totals or means, or as their parts. */
  readonly keepTotals?: boolean | undefined;
  /** More ways to write "no value", such as `DNP`. */
  readonly na?: readonly string[] | undefined;
  /** With `infer`: the rule of each of these columns, which also makes it a counter. */
  readonly rule?: Readonly<Record<string, Rule>> | undefined;
  /** The column with each row's time, which puts the row in its periods. */
  readonly at?: string | undefined;
  /** The order of a date's parts, as in `dmy` or `MM/DD/YYYY`; or `unix`, `unix-ms` or `excel`. Default: detected. */
  readonly dateFormat?: string | undefined;
  /** Default: Unicode where the file is, and otherwise Windows-1252. */
  readonly encoding?: string | undefined;
  /** What separates cells. Default: detected. */
  readonly delimiter?: string | undefined;
  /** The decimal mark. Default: detected. */
  readonly decimal?: '.' | ',' | undefined;
}

export interface ImportOptions extends ReadOptions {
  /** `submit` (default) folds rows in by each counter's rule, and never clears a flag. `set` overwrites. */
  readonly mode?: 'submit' | 'set' | undefined;
  /** Makes the record type from the file, and the book too if it is given as a target that does not exist. */
  readonly infer?: boolean | undefined;
  /** Checks every row and gives the same report, but changes nothing. */
  readonly dryRun?: boolean | undefined;
  /** Imports the good rows and reports the others, where one bad row would refuse the whole. */
  readonly skipBadRows?: boolean | undefined;
  /** Submits content that has been imported before. */
  readonly again?: boolean | undefined;
  /** Overrides `maxChange`, `increaseOnly` and `once`. */
  readonly force?: boolean | undefined;
}

export interface ImportReport {
  /** Rows read, bad ones among them, but not totals or those that `skipWhere` left out. */
  readonly rows: number;
  readonly subjects: number;
  /** Where each column went: a path, or `id`, `label`, `activity`, `at` or `namesFrom`. The first 1,000. */
  readonly columns: { readonly column: string; readonly to: string }[];
  /** The columns that nothing was read from. The first 1,000. */
  readonly unused: string[];
  /** How many bad rows `skipBadRows` left out. */
  readonly skipped: number;
  /** What was wrong with them, with line and column. The first 20. */
  readonly faults: string[];
  /** What was decided for you and is worth a look, such as the encoding, or a row of totals left out. */
  readonly notes: string[];
  /** The record type that `infer` chose. */
  readonly inferred?: RecordDefinition;
  readonly dryRun: boolean;
}

export type TableFormat = 'csv' | 'tsv' | 'xlsx' | 'json' | 'jsonl';

export interface ExportOptions extends WorkOptions {
  /** Default: by the path's extension, or `csv` for a stream. */
  readonly format?: TableFormat | undefined;
  /** Exports only the subjects that match. */
  readonly where?: Filter | undefined;
}

export interface ExportReport {
  readonly rows: number;
}

export type SaveFormat = 'json' | 'xml';

export interface SaveOptions extends WorkOptions {
  /** Default: by the path's extension, or `json` for a stream. */
  readonly format?: SaveFormat | undefined;
}

export interface LoadOptions extends WorkOptions {
  /** Erases what the book holds. Without it, only a book with no subjects can be loaded into. */
  readonly replace?: boolean | undefined;
  /** Checks the whole file and gives the same report, but changes nothing. */
  readonly dryRun?: boolean | undefined;
}

/** What a save file holds. */
export interface SaveReport {
  readonly subjects: number;
  readonly values: number;
}
