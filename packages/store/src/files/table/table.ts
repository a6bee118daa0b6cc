import { show } from '@statbook/core/internal/validation';
import type { SourceFile } from '../io/source-file.js';
import type { ReadOptions } from '../options/types.js';
import type { EncodingWarning } from '../text/encoding.js';
import type { FileCell } from './cell.js';

/** One row of any format. */
export interface Row {
  /** Its line, or its row in a sheet or a database table. */
  readonly line: number;
  /** Nested keys are joined by dots. Rows that follow one another share this list while their columns are the same. */
  readonly columns: readonly string[];
  readonly cells: readonly FileCell[];
  /** What it was found under in a keyed file, and the parts of that key. */
  readonly key?: string | undefined;
  readonly id?: string | undefined;
  readonly activity?: string | undefined;
  /** Its place in a JSON list, counted from 1, since a whole list may stand on one line. */
  readonly item?: number | undefined;
  /** Why it cannot be read. */
  readonly fault?: string | undefined;
  /** The places of cells that reach down from the row above. */
  readonly spanned?: readonly number[] | undefined;
  /** Whether it is a total, or an option leaves it out. */
  readonly isLeftOut?: boolean | undefined;
}

/** A file's rows, whatever its format. */
export interface Table {
  readonly source: SourceFile;
  /** The columns of every row, in the formats that have a header. */
  readonly header?: readonly string[] | undefined;
  /** The other names of each column, where the header has several rows. */
  readonly aliases?: readonly (readonly string[])[] | undefined;
  /** What separates its cells, which hints at its decimal mark. */
  readonly delimiter?: string | undefined;
  readonly warning?: EncodingWarning | undefined;
  /** What to call a row's `line`. */
  readonly unit: 'line' | 'row';
  /** Reads from the start, in batches. */
  rows(): AsyncIterable<readonly Row[]>;
}

/** What the readers need to know of the import to find its data in a file. */
export interface ReadContext {
  readonly options: ReadOptions;
  /** Whether the record type is being inferred, so that every column is of use. */
  readonly wantsAll: boolean;
  /** False where only the columns are of interest, not the subjects. */
  readonly needsId: boolean;
  /** Whether a header is that of the id column. */
  isId(header: string): boolean;
  /** Whether a header names something in the schema or the options. */
  isKnown(header: string): boolean;
  /** Whether an option names a column that has this among its nested keys. */
  isKeyNamed(key: string): boolean;
  /** Tells the user of a choice that was made for them. */
  note(text: string): void;
}

export function placeOf(
  { unit }: Pick<Table, 'unit'>,
  { line, key, item }: Pick<Row, 'line' | 'key' | 'item'>,
): string {
  const detail = key !== undefined ? ` (key ${show(key)})` : item !== undefined ? ` (item ${item})` : '';
  return `${unit} ${line}${detail}`;
}

export const isTaken = ({ fault, isLeftOut }: Row): boolean => fault === undefined && isLeftOut !== true;

/** What a column goes by where it has no name, or none of its own. */
export const numberedName = (index: number): string => `column ${index + 1}`;
export const NUMBERED_NAME = /^column ?(\d+)$/i;

/** Every row of an export is a subject, whatever its id looks like. */
export function isExport(columns: readonly string[]): boolean {
  return (
    columns[0] === 'id' && columns[1] === 'label' && columns.every((path, index) => index < 2 || path.includes('.'))
  );
}

/** A name without its case, spaces and punctuation. */
export function normalizeName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}]/gu, '');
}

/** Whether a header is the one that an option names, case, spaces and punctuation aside. */
export function matchesName(header: string, name: string): boolean {
  return header === name || (normalizeName(name) !== '' && normalizeName(header) === normalizeName(name));
}
