import { LIMITS } from '@statbook/core/internal/validation';
import { pastLimit } from '../../io/faults.js';
import type { GridRow } from '../../table/header.js';

import { copyString, isOversized } from '../../text/size.js';

interface OpenCell {
  readonly isHeading: boolean;
  readonly columns: number;
  readonly rows: number;
  text: string;
}

interface OpenRow {
  readonly cells: string[];
  readonly spanned: number[];
  /** For each of its own cells that is not empty, the text if it is merged across columns. */
  readonly merged: (string | undefined)[];
  /** Whether a heading stands after its first cell. */
  hasHeading: boolean;
}

/** As the HTML standard has them. */
const [MAX_COLUMN_SPAN, MAX_ROW_SPAN] = [1000, 65_534];
const MAX_CELLS = 2 * LIMITS.fieldsPerType;

const spanOf = (attribute: string | undefined, max: number): number =>
  Math.min(Math.max(Number.parseInt(attribute ?? '') || 1, 1), max);

/** Lays the cells of one HTML table out in a grid. */
export class TableBuilder {
  readonly #file: string;
  readonly #emit: (row: GridRow) => void;
  /** By column, the cells that reach down into rows to come. */
  readonly #reaching = new Map<number, { readonly text: string; readonly lastLine: number }>();
  #line = 0;
  #row: OpenRow | undefined;
  #cell: OpenCell | undefined;

  constructor(file: string, emit: (row: GridRow) => void) {
    this.#file = file;
    this.#emit = emit;
  }

  openRow(): void {
    this.closeRow();
    this.#line++;
    this.#row = { cells: [], spanned: [], merged: [], hasHeading: false };
  }

  openCell(element: string, { colspan, rowspan }: Readonly<Record<string, string>>): void {
    this.closeCell();
    if (this.#row === undefined) this.openRow();
    const [columns, rows] = [spanOf(colspan, MAX_COLUMN_SPAN), spanOf(rowspan, MAX_ROW_SPAN)];
    this.#cell = { isHeading: element === 'th', columns, rows, text: '' };
  }

  get endsInDigit(): boolean {
    return /\d ?$/.test(this.#cell?.text.slice(-2) ?? '');
  }

  write(text: string): void {
    if (this.#cell !== undefined && isOversized((this.#cell.text += text)))
      throw pastLimit(`${this.#file}, row ${this.#line}`, LIMITS.textBytes, 'bytes in one cell');
  }

  closeCell(): void {
    const [row, cell] = [this.#row, this.#cell];
    if (row === undefined || cell === undefined) return;
    this.#cell = undefined;
    this.#fillReached();
    const text = copyString(
      cell.text
        .replace(/ *\n[ \n]*/g, '\n')
        .replace(/ {2,}/g, ' ')
        .trim(),
    );
    // A heading is over each of its columns, but a value must not count in each.
    for (let column = 0; column < cell.columns; column++) {
      const shown = cell.isHeading || column === 0 ? text : '';
      if (cell.rows > 1) this.#reaching.set(row.cells.length, { text: shown, lastLine: this.#line + cell.rows - 1 });
      row.cells.push(shown);
    }
    row.hasHeading ||= cell.isHeading && cell.text !== '' && row.cells.length > cell.columns;
    if (text !== '') row.merged.push(cell.columns > 1 ? text : undefined);
    if (row.cells.length > MAX_CELLS) throw pastLimit(`${this.#file}, row ${this.#line}`, MAX_CELLS, 'fields in a row');
  }

  closeRow(): void {
    this.closeCell();
    this.#fillReached();
    const row = this.#row;
    this.#row = undefined;
    if (row === undefined || row.merged.length === 0) return;
    const { cells, spanned, merged, hasHeading } = row;
    // A merged cell alone is a title or a remark, unless it heads the last columns.
    const remark = merged.length === 1 && spanned.length === 0 && !hasHeading ? merged[0] : undefined;
    this.#emit({
      line: this.#line,
      cells: remark === undefined ? cells : [remark],
      ...(spanned.length > 0 && { spanned }),
    });
  }

  /** No cell reaches out of its `thead`, `tbody` or `tfoot`. */
  closeSection(): void {
    this.closeRow();
    this.#reaching.clear();
  }

  #fillReached(): void {
    for (const row = this.#row; row !== undefined;) {
      const above = this.#reaching.get(row.cells.length);
      if (above === undefined || above.lastLine < this.#line) return;
      row.spanned.push(row.cells.push(above.text) - 1);
    }
  }
}
