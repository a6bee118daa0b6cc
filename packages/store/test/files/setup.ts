import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import yazl from 'yazl';
import { type Schema, StatbookError } from '@statbook/core';
import { exportTable, type ImportOptions, importTable } from '../../src/files/index.js';
import type { Book } from '../../src/index.js';
import { freshFolder, openForTest } from '../backends.js';

export const arcade = {
  records: {
    player: {
      stats: {
        counters: {
          xp: { ranked: true, periods: ['day'] },
          coins: { min: 0, label: 'Gold pieces' },
          wins: { was: ['victories'] },
          rating: { rule: 'max', decimals: 2 },
          speed: { rule: 'last', decimals: 3 },
          perWin: { ratio: ['coins', 'wins'] },
        },
      },
      badges: { flags: ['tutorial', 'banned', 'red', 'blue'], exclusive: { team: ['red', 'blue'] } },
      games: {
        activities: ['maze', 'wordSearch'],
        properties: { level: { rule: 'last' }, highScore: { rule: 'max' } },
      },
      guilds: { activities: 'open', properties: { messages: {} } },
      items: { flags: 'open' },
    },
  },
} satisfies Schema;

export const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** Gives the path of a file in a folder of the test's own, after writing it if there is content. */
export function folder() {
  const path = freshFolder();
  return (name = '', content?: string | Buffer) => {
    if (content !== undefined) writeFileSync(join(path, name), content);
    return join(path, name);
  };
}

export const memoryBook = (schema: Schema = arcade) => openForTest(':memory:', { schema });

export const upload = (content: string | Buffer, name = 'upload') => ({ name, content: Buffer.from(content) });

/** What some work writes to a stream. */
export async function written(write: (stream: Writable) => Promise<unknown>) {
  const chunks: Buffer[] = [];
  await write(new Writable({ write: (chunk, _encoding, done) => (chunks.push(chunk), done()) }));
  return Buffer.concat(chunks);
}

/** Each subject's id, label and written values, without ratios. */
export async function contents(book: Book, type = 'player') {
  const rows: object[] = JSON.parse(
    String(await written((stream) => exportTable(book, type, stream, { format: 'json' }))),
  );
  return rows.map((row) =>
    Object.fromEntries(Object.entries(row).filter(([key, value]) => value !== null && key !== 'stats.perWin')),
  );
}

/** Imports into a new book, and gives what the book then holds. */
export async function imported(content: string | Buffer, options?: ImportOptions, schema?: Schema) {
  const book = await memoryBook(schema);
  const report = await importTable(book, 'player', upload(content), options);
  return { book, report, rows: await contents(book) };
}

/** Infers a new book, and gives what it then holds. */
export async function inferred(content: string | Buffer, options?: ImportOptions) {
  const target = folder()('new.db');
  const report = await importTable(target, 'player', upload(content), { ...options, infer: true });
  return { report, rows: await contents(await openForTest(target)) };
}

/** The message of work that must be refused with this code. */
export async function refusal(work: Promise<unknown>, code = 'BAD_FILE') {
  const error = await work.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(StatbookError);
  expect(error.code, error.message).toBe(code);
  return error.message as string;
}

/** A workbook of these sheets, each given as the XML of its rows, and then of any merged cells. One called "Hidden" is so. */
export async function workbook(sheets: Record<string, string>, properties = '') {
  const names = Object.keys(sheets);
  const link = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="http://x/${kind}" Target="${target}"/>`;
  const zip = new yazl.ZipFile();
  const add = (part: string, xml: string) => zip.addBuffer(Buffer.from(xml), part);
  add(
    'xl/workbook.xml',
    `<workbook>${properties}<sheets>${names.map((name, index) => `<sheet name="${name}" r:id="r${index}"${name === 'Hidden' ? ' state="hidden"' : ''}/>`).join('')}</sheets></workbook>`,
  );
  const links = names.map((_, index) => link(`r${index}`, 'worksheet', `/xl/sheet${index}.xml`));
  add(
    'xl/_rels/workbook.xml.rels',
    `<Relationships>${links.join('')}${link('s', 'styles', 'styles.xml')}</Relationships>`,
  );
  // General, a date, mm:ss.0, [h]:mm:ss and a percentage.
  const formats = [0, 14, 47, 46, 9].map((id) => `<xf numFmtId="${id}"/>`).join('');
  add('xl/styles.xml', `<styleSheet><cellXfs>${formats}</cellXfs></styleSheet>`);
  Object.values(sheets).forEach((xml, index) => {
    const [rows, merges = ''] = xml.split(/(?=<mergeCells>)/);
    add(`xl/sheet${index}.xml`, `<x:worksheet><x:sheetData>${rows}</x:sheetData>${merges}</x:worksheet>`);
  });
  zip.end();
  const chunks: Buffer[] = [];
  for await (const chunk of zip.outputStream) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}

/** A row of a sheet. A cell is text, a number, or its own XML. */
export function sheetRow(...cells: (string | number)[]) {
  const xml = (cell: string | number) =>
    typeof cell === 'number'
      ? `<c><v>${cell}</v></c>`
      : cell.startsWith('<c')
        ? cell
        : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<row>${cells.map(xml).join('')}</row>`;
}
