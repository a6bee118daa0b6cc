// The rows of an import as a file, with the options that read it. Every shape and format must give the same book.
import { gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';

const isValue = (column) => column.includes('.');

function wide(rows) {
  const header = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return { header, lines: rows.map((row) => header.map((column) => row[column] ?? '')), options: {} };
}

const SHAPES = {
  wideTable: wide,
  headless(rows) {
    const { header, lines } = wide(rows);
    return { lines: lines.map((line) => [7, ...line]), options: { columns: ['', ...header], keepTotals: true } };
  },
  longTable(rows) {
    const named = rows.map(({ id, label, when, ...values }) => {
      const [[stat, value]] = Object.entries(values);
      return { id, label, when, stat, value };
    });
    return { ...wide(named), options: { namesFrom: 'stat', valuesFrom: 'value' } };
  },
  repeatedHeaders(rows) {
    const { header, lines } = wide(rows);
    const map = header.flatMap((column, index) => (isValue(column) ? [[`column ${index + 1}`, column]] : []));
    const names = header.map((column) => (isValue(column) ? 'n' : column));
    return { header: names, lines, options: { map: Object.fromEntries(map) } };
  },
  voidRows(rows) {
    const doubled = rows.flatMap((row) => [row, { ...row, state: 'void' }]);
    return { ...wide(doubled), options: { skipWhere: { state: 'void' } } };
  },
  oddCells(rows) {
    const { header, lines } = wide(rows);
    const filled = (cell, index) => (cell === '' && isValue(header[index]) ? 'DNP' : cell);
    return { header, lines: lines.map((line) => line.map(filled)), options: { na: ['DNP'] } };
  },
};

const csv = (header, lines) => [...(header ? [header] : []), ...lines].map((line) => line.join(',')).join('\n');
const htmlRow = (tag, cells) => `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;

const FORMATS = {
  csv,
  gzip: (header, lines) => gzipSync(csv(header, lines)),
  html: (header, lines) =>
    `<table>${header ? htmlRow('th', header) : ''}${lines.map((line) => htmlRow('td', line)).join('')}</table>`,
  sqlite(header, lines) {
    const db = new Sqlite(':memory:');
    db.exec(`create table stats (${header.map((column) => `"${column}"`)})`);
    const insert = db.prepare(`insert into stats values (${header.map(() => '?')})`);
    for (const line of lines) insert.run(line.map((cell) => (typeof cell === 'boolean' ? Number(cell) : cell)));
    const content = db.serialize();
    db.close();
    return content;
  },
};

export function tableOf(rows, { shape = 'wideTable', format = 'csv' } = {}) {
  const { header, lines, options } = SHAPES[shape](rows);
  return { file: { name: 'rows', content: Buffer.from(FORMATS[format](header, lines)) }, options };
}
