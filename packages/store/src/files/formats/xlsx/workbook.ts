import { posix } from 'node:path';
import { badFile } from '../../io/faults.js';
import { parseXml, type XmlListener } from '../../text/xml.js';
import { restoreControls } from '../../text/xml-escapes.js';
import type { Archive } from './archive.js';

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

/** What a cell's style says about its meaning. */
export interface Style {
  /** `clock` shows a time of day with no date, and `elapsed` counts on past 24 hours. */
  readonly format: 'number' | 'percentage' | 'date' | 'clock' | 'elapsed';
  /** Whether it shows fractions of a second. */
  readonly hasMilliseconds: boolean;
  /** The digits that a format such as `000` pads a number to. */
  readonly width: number;
  /** Whether it was typed with a leading apostrophe, and so is meant exactly. */
  readonly isLiteral: boolean;
}

export interface Workbook {
  readonly archive: Archive;
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  readonly styles: readonly Style[];
  /** What to add to a date, for a workbook that counts from 1904. */
  readonly dayOffset: number;
}

interface Relation {
  readonly id: string;
  readonly kind: string;
  readonly part: string;
}

const DAYS_FROM_1900_TO_1904 = 1462;
const BUILT_IN_FORMATS = [
  [9, 10, 'percentage'],
  [18, 21, 'clock'],
  [14, 22, 'date'],
  [27, 36, 'date'],
  [46, 46, 'elapsed'],
  [45, 47, 'clock'],
  [50, 58, 'date'],
] as const;

const isOn = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

function parsePart(archive: Archive, part: string, listener: XmlListener): Promise<void> {
  return parseXml(`${archive.source.name} (${part})`, archive.read(part), listener);
}

async function readRelations(archive: Archive, owner: string): Promise<Relation[]> {
  const folder = posix.dirname(owner);
  const list = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`);
  const relations: Relation[] = [];
  if (!archive.has(list)) return relations;
  await parsePart(archive, list, {
    open(_name, { Id: id, Type: type = '', Target: target = '' }) {
      const part = target.startsWith('/') ? target.slice(1) : posix.join(folder, target);
      if (id !== undefined) relations.push({ id, kind: posix.basename(type), part });
    },
  });
  return relations;
}

/** Gathers the runs of a rich text, without the phonetic hints that Japanese text carries. */
export class RichText {
  #text = '';
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    else if (name === 't' && !this.#isPhonetic) this.#text += text;
  }

  take(): string {
    const text = restoreControls(this.#text);
    this.#text = '';
    return text;
  }
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = [];
  const rich = new RichText();
  await parsePart(archive, part, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? strings.push(rich.take()) : rich.close(name, text)),
  });
  return strings;
}

function formatOf(id: number, code: string | undefined): Style['format'] {
  if (code === undefined) return BUILT_IN_FORMATS.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number';
  if (/\[(?:h+|m+|s+)\]/i.test(code)) return 'elapsed';
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/[hs]/i.test(symbols) && !/[dy]/i.test(symbols)) return 'clock';
  return /[dmy]/i.test(symbols) ? 'date' : symbols.includes('%') ? 'percentage' : 'number';
}

async function readStyles(archive: Archive, part: string): Promise<Style[]> {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: Style[] = [];
  let section = '';
  await parsePart(archive, part, {
    open(name, { numFmtId, formatCode, quotePrefix }) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (section === 'numFmts') codes.set(numFmtId, formatCode);
      else if (section === 'cellXfs' && name === 'xf') {
        const code = codes.get(numFmtId);
        const width = /^0{1,99}$/.exec(code ?? '')?.[0].length ?? 0;
        const [format, hasMilliseconds] = [formatOf(Number(numFmtId), code), /s\.0/i.test(code ?? '')];
        styles.push({ format, hasMilliseconds, width, isLiteral: isOn(quotePrefix) });
      }
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return styles;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main =
    (await readRelations(archive, '')).find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
  if (archive.has('mimetype') && archive.has('content.xml'))
    throw badFile(archive.source.name, 'it is an OpenDocument file, such as .ods. Save it as .xlsx or .csv.');
  if (!archive.has(main) || !main.endsWith('.xml'))
    throw badFile(
      archive.source.name,
      'it is a zip archive, but no xlsx workbook. Unzip it, or save it as .xlsx or .csv.',
    );
  const relations = await readRelations(archive, main);
  const sheets: Sheet[] = [];
  let dayOffset = 0;
  await parsePart(archive, main, {
    open(element, attributes) {
      if (element === 'workbookPr' && isOn(attributes['date1904'])) dayOffset = DAYS_FROM_1900_TO_1904;
      if (element !== 'sheet') return;
      const { name = '', state = 'visible' } = attributes;
      const link = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const part = relations.find(({ id, kind }) => id === link && kind === 'worksheet')?.part;
      if (part !== undefined) sheets.push({ name: restoreControls(name), part, isHidden: state !== 'visible' });
    },
  });
  const partOf = (wanted: string): string | undefined =>
    relations.find(({ kind, part }) => kind === wanted && archive.has(part))?.part;
  const [stringsPart, stylesPart] = [partOf('sharedStrings'), partOf('styles')];
  const strings = stringsPart === undefined ? [] : await readStrings(archive, stringsPart);
  const styles = stylesPart === undefined ? [] : await readStyles(archive, stylesPart);
  return { archive, sheets, strings, styles, dayOffset };
}
