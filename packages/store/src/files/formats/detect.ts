// Knows a file by its content, since an extension is often wrong: many a ".xls" is a web page.
import { badFile } from '../io/faults.js';
import type { SourceFile } from '../io/source-file.js';
import { GZIP_SIGNATURE, SQLITE_SIGNATURE } from '../io/unpack.js';

const ZIP_SIGNATURE = 'PK\x03\x04';
const packedWith = (program: string): string => `it is packed with ${program}. Unpack it first.`;
const UNREAD: readonly (readonly [signature: string, fault: string])[] = [
  ['\xd0\xcf\x11\xe0', 'it is an old .xls workbook, or one with a password. Save it as plain .xlsx or .csv.'],
  [GZIP_SIGNATURE, packedWith('gzip twice')],
  ['\xfd7zXZ', packedWith('xz')],
  ['\x28\xb5\x2f\xfd', packedWith('zstd')],
  ['BZh91AY', packedWith('bzip2')],
  ['7z\xbc\xaf', packedWith('7-Zip')],
  ['%PDF-', 'it is a PDF. Save its table as .csv or .xlsx.'],
  ['PAR1', 'it is a Parquet file. Save its table as .csv.'],
];
// A header may start with a bracket too, as in "[id],[xp]", so what follows it must be JSON as well.
const JSON_START = /^(?:\{\s*(?:["}/]|$)|\[\s*(?:[[\]{"/\d-]|null|$))/;
const PREAMBLE = /^(?:\s|```\w*|\/\/.*|\/\*[^]*?\*\/)*/;
// eslint-disable-next-line no-control-regex -- control characters are what it looks for
const BINARY = /[\0-\x08\x0e-\x19]/g;
// Likewise "<ticker>,<date>" is a header.
const HTML_START =
  /^(?:<\?xml[^>]*>\s*(?:<!--[^]*?-->\s*)*(?:<!doctype html|<html|<table)|<!doctype html|<(?:html|head|body|meta|link|title|style|script|table)(?:\s|\/?>(?![,;|])))/i;
const YAML_LINE = /^(?:---|%YAML.*|\s*-(?: .*)?|\s*[^\s,;|][^,;|\t]*:(?: .*)?)$/;

/** The format of a file that is not text. */
export async function binaryFormatOf(source: SourceFile): Promise<'xlsx' | 'sqlite' | undefined> {
  const head = (await source.head()).toString('latin1', 0, 16);
  if (head.startsWith(ZIP_SIGNATURE)) return 'xlsx';
  if (head.startsWith(SQLITE_SIGNATURE)) return 'sqlite';
  const [, fault] = UNREAD.find(([signature]) => head.startsWith(signature)) ?? [];
  if (fault !== undefined) throw badFile(source.name, fault);
  return undefined;
}

/** A table may have lines such as "Exported: today" above it, so all lines must agree, unless the extension does. */
function isYaml(start: string, extension: string): boolean {
  const lines = start.split(/\s*[\r\n]/).filter((line) => !/^\s*(?:#|```|$)/.test(line));
  if (/^\.ya?ml$/.test(extension)) return YAML_LINE.test(lines[0] ?? '');
  // The last line may be cut.
  const whole = lines.length > 2 ? lines.slice(0, -1) : lines;
  return lines.length > 1 && whole.every((line) => YAML_LINE.test(line));
}

function xmlFault(content: string): string {
  if (/office:spreadsheet|<office:document/.test(content))
    return 'it is a spreadsheet in XML, such as an old .xls or a flat .ods. Save it as .xlsx or .csv.';
  return 'it is XML, not a table. Save its table as .csv. If it is the save of a book, use "load".';
}

export function textFormatOf({ name, extension }: SourceFile, start: string): 'html' | 'json' | 'csv' {
  if ((start.match(BINARY)?.length ?? 0) > Math.max(2, start.length / 16))
    throw badFile(name, 'it is not text, an xlsx workbook or a SQLite file.');
  const content = start.replace(PREAMBLE, '');
  if (HTML_START.test(content) || /^<(?!\?)[^]*<table[\s>]/i.test(content)) return 'html';
  if (/^<(\?xml|statbook|!doctype)/i.test(content)) throw badFile(name, xmlFault(content));
  if (JSON_START.test(content) || (/^[[{]/.test(content) && extension.includes('json'))) return 'json';
  if (isYaml(content, extension)) throw badFile(name, 'it is YAML. Save it as JSON, as "yq -o json" does.');
  return /^\.html?$/.test(extension) && content.includes('</') ? 'html' : 'csv';
}
