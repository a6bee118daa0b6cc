import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Calendar, compileSchema, findType } from '@statbook/core/internal/model';
import { parseUnits } from '@statbook/core/internal/validation';
import { isNothing, truthOf } from '../../src/files/table/cell.js';
import { readDateFormat } from '../../src/files/table/date-format.js';
import { timesOf } from '../../src/files/table/dates.js';
import { guard, unguard } from '../../src/files/table/formula-guard.js';
import { readingsOf } from '../../src/files/table/numbers.js';
import { formatValue } from '../../src/files/table/units.js';

const SEEDED = { seed: 5, numRuns: 2000 };
const textOver = (characters: string) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 24 });

describe('numbers', () => {
  test.each([
    ['12', '12', '12'],
    ['+12', '12', '12'],
    ['−4', '-4', '-4'],
    ['(4)', '-4', '-4'],
    ['4-', '-4', '-4'],
    ['１２．５', '12.5', undefined],
    ['1e3', '1e3', '1e3'],
    ['6.25E+00', '6.25E+00', undefined],
    ['.5', '0.5', undefined],
    ['0.834', '0.834', undefined],
    ['6,25', undefined, '6.25'],
    ['1,234', '1234', '1.234'],
    ['1.234', '1.234', '1234'],
    ['1,234.5', '1234.5', undefined],
    ['1.234,5', undefined, '1234.5'],
    ['1\u00a0234,5', undefined, '1234.5'],
    ["1'234'567", '1234567', '1234567'],
    ['12,34,567', '1234567', undefined],
    ['-$1,200.50', '-1200.50', undefined],
    ['3,50 €', undefined, '3.50'],
  ])('%s reads as %s with a decimal point and %s with a comma', (text, point, comma) => {
    expect(readingsOf(text)).toEqual({ '.': point, ',': comma });
  });

  test.each([
    '12abc',
    'NaN',
    'Infinity',
    '0x10',
    '1,23,4',
    '1 2',
    '45%',
    '--4',
    '-4-',
    '(-4)',
    '1.2.3',
    '.',
    'e5',
    '1_000',
    '2²',
    '$',
  ])('%s is no number', (text) => expect(readingsOf(text)).toEqual({ '.': undefined, ',': undefined }));

  test('whatever is read is a number with the digits that were written', () => {
    fc.assert(
      fc.property(textOver("0123456789.,' -+()e$"), (text) => {
        for (const reading of Object.values(readingsOf(text)).filter((one) => one !== undefined)) {
          expect(reading).toMatch(/^-?\d+(\.\d+)?(e[+-]?\d+)?$/);
          expect(reading.replace(/[^1-9]/g, '')).toBe(text.replace(/[^1-9]/g, ''));
        }
      }),
      SEEDED,
    );
  });

  test('a number reads back as each locale writes it', () => {
    const locales = Object.entries({
      'en-US': '.',
      'en-IN': '.',
      'de-CH': '.',
      'de-DE': ',',
      'fr-FR': ',',
      'sv-SE': ',',
    } as const);
    const formats = locales.map(([locale, mark]) => [new Intl.NumberFormat(locale), mark] as const);
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(...formats), (hundredths, [format, mark]) => {
        expect(Number(readingsOf(format.format(hundredths / 100))[mark])).toBe(hundredths / 100);
      }),
      SEEDED,
    );
  });

  test('every exact value survives as text, even where a float would not hold it', () => {
    const counters = Object.fromEntries([0, 1, 2, 9].map((decimals) => [`d${decimals}`, { decimals }]));
    const { fields } = findType(compileSchema({ records: { p: { stats: { counters } } } }), 'p');
    fc.assert(
      fc.property(fc.maxSafeInteger(), fc.constantFrom(...fields), (units, field) => {
        expect(parseUnits(field, formatValue(units, false, field.scale), 'path')).toBe(units);
      }),
      SEEDED,
    );
  });
});

describe('dates', () => {
  const rome = new Calendar('Europe/Rome');
  const read = (text: string, format?: string) =>
    timesOf(text, rome, format === undefined ? undefined : readDateFormat(format)).map(({ timeMs }) =>
      new Date(timeMs).toISOString(),
    );

  test.each([
    '2026-01-31',
    '2026/1/31',
    '20260131',
    '31/01/2026',
    '1/31/2026',
    '1/31/26',
    '31.01.2026',
    '31 Jan 2026',
    '31-Jan-26',
    'January 31st, 2026',
    'Sat, 31 Jan 2026 00:00:00 +0100',
    'Sat Jan 31 2026 00:00:00 GMT+0100 (Central European Standard Time)',
    '1/31/2026, 12:00:00\u202fAM',
    '1/30/2026 11:00 pm UTC',
    '2026-01-30T23:00:00.000Z',
    '46053',
    '1769814000',
    '1769814000000',
  ])('%s is the start of 31 January in Rome', (text) => expect(read(text)).toEqual(['2026-01-30T23:00:00.000Z']));

  test('a year or a month is its first day', () => {
    for (const text of ['2026', '2026-01', 'Jan 2026']) expect(read(text)).toEqual(['2025-12-31T23:00:00.000Z']);
  });

  test('day and month can be either way round until a format is given', () => {
    expect(read('03/04/2026')).toHaveLength(2);
    expect(read('03/04/2026', 'DD/MM/YYYY')).toEqual(['2026-04-02T22:00:00.000Z']);
    expect(read('03/04/2026', '%m/%d/%Y')).toEqual(['2026-03-03T23:00:00.000Z']);
    expect(read('31/01/2026', 'mdy')).toEqual([]);
  });

  test.each([
    ['ddd MM/DD/YYYY', 'Wed 03/04/2026', '00:00'],
    ['dd MM/DD/YYYY', 'We 03/04/2026', '00:00'],
    ['MM/DD/YYYY (ddd)', '03/04/2026 (Wed)', '00:00'],
    ['DD/MM/YYYY dddd HH:mm', '04/03/2026 Wednesday 14:30', '14:30'],
    ['HH:mm DD/MM/YYYY', '14:30 04/03/2026', '14:30'],
    ["h:mm a 'on' M/d/yy", '2:30 PM on 3/4/26', '14:30'],
    ['%H:%M:%S, %d/%m/%Y', '14:30:00, 04/03/2026', '14:30'],
    ['%a %b %e %H:%M:%S %Y', 'Wed Mar  4 14:30:00 2026', '14:30'],
    ['EEE MMM dd HH:mm:ss zzz yyyy', 'Wed Mar 04 13:30:00 UTC 2026', '14:30'],
    ['[Day] MM/DD/YYYY', 'Day 03/04/2026', '00:00'],
    ["d 'de' M 'de' yyyy", '4 de 3 de 2026', '00:00'],
    ['YYYY年MM月DD日 HH:mm', '2026年03月04日 14:30', '14:30'],
    ["yyyy-MM-dd'T'HH:mm:ss'Z'", '2026-03-04T13:30:00Z', '14:30'],
  ])('under %s, %s is 4 March at %s in Rome', (format, text, time) =>
    expect(read(text, format)).toEqual([new Date(`2026-03-04T${time}+01:00`).toISOString()]),
  );

  test('a zone that is not understood is not dropped for being in the pattern', () => {
    expect(read('2026-03-04 14:30 PST', "yyyy-MM-dd HH:mm 'PST'")).toEqual([]);
    expect(read('14:30 PST 03/04/2026', "HH:mm 'PST' MM/dd/yyyy")).toEqual([]);
  });

  test.each([
    '2026-02-30',
    '13/13/2026',
    '2026-01-31 25:00',
    '1/31/2026 13:00 pm',
    '2026-01-31 10:00 PST',
    'Sep-63',
    '12',
    'today',
  ])('%s is no date', (text) => expect(read(text)).toEqual([]));

  test('any text gives times or none', () => {
    const words = fc.constantFrom(
      ...'0 1 12 31 99 2026 99999999999999999 / - . : , T Z am jan mon + ( )'.split(' '),
      ' ',
    );
    const format = fc.constantFrom(undefined, 'dmy', 'mdy', 'ymd', 'unix', 'unix-ms', 'excel');
    fc.assert(
      fc.property(fc.string({ unit: words, maxLength: 12 }), format, (text, given) => {
        for (const time of read(text, given)) expect(time).toMatch(/^\d{4}-/);
      }),
      SEEDED,
    );
  });
});

test('the usual spellings of true, false and nothing', () => {
  expect(['1', '1.0', 'TRUE', 'Yes', 'y', 'on', 'X'].map(truthOf)).toEqual(Array(7).fill(true));
  expect(['0', 'False', 'NO', 'n', 'off'].map(truthOf)).toEqual(Array(5).fill(false));
  expect(['2', '1,000', 'maybe', ''].map(truthOf)).toEqual(Array(4).fill(undefined));
  expect(['', ' ', 'NA', 'n/a', 'NULL', '-', null, '0', 'NaN', '#DIV/0!'].filter(isNothing)).toHaveLength(7);
});

test('guarded text starts no formula, and comes back exactly', () => {
  fc.assert(
    fc.property(textOver("'=+-@ \t\r\na"), (text) => {
      expect(guard(text)).not.toMatch(/^[=+\-@\t\r]/);
      expect(unguard(guard(text))).toBe(text);
    }),
    SEEDED,
  );
  expect(unguard("'Tis")).toBe("'Tis");
});
