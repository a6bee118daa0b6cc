export type Mark = '.' | ',';

/** A number as JSON would write it, under each decimal mark that can read it. `1,234` has both, and they differ. */
export type Readings = { readonly [mark in Mark]: string | undefined };

const FULL_WIDTH = /[０-９．，＋－]/g;
const FULL_WIDTH_OFFSET = 0xfee0;
const CURRENCY = /^([+-]?)[$€£¥₹] ?| ?[$€£¥₹]$/;
const SIGNED = /^(?:\((?<bracketed>.+)\)|(?<trailed>.+)-|(?<sign>[+-]?)(?<plain>.+))$/;
const MAX_LENGTH = 400;

// Groups are of three digits, or of two before the last three as in India.
const grouped = (separator: string): string =>
  `[1-9]\\d{0,2}(?:${separator}\\d{3})+|[1-9]\\d?(?:${separator}\\d\\d)+${separator}\\d{3}`;
const numberWith = (mark: string, separator: string): RegExp =>
  new RegExp(`^(\\d*|${[separator, ' ', "'"].map(grouped).join('|')})(?:${mark}(\\d*))?(e[+-]?\\d+)?$`, 'i');
const SHAPES = { '.': numberWith('\\.', ','), ',': numberWith(',', '\\.') };

function tidy(text: string): string {
  return text
    .trim()
    .replace(FULL_WIDTH, (character) => String.fromCharCode(character.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(/[−–]/g, '-')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/’/g, "'");
}

/** Reads a number as people and spreadsheets write it. Text that is none has no reading. */
export function readingsOf(text: string): Readings {
  const parts = text.length > MAX_LENGTH ? undefined : SIGNED.exec(tidy(text).replace(CURRENCY, '$1'))?.groups;
  const { bracketed, trailed, sign, plain } = parts ?? {};
  const digits = plain ?? (bracketed ?? trailed ?? '').replace(CURRENCY, '$1');
  const minus = plain === undefined || sign === '-' ? '-' : '';
  const under = (mark: Mark): string | undefined => {
    const [, whole = '', fraction = '', exponent = ''] = SHAPES[mark].exec(digits) ?? [];
    if (whole === '' && fraction === '') return undefined;
    return `${minus}${whole.replace(/\D/g, '') || '0'}${fraction && `.${fraction}`}${exponent}`;
  };
  return { '.': under('.'), ',': under(',') };
}

/** The mark that a number proves its column to use, by having no reading under the other. */
export function provenMark(readings: Readings): Mark | undefined {
  if ((readings['.'] === undefined) === (readings[','] === undefined)) return undefined;
  return readings['.'] === undefined ? ',' : '.';
}

/** A number times a power of ten, with no float between to round it. */
export function shiftPoint(numeral: string, places: number): string {
  const [digits, exponent = 0] = numeral.split(/e/i);
  return `${digits}e${Number(exponent) + places}`;
}
