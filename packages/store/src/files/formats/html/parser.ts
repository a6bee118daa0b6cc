import { type Handler, Parser } from 'htmlparser2';
import { LIMITS } from '@statbook/core/internal/validation';
import { pastLimit } from '../../io/faults.js';
import type { GridRow } from '../../table/header.js';
import { readText, type TextFile } from '../../text/encoding.js';
import { MAX_ROW_BYTES } from '../../text/size.js';
import { TableBuilder } from './table-builder.js';

/** A row, with its table's place on the page from 1, and its `id` if it has one. */
export interface HtmlRow {
  readonly table: number;
  readonly tableId: string | undefined;
  readonly row: GridRow;
}

type Attributes = Readonly<Record<string, string>>;

// Pages leave tags open, so this is far above the limit on other nesting.
const MAX_DEPTH = 100 * LIMITS.nesting;
const SECTIONS = new Set(['thead', 'tbody', 'tfoot']);
const BREAKS = new Set(['br', 'p', 'div', 'li']);
const SPACES = /[ \t\r\n\f]+/g;

/** What a reader of the page does not take for the cell's text, such as a key to sort by or a footnote. */
function isUnread(element: string, attributes: Attributes): boolean {
  if (['script', 'style', 'template', 'svg'].includes(element)) return true;
  if (element === 'sup') return /reference/.test(attributes['class'] ?? '');
  return element === 'span' && ('hidden' in attributes || /display: ?none/i.test(attributes['style'] ?? ''));
}

class TableHandler implements Partial<Handler> {
  readonly rows: HtmlRow[] = [];
  /** Characters since the parser last had something to tell. It holds them all. */
  unparsed = 0;
  readonly #file: string;
  /** A table may stand in a cell of another. */
  readonly #open: TableBuilder[] = [];
  #tables = 0;
  #depth = 0;
  /** The depth of the element whose content is passed over. */
  #unreadDepth = Infinity;
  #isRaised = false;
  #isAfterTag = false;

  constructor(file: string) {
    this.#file = file;
  }

  onopentag(element: string, attributes: Attributes): void {
    this.unparsed = 0;
    this.#isAfterTag = true;
    if (++this.#depth > MAX_DEPTH) throw pastLimit(this.#file, MAX_DEPTH, 'open elements of HTML');
    if (this.#depth > this.#unreadDepth) return;
    const table = this.#open.at(-1);
    this.#isRaised ||= element === 'sup';
    if (isUnread(element, attributes)) this.#unreadDepth = this.#depth;
    else if (element === 'table') this.#openTable(attributes['id']);
    else if (element === 'tr') table?.openRow();
    else if (element === 'td' || element === 'th') table?.openCell(element, attributes);
    else if (SECTIONS.has(element)) table?.closeSection();
    else if (BREAKS.has(element)) table?.write('\n');
  }

  onclosetag(element: string): void {
    const table = this.#open.at(-1);
    this.#isAfterTag = true;
    if (element === 'sup') this.#isRaised = false;
    if (this.#depth-- >= this.#unreadDepth) {
      if (this.#depth < this.#unreadDepth) this.#unreadDepth = Infinity;
    } else if (element === 'table') this.#open.pop()?.closeRow();
    else if (element === 'tr') table?.closeRow();
    else if (element === 'td' || element === 'th') table?.closeCell();
    else if (BREAKS.has(element)) table?.write('\n');
  }

  ontext(text: string): void {
    this.unparsed = 0;
    if (this.#depth >= this.#unreadDepth) return;
    const table = this.#open.at(-1);
    // 12 with a raised 1, or with a small 1 beside it, is not 121.
    const gap = this.#isRaised ? '^' : this.#isAfterTag && table?.endsInDigit ? '\n' : '';
    table?.write((gap !== '' && /^\s*\d/.test(text) ? gap : '') + text.replace(SPACES, ' '));
    this.#isRaised = this.#isAfterTag = false;
  }

  oncomment(): void {
    this.unparsed = 0;
  }

  #openTable(tableId: string | undefined): void {
    const table = ++this.#tables;
    this.#open.push(new TableBuilder(this.#file, (row) => this.rows.push({ table, tableId, row })));
  }
}

/** The rows of every table of a page. Nothing in it is run or fetched. */
export async function* readHtmlRows(file: TextFile): AsyncGenerator<HtmlRow[]> {
  const { name } = file.source;
  const handler = new TableHandler(name);
  const parser = new Parser(handler);
  for await (const text of readText(file)) {
    if ((handler.unparsed += text.length) > MAX_ROW_BYTES)
      throw pastLimit(name, MAX_ROW_BYTES, 'bytes in one tag or comment');
    parser.write(text);
    yield handler.rows.splice(0);
  }
  parser.end();
  yield handler.rows.splice(0);
}
