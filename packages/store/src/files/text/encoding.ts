import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { badFile } from '../io/faults.js';
import type { SourceFile } from '../io/source-file.js';

/** Text that may have been decoded wrongly. It is a fault only where it is used, so a stray byte in a note is none. */
export interface EncodingWarning {
  readonly pattern: RegExp;
  readonly reason: string;
}

/** A file whose encoding is settled. */
export interface TextFile {
  readonly source: SourceFile;
  readonly encoding: string;
  /** Whether nothing in the file or the options named the encoding, and it is not Unicode. */
  readonly isGuessed: boolean;
  readonly warning: EncodingWarning | undefined;
}

const BYTE_ORDER_MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const XML_DECLARATION = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']/;
const HTML_CHARSET = /<meta[^>]{0,200}charset\s*=\s*["']?([\w.-]+)/i;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
// Western text has an accent here and there. Other scripts come in runs, in which Shift JIS has some ASCII bytes.
const FOREIGN_RUN = /[\x80-\xff]{4,}|(?:[\x81-\x9f][\x40-\xfc]){3,}/g;
const HIGH_BYTE = /[\x80-\xff]/g;

const isUtf8Name = (encoding: string): boolean => /^utf-?8$/i.test(encoding);
const damaged = (encoding: string): EncodingWarning => ({
  pattern: /\ufffd/,
  reason: `holds bytes that are not ${encoding}`,
});
const FOREIGN: EncodingWarning = { pattern: /[^\0-\x7f]/, reason: 'seems to be neither Unicode nor Windows-1252' };

/** UTF-16 with no byte-order mark shows by the zero beside each ASCII character. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, 512);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(odd - even) * 4 <= sample.length) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The file's bytes in pieces that never end inside a UTF-8 character. */
async function* wholeCharacters(source: SourceFile): AsyncGenerator<Buffer> {
  let carried: Buffer = Buffer.alloc(0);
  for await (const chunk of source.chunks()) {
    const bytes = carried.length === 0 ? chunk : Buffer.concat([carried, chunk]);
    const lead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lead;
    carried = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield carried;
}

async function isAllUtf8(source: SourceFile): Promise<boolean> {
  for await (const bytes of wholeCharacters(source)) if (!isUtf8(bytes)) return false;
  return true;
}

/** Tells Windows-1252 from damaged UTF-8 and from the code pages of other scripts. */
async function guessLegacy(source: SourceFile): Promise<TextFile> {
  let [high, inUtf8, inRuns] = [0, 0, 0];
  for await (const bytes of wholeCharacters(source)) {
    const text = bytes.toString('latin1');
    const countIn = (pattern: RegExp): number => text.match(pattern)?.join('').match(HIGH_BYTE)?.length ?? 0;
    high += countIn(HIGH_BYTE);
    inUtf8 += countIn(UTF8_SEQUENCE);
    inRuns += countIn(FOREIGN_RUN);
  }
  const legacy = { source, encoding: 'windows-1252', isGuessed: true };
  if (inUtf8 * 2 > high) return { source, encoding: 'utf-8', isGuessed: false, warning: damaged('UTF-8') };
  if (inRuns * 2 > high) return { ...legacy, warning: FOREIGN };
  // What reads as UTF-8 in a file that is not would turn into "Ã«" and its like.
  const mixed = {
    pattern: /\ufffd|[Â-ô][\xa0-\xbfŒœŠšŸŽžƒˆ˜\u2013-\u2122]/,
    reason: 'mixes UTF-8 with another encoding',
  };
  return { ...legacy, warning: inUtf8 > 0 ? mixed : damaged('Windows-1252') };
}

/** Settles the encoding: by a byte-order mark, the option, what XML or HTML declares, or else the bytes themselves. */
export async function openText(source: SourceFile, asked?: string): Promise<TextFile> {
  if (asked !== undefined && !(await import('iconv-lite')).default.encodingExists(asked))
    throw new StatbookError('USAGE', `Unknown encoding ${show(asked)}. Name one like "utf-8" or "windows-1251".`);
  const head = await source.head();
  const marked = BYTE_ORDER_MARKS.find(([hex]) => head.toString('hex', 0, 4).startsWith(hex))?.[1];
  const declared = XML_DECLARATION.exec(head.toString('latin1', 0, 200))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  const encoding = marked ?? asked ?? unmarkedUtf16(head) ?? (/^utf/i.test(declared ?? '') ? undefined : declared);
  if (encoding !== undefined && !isUtf8Name(encoding)) {
    const warning = /^utf/i.test(encoding) ? undefined : damaged(encoding);
    return { source, encoding, isGuessed: false, warning };
  }
  if (await isAllUtf8(source)) return { source, encoding: 'utf-8', isGuessed: false, warning: undefined };
  if (encoding !== undefined) return { source, encoding, isGuessed: false, warning: damaged('UTF-8') };
  // A page that was saved again as UTF-8 still names its first encoding, so that is believed only now.
  const [, charset = 'utf-8'] = HTML_CHARSET.exec(head.toString('latin1', 0, 4096)) ?? [];
  // Browsers read a page that says Latin-1 as Windows-1252, which is also the guess.
  if (/^(?:utf|iso-8859-1$|us-ascii)/i.test(charset)) return guessLegacy(source);
  return { source, encoding: charset, isGuessed: false, warning: damaged(charset) };
}

async function decoderOf({
  source,
  encoding,
}: TextFile): Promise<{ write(bytes: Buffer): string; end(): string | undefined }> {
  if (isUtf8Name(encoding)) return new StringDecoder('utf8');
  // Node 20's own decoder takes Windows-1252 for Latin-1.
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw badFile(source.name, `it declares the unknown encoding ${show(encoding)}. Save it as UTF-8.`);
}

/** The text, without its byte-order mark. */
export async function* readText(file: TextFile): AsyncGenerator<string> {
  const decoder = await decoderOf(file);
  let isStart = true;
  for await (const chunk of file.source.chunks()) {
    const text = decoder.write(chunk);
    yield isStart ? text.replace(/^\ufeff+/, '') : text;
    isStart &&= text === '';
  }
  yield decoder.end() ?? '';
}

/** The start of the text, at least this long if the file is. */
export async function readStart(file: TextFile, length: number): Promise<string> {
  let start = '';
  for await (const text of readText(file)) if ((start += text).length >= length) break;
  return start;
}
