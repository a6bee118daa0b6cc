import Papa from 'papaparse';
import { LIMITS } from '@statbook/core/internal/validation';
import { badFile, pastLimit } from '../../io/faults.js';
import { unguard } from '../../table/formula-guard.js';
import type { GridRow } from '../../table/header.js';
import { isOversized, MAX_ROW_BYTES } from '../../text/size.js';

// Room for as many columns again that go unused.
const MAX_CELLS = 2 * LIMITS.fieldsPerType;
const [SPACE, APOSTROPHE, TILDE] = [0x20, 0x27, 0x7e];

/** Papa Parse takes one kind of line end, and no space before a quote. Inside quotes, all stays as it is. */
function normalizer(delimiter: string): (text: string) => string {
  const separator = delimiter.replace(/[^\w]/g, '\\$&');
  const padding = delimiter === ' ' ? '' : ' *';
  const quotedOrReturn = new RegExp(`(?<=^|[\\r\\n]|${separator})${padding}("[^"]*(?:""[^"]*)*"?)|\\r\\n?`, 'g');
  return (text) => {
    if (!text.includes('\r') && !text.includes(' "')) return text;
    if (!text.includes('"')) return text.replace(/\r\n?/g, '\n');
    return text.replace(quotedOrReturn, (_, quoted?: string) => quoted ?? '\n');
  };
}

function cleanCells(cells: string[]): void {
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index] ?? '';
    if (cell === '') continue;
    const first = cell.charCodeAt(0);
    const last = cell.charCodeAt(cell.length - 1);
    if (first <= APOSTROPHE || first > TILDE || last <= SPACE || last > TILDE) cells[index] = unguard(cell);
  }
}

function countLineEnds(cells: readonly string[]): number {
  let count = 0;
  for (const cell of cells) if (cell.includes('\n') || cell.includes('\r')) count += cell.split(/\r\n?|\n/).length - 1;
  return count;
}

/** Turns text into rows as it arrives, wherever it is cut. */
export class CsvReader {
  readonly #name: string;
  readonly #delimiter: string;
  readonly #normalize: (text: string) => string;
  /** The start of a row whose end is still to come. */
  #rest = '';
  #line = 1;

  constructor(name: string, delimiter: string) {
    this.#name = name;
    this.#delimiter = delimiter;
    this.#normalize = normalizer(delimiter);
  }

  write(text: string): GridRow[] {
    const all = this.#rest + text;
    // A CR at the end may be half of a CRLF.
    const held = all.endsWith('\r') ? '\r' : '';
    const rows = this.#read(held ? all.slice(0, -1) : all, false);
    if (this.#rest.length > MAX_CELLS) this.#checkRest();
    this.#rest += held;
    return rows;
  }

  end(): GridRow[] {
    return this.#read(this.#rest, true);
  }

  /** Reads the start of a file, for a look at its header. Nothing in it is a fault yet. */
  sample(text: string, maxRows: number): GridRow[] {
    return this.#parse(this.#normalize(text), true, maxRows).data.map((cells) => this.#toRow(cells, true));
  }

  #parse(text: string, isEnd: boolean, preview = 0): Papa.ParseResult<string[]> {
    const parser = new Papa.Parser({ delimiter: this.#delimiter, newline: '\n', preview });
    return parser.parse(text, 0, !isEnd) as Papa.ParseResult<string[]>;
  }

  #read(given: string, isEnd: boolean): GridRow[] {
    const text = this.#normalize(given);
    const { data, errors, meta } = this.#parse(text, isEnd);
    const [hasQuotes, mayBeOversized] = [text.includes('"'), isOversized(text)];
    this.#rest = text.slice(meta.cursor);
    return data.map((cells, index) => {
      if (mayBeOversized) this.#checkCells(cells);
      if (index === errors[0]?.row) {
        const fault = 'is not closed where its cell ends. Inside a quoted cell, a quote is written twice.';
        throw badFile(this.#name, `a quote on line ${this.#line} ${fault}`);
      }
      return this.#toRow(cells, hasQuotes);
    });
  }

  #toRow(cells: string[], hasQuotes: boolean): GridRow {
    const line = this.#line;
    this.#line += hasQuotes ? 1 + countLineEnds(cells) : 1;
    cleanCells(cells);
    return { line, cells };
  }

  #checkCells(cells: readonly string[]): void {
    const place = `${this.#name}, line ${this.#line}`;
    if (cells.some(isOversized)) throw pastLimit(place, LIMITS.textBytes, 'bytes in one cell', 'Is a quote left open?');
    if (cells.length > MAX_CELLS) throw pastLimit(place, MAX_CELLS, 'fields in a row');
  }

  #checkRest(): void {
    this.#checkCells(this.#parse(this.#rest, true).data[0] ?? []);
    if (this.#rest.length > MAX_ROW_BYTES)
      throw pastLimit(`${this.#name}, line ${this.#line}`, MAX_ROW_BYTES, 'bytes in one row');
  }
}
