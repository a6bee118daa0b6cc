import { createHash } from 'node:crypto';
import { parse } from 'node:path';
import type { RecordType } from '@statbook/core/internal/model';
import type { ImportOptions } from '../options/types.js';
import { normalizeName, type Row, type Table } from '../table/table.js';
import type { Binding } from './binding.js';
import { UNNAMED } from './column-log.js';

/** That some content was submitted into one field. */
export interface Fingerprint {
  readonly digest: string;
  /** For the message that refuses it a second time. */
  readonly file: string;
  readonly path: string;
}

const FRACTION = /[.,](?<=\0-?\d+.)(\d+)(?=[\0\n])/g;
const TRUTH = /\0(?:TRUE|True|FALSE|False)(?=[\0\n])/g;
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

/**
 * Knows a table again by its cells, so that another name, encoding, delimiter or line end does not disguise it.
 * Each field gets a fingerprint of its own, so that one file may fill other fields later.
 */
export class Fingerprinter {
  readonly #table: Table;
  readonly #type: RecordType;
  readonly #content = createHash('sha256');
  readonly #paths = new Set<string>();
  #text = '';

  constructor(table: Table, type: RecordType, { id = 'id', activity = '', idFromFilename }: ImportOptions) {
    this.#table = table;
    this.#type = type;
    const subject = idFromFilename === true ? parse(table.source.name).name : normalizeName(id);
    this.#content.update(JSON.stringify([type.name, subject, normalizeName(activity)]));
  }

  addColumns({ values }: Binding, columns: readonly string[]): void {
    this.#text += `${columns
      .filter((column) => !UNNAMED.test(column))
      .join('\0')
      .toLowerCase()}\n`;
    for (const { path, isMapped } of values) {
      // The names in an open group come from the content, so one fingerprint serves them all.
      const { group, cell } = isMapped ? { group: undefined, cell: undefined } : this.#type.select(path);
      this.#paths.add(group?.members === undefined && cell !== undefined ? cell.field.cell('*').path : path);
    }
  }

  addRow({ key = '', cells }: Row): void {
    this.#text += `${key}\0${cells.join('\0')}\n`;
  }

  /** To be called after each batch, since hashing row by row is slow. */
  flush(): void {
    this.#content.update(plainCells(this.#text));
    this.#text = '';
  }

  finish(): Fingerprint[] {
    const content = this.#content.digest();
    return Array.from(this.#paths, (path) => ({
      digest: createHash('sha256').update(content).update(path).digest('base64url'),
      file: this.#table.source.name,
      path,
    }));
  }
}
