import { createHash, type Hash } from 'node:crypto';
import type { RecordType } from '@statbook/core/internal/model';
import type { ImportOptions } from '../options/types.js';
import { normalizeName, type Row, type Table } from '../table/table.js';
import type { Binding } from './columns/binding.js';

/** That some content was submitted into one field. */
export interface Fingerprint {
  readonly digest: string;
  /** For the message that refuses it a second time. */
  readonly file: string;
  readonly path: string;
}

const FRACTION = /[.,](?<=\0-?\d+.)(\d+)(?=[\0\n])/g;
const TRUTH = /\0(?:TRUE|True|FALSE|False)(?=[\0\n])/g;
const UNNAMED = /^column \d+$/;
const GROUP_DIGITS = 3;

/** Three digits after a whole part that is not 0 may be thousands, whose zeros count. */
function plainFraction(_match: string, digits: string, at: number, text: string): string {
  const mayBeThousands = digits.length === GROUP_DIGITS && !/^\D0$/.test(text.slice(at - 2, at));
  const kept = mayBeThousands ? digits : digits.replace(/(?<!0)0+$/, '');
  return kept && `.${kept}`;
}

/** Undoes what saving in a spreadsheet does to cells: `7,50` for `7.5`, `TRUE` for `true`, empty ones at a row's end. */
function plainCells(text: string): string {
  return text
    .replace(FRACTION, plainFraction)
    .replace(TRUTH, (truth) => truth.toLowerCase())
    .replace(/(?<!\0)\0+\n/g, '\n');
}

/** The hash of some rows of a table, with their headers. */
class ContentHash {
  readonly #hash: Hash;
  #columns: readonly string[] | undefined;
  #text = '';

  constructor(hash: Hash, columns?: readonly string[]) {
    this.#hash = hash;
    this.#columns = columns;
  }

  addColumns(columns: readonly string[]): void {
    if (columns === this.#columns) return;
    this.#columns = columns;
    const named = columns.filter((column) => !UNNAMED.test(column));
    this.#text += `${named.join('\0').toLowerCase()}\n`;
  }

  addRow({ key = '', cells }: Row): void {
    this.#text += `${key}\0${cells.join('\0')}\n`;
  }

  flush(): Hash {
    this.#hash.update(plainCells(this.#text));
    this.#text = '';
    return this.#hash;
  }

  copy(): ContentHash {
    return new ContentHash(this.flush().copy(), this.#columns);
  }
}

/**
 * Knows a table again by its cells, so that another name, encoding, delimiter or line end does not disguise it.
 * Each field gets a fingerprint of its own, so that one file may fill other fields later.
 */
export class Fingerprinter {
  readonly #table: Table;
  readonly #type: RecordType;
  /** Of the rows that are taken. Once one is left out, also of all rows, or leaving it out would disguise the rest. */
  readonly #hashes: [taken: ContentHash, all?: ContentHash];
  readonly #paths = new Set<string>();
  #binding: Binding | undefined;

  constructor(table: Table, type: RecordType, { id = 'id', activity = '', idFromFilename, valuesFrom }: ImportOptions) {
    this.#table = table;
    this.#type = type;
    const subject = idFromFilename === true ? table.source.stem : normalizeName(id);
    const reading = [
      type.name,
      subject,
      normalizeName(activity),
      ...(valuesFrom === undefined ? [] : [normalizeName(valuesFrom)]),
    ];
    this.#hashes = [new ContentHash(createHash('sha256').update(JSON.stringify(reading)))];
  }

  addColumns(binding: Binding, columns: readonly string[]): void {
    if (binding === this.#binding) return;
    this.#binding = binding;
    for (const hash of this.#hashes) hash?.addColumns(columns);
    for (const { path, mappedTo } of binding.values) {
      // The names in an open group come from the content, so one fingerprint serves them all.
      const { group, cell } = mappedTo === undefined ? this.#type.select(path) : { group: undefined, cell: undefined };
      this.#paths.add(group?.members === undefined && cell !== undefined ? cell.field.cell('*').path : path);
    }
  }

  addRow(row: Row): void {
    for (const hash of this.#hashes) hash?.addRow(row);
  }

  addLeftOut(row: Row): void {
    const all = (this.#hashes[1] ??= this.#hashes[0].copy());
    if (row.fault === undefined) all.addColumns(row.columns);
    all.addRow(row);
    this.#binding = undefined;
  }

  /** To be called after each batch, since hashing row by row is slow. */
  flush(): void {
    for (const hash of this.#hashes) hash?.flush();
  }

  finish(): Fingerprint[] {
    const contents = this.#hashes.flatMap((hash) => hash?.flush().digest() ?? []);
    return contents.flatMap((content) =>
      Array.from(this.#paths, (path) => ({
        digest: createHash('sha256').update(content).update(path).digest('base64url'),
        file: this.#table.source.name,
        path,
      })),
    );
  }
}
