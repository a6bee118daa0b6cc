import { type PassThrough, Readable } from 'node:stream';
import yazl from 'yazl';
import type { Calendar } from '@statbook/core/internal/model';
import { LIMITS } from '@statbook/core/internal/validation';
import { pastLimit } from '../../io/faults.js';
import { toSerial } from '../../table/dates.js';
import { type ExportSheet, unquoted } from '../../table/export-sheet.js';
import { needsGuard } from '../../table/formula-guard.js';
import { escapeXml } from '../../text/xml-escapes.js';

const XLSX_LIMITS = { rows: 1_048_576, columns: 16_384, characters: 32_767, sheetName: 31, digits: 15 };
// Room for the other parts, so that whatever is exported can be imported.
const MAX_SHEET_BYTES = LIMITS.unzippedBytes - LIMITS.textBytes;
const STYLES = { text: 1, literal: 2, header: 3, time: 4 };
// A date that does not fit its column shows as ####.
const TIME_WIDTH = 26;

const OPEN_XML = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${OPEN_XML}/spreadsheetml/2006/main"`;
const RELATIONS = `${OPEN_XML}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

function relations(targets: Readonly<Record<string, string>>): string {
  const links = Object.entries(targets).map(
    ([kind, target]) => `<Relationship Id="${kind}" Type="${RELATIONS}/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${OPEN_XML}/package/2006/relationships">${links.join('')}</Relationships>`;
}

function fixedParts({ name: sheetName, timePaths }: ExportSheet): Record<string, string> {
  const override = (part: string, kind: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
  const name = [...sheetName.replace(/[\\/?*[\]:'\p{Cc}]/gu, '_')].slice(0, XLSX_LIMITS.sheetName).join('');
  const [timeFormat, timeStyle] =
    timePaths.size === 0
      ? ['', '']
      : [
          '<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss.000"/></numFmts>',
          '<xf numFmtId="164" fontId="0" xfId="0" applyNumberFormat="1"/>',
        ];
  return {
    '[Content_Types].xml': `<Types xmlns="${OPEN_XML}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${override('workbook', 'sheet.main')}${override('worksheets/sheet1', 'worksheet')}${override('styles', 'styles')}</Types>`,
    '_rels/.rels': relations({ officeDocument: 'xl/workbook.xml' }),
    'xl/_rels/workbook.xml.rels': relations({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}">
<sheets><sheet name="${escapeXml(name)}" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    // Number format 49 is Text, under which a long id keeps its digits even when its cell is edited.
    'xl/styles.xml': `<styleSheet ${MAIN}>${timeFormat}
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="${timeStyle ? 5 : 4}"><xf numFmtId="0" fontId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1" quotePrefix="1"/>
<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/>${timeStyle}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
  };
}

function check(actual: number, limit: number, what: string): void {
  if (actual > limit) throw pastLimit('xlsx', limit, what, 'Export as CSV or JSON Lines, which have no such limit.');
}

function columnName(index: number): string {
  return (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(0x41 + (index % 26));
}

function textCell(place: string, text: string, style = needsGuard(text) ? STYLES.literal : STYLES.text): string {
  check(text.length, XLSX_LIMITS.characters, 'characters in a cell');
  return `<c r="${place}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escapeXml(text)}</t></is></c>`;
}

function timeCell(place: string, time: string, calendar: Calendar): string {
  const days = toSerial(Date.parse(time), calendar);
  return days === undefined ? textCell(place, time) : `<c r="${place}" s="${STYLES.time}"><v>${days}</v></c>`;
}

function valueCell(place: string, value: string): string {
  if (value === 'true' || value === 'false') return `<c r="${place}" t="b"><v>${value === 'true' ? 1 : 0}</v></c>`;
  // An exact value with more digits than a spreadsheet's number can tell apart goes as text.
  const isTooFine = value.length > XLSX_LIMITS.digits && String(Number(value)) !== value;
  return isTooFine ? textCell(place, value) : `<c r="${place}"><v>${value}</v></c>`;
}

async function* sheetXml({ paths, timePaths, calendar, rows }: ExportSheet): AsyncGenerator<string> {
  const headers = ['id', 'label', ...paths];
  check(headers.length, XLSX_LIMITS.columns, 'columns in a sheet');
  const names = headers.map((_, index) => columnName(index));
  const widthOf = (path: string): number =>
    Math.min(Math.max(path.length + 3, timePaths.has(path) ? TIME_WIDTH : 0), 60);
  const widths = headers.map(
    (header, index) =>
      `<col min="${index + 1}" max="${index + 1}" width="${index < 2 ? 22 : widthOf(header)}" customWidth="1"/>`,
  );
  yield `${DECLARATION}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>${widths.join('')}</cols>
<sheetData><row r="1">${headers.map((header, index) => textCell(`${names[index]}1`, header, STYLES.header)).join('')}</row>`;
  let [line, bytes] = [1, 0];
  for await (const batch of rows) {
    const lines = batch.map(({ id, label, values }) => {
      line++;
      const texts = new Map(values);
      const cells = paths.map((path, index) => {
        const text = texts.get(path);
        if (text === undefined) return '';
        const place = `${names[index + 2]}${line}`;
        return timePaths.has(path) ? timeCell(place, unquoted(text), calendar) : valueCell(place, text);
      });
      return `<row r="${line}">${textCell(`A${line}`, id)}${label ? textCell(`B${line}`, label) : ''}${cells.join('')}</row>`;
    });
    const text = lines.join('');
    check(line, XLSX_LIMITS.rows, 'rows in a sheet');
    check((bytes += Buffer.byteLength(text)), MAX_SHEET_BYTES, 'bytes in an unzipped sheet');
    yield text;
  }
  yield '</sheetData></worksheet>';
}

/** A workbook of one sheet, zipped as its rows arrive. */
export async function* writeXlsx(sheet: ExportSheet): AsyncGenerator<Buffer> {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as PassThrough;
  // yazl passes on neither its own errors nor those of a stream that it reads.
  const fail = (error: Error): void => void output.destroy(error);
  const xml = Readable.from(sheetXml(sheet), { objectMode: false }).on('error', fail);
  zip.on('error', fail);
  // After a buffer, yazl waits for a timer, which a user's tests may have faked.
  for (const [part, text] of Object.entries(fixedParts(sheet)))
    zip.addReadStream(Readable.from(Buffer.from(DECLARATION + text), { objectMode: false }), part);
  zip.addReadStream(xml, 'xl/worksheets/sheet1.xml');
  zip.end();
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    xml.destroy();
  }
}
