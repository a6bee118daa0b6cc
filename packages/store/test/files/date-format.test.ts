import { expect, test } from 'vitest';
import { readDateFormat } from '../../src/files/table/date-format.js';
import { imported, refusal } from './setup.js';

const PATTERNS = {
  dmy: [
    'dmy',
    'DMY',
    'DDMMYYYY',
    'd/m/y',
    'day/month/year',
    "'DD/MM/YYYY'",
    'Do MMMM YYYY',
    'dddd, D MMMM YYYY',
    'DD/MM/YYYY dd',
    'DD/MM/YYYY HH:MM',
    'HH:mm DD/MM/YYYY',
    'HH mm DD MM YYYY',
    'h:mm am/pm dd/mm/yy',
    'h:mma D/M/YY',
    'mm:ss dd.MM.uuuu',
    'EEE, d LLL yyyy',
    "d MMM ''yy",
    'dd de MMMM de yyyy',
    '"my date" dd\\/mm\\/yyyy',
    'DD-MON-YYYY HH24:MI:SS',
    'Dy DD Mon YYYY',
    'D, d M Y',
    '%d/%m/%Y',
    '%-d.%-m.%y',
    '%A %e %B %Y',
    '%H:%M:%S %d/%m/%Y',
    '%Hh%M %d/%m/%Y',
    '%D/%M/%Y',
  ],
  mdy: [
    'mdy',
    'month/day/year',
    'ddd MM/DD/YYYY',
    'DDD MM/DD/YYYY',
    'dd MM/DD/YYYY',
    'dddd, MMMM Do YYYY, h:mm:ss a',
    'ddd MMM DD HH:mm:ss YYYY',
    'MMM DD HH mm YYYY',
    'HH MM/DD/YYYY',
    '[day] M/D/YY',
    "'day' EEEE, MMM d, y",
    'date: MM/dd/yyyy hh:mm tt',
    '[$-409]dddd, mmmm d, yyyy;@',
    'm/d/yy h:mm AM/PM',
    '\\d m/d/yy',
    'D m/d/Y',
    'FMMonth DD, YYYY',
    '%D',
    '%a %D %I:%M %p',
    '%B %d, %Y',
    '%M %D %Y',
    '%a %b %e %H:%M:%S %Y',
    'day %m/%d/%y',
  ],
  ymd: [
    'ymd',
    'ISO',
    'year-month-day',
    '[year]-[month]-[day]',
    'YYYYMMDDHHmmss',
    'YYYY:MM:DD HH:MM:SS',
    'YYYY-MM-DDTHH:mm:ss.SSSZ',
    "yyyy-MM-dd'T'HH:mm:ssXXX",
    'HH:mm YY/MM/DD',
    'ddd YY-MM-DD',
    'Y-m-d H:i:s',
    '%F',
    '%T %F',
    '%Y-%m-%dT%H:%M:%S%:z',
  ],
};

test.each(Object.entries(PATTERNS).flatMap(([order, patterns]) => patterns.map((pattern) => [pattern, order])))(
  '%s is %s',
  (pattern, order) => expect(readDateFormat(pattern)?.kind).toBe(order),
);

test.each([
  '',
  'soon',
  'L',
  'MM/YYYY',
  'ddd MM/YYYY',
  'YYYY-DDD',
  'YYYY-DD-MM',
  'HH:mm DD/YYYY',
  'DD/MM/DD/YYYY',
  'DD/MM/YYYY or MM/DD/YYYY',
  "'d' MM/yyyy",
  '%x',
  '%Y-%j',
  '%H:%M %d %Y',
])('%j shows no order', (pattern) => expect(readDateFormat(pattern)).toBeUndefined());

test('an import follows the pattern, and refuses one that shows no order', async () => {
  const content = 'id,when,xp\na,Wed 03/04/2026,5\n';
  const { book } = await imported(content, { at: 'when', dateFormat: 'ddd MM/DD/YYYY' });
  expect(await book.records('player').get('a', 'stats.xp@2026-03-04')).toBe(5);
  expect(await refusal(imported(content, { at: 'when', dateFormat: 'ddd MM/YYYY' }), 'USAGE')).toMatch(
    /got "ddd MM\/YYYY". A pattern must show one day, one month and one year/,
  );
});
