export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** What the option says of a column of times. */
export interface DateFormat {
  readonly kind: DateOrder | 'unix' | 'unix-ms' | 'excel';
  /** Words that the pattern puts around the parts of a date, in lower case. They say nothing of the time. */
  readonly literals: readonly string[];
}

/** One piece of a pattern. */
interface Token {
  readonly text: string;
  /** A letter for each field: y, m, d, h for an hour, s for seconds and ? for any other. An m may yet be minutes. */
  readonly fields: string;
}

const QUOTED = /'[^']*'|"[^"]*"|\[[^\]]*\]|\\./;
const LETTER_TOKEN = new RegExp(`${QUOTED.source}|[a-z]+|[^]`, 'gi');
const STRFTIME_TOKEN = /%[-_0^#:]*\d*[EO]?[a-zA-Z%]|[a-zA-Z]+|[^]/g;
// A run of letters with anything else in it is a word, such as "de", and the d in it is not a day.
const DATE_LETTERS = /^(?:fm)?((?:year|mon(?:th)?|day|[dmyu])+|l{3,4})(?:o|th|t?[hk].*|t|[zx]+)?$/i;
const DATE_FIELD = /year|mon(?:th)?|day|([dmyul])\1*/gi;
const OTHER_LETTERS = /^(?:dy|e+|c+|am|pm|[ap]|tt|z+|x+|mma)$/i;
const STRFTIME_FIELDS: readonly (readonly [directives: string, fields: string])[] = [
  ['de', 'd'],
  ['mbBhM', 'm'],
  ['yY', 'y'],
  ['F', 'ymd'],
  ['D', 'mdy'],
  ['v', 'dmy'],
  ['HIkl', 'h'],
  ['S', 's'],
];

function fieldOf(letters: string): string {
  // Three or more are the name of a weekday, or the day of the year.
  if (/^d{3}/i.test(letters)) return '?';
  return letters.charAt(0).toLowerCase().replace('u', 'y').replace('l', 'm');
}

/** The fields in a run of letters, as moment, Unicode, Excel, .NET and SQL spell them. */
function fieldsOfLetters(text: string): string {
  if (OTHER_LETTERS.test(text)) return '?';
  if (/^(?:h+|k+)$/i.test(text)) return 'h';
  if (/^s+[azx]*$/i.test(text)) return 's';
  const [, date = ''] = DATE_LETTERS.exec(text) ?? [];
  const hour = /t?[hk]$/i.test(text.slice(date.length)) && date !== '' ? 'h' : '';
  return (date.match(DATE_FIELD) ?? []).map(fieldOf).join('') + hour;
}

function fieldsOfDirective(text: string, pattern: string): string {
  if (!/^%.*[a-z]$/i.test(text)) return '';
  // Beside a year, %D is not a whole date: it is MySQL's day.
  if (text === '%D' && /%y/i.test(pattern)) return 'd';
  return STRFTIME_FIELDS.find(([directives]) => directives.includes(text.slice(-1)))?.[1] ?? '?';
}

function tokenize(pattern: string): Token[] {
  if (/%[-_0^#]?[a-z]/i.test(pattern))
    return (pattern.match(STRFTIME_TOKEN) ?? []).map((text) => ({ text, fields: fieldsOfDirective(text, pattern) }));
  const tokens = (pattern.match(LETTER_TOKEN) ?? []).map((text) => ({ text, fields: fieldsOfLetters(text) }));
  if (tokens.some(({ fields }) => fields !== '') || !/['"[]/.test(pattern)) return tokens;
  // With no field outside them, the quotes are a shell's, or brackets as in [year]-[month]-[day].
  return tokenize(pattern.replace(/['"[\]]/g, ''));
}

function orderOf(tokens: readonly Token[]): DateOrder | undefined {
  const fields = tokens.map(({ text, fields }) => (text.trim() === '' ? ' ' : fields)).join('');
  // An m is minutes when it is joined to an hour or to seconds, or follows an hour and there is another.
  const minutes = /m.*m/.test(fields) && !fields.includes('hm') ? /h +m|ms/g : /hm|ms/g;
  const date = fields.replace(minutes, '').replace(/[^dmy]/g, '');
  // A second day, spelt another way and standing outside the date, is a weekday: moment's dd, or PHP's D.
  const days = tokens.filter(({ fields }) => fields === 'd').map(({ text }) => text);
  const shape = days.length === 2 && days[0] !== days[1] ? /^d?(dmy|mdy|ymd)d?$/ : /^(dmy|mdy|ymd)$/;
  return shape.exec(date)?.[1] as DateOrder | undefined;
}

/** A word after a time is left out, since it may name a zone, and to drop that would shift the time. */
function literalsOf(tokens: readonly Token[]): string[] {
  const time = tokens.findIndex(({ fields }) => fields.includes('h'));
  return tokens
    .slice(0, time < 0 ? undefined : time)
    .filter(({ text, fields }) => fields === '' && /\p{L}/u.test(text))
    .map(({ text }) => text.replace(/^['"[\\]|['"\]]$/g, '').toLowerCase());
}

/** Reads a format's name, or a pattern such as `ddd MM/DD/YYYY` or `%d %b %y`. Gives nothing if it shows no order. */
export function readDateFormat(given: string): DateFormat | undefined {
  const name = given.toLowerCase();
  if (name === 'unix' || name === 'unix-ms' || name === 'excel') return { kind: name, literals: [] };
  const tokens = tokenize(name === 'iso' ? 'ymd' : given);
  const kind = orderOf(tokens);
  return kind && { kind, literals: literalsOf(tokens) };
}
