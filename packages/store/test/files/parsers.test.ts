import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvReader } from '../../src/files/formats/csv/parser.js';
import { JsonReader, parseJson } from '../../src/files/text/json.js';
import { toPlain } from '../../src/files/text/json-value.js';
import { parseXml } from '../../src/files/text/xml.js';
import { escapeXml, restoreControls } from '../../src/files/text/xml-escapes.js';

const SEEDED = { seed: 5, numRuns: 500 };

function feed<T>(reader: { write(text: string): T[]; end(): T[] }, pieces: Iterable<string>) {
  return [...[...pieces].flatMap((piece) => reader.write(piece)), ...reader.end()];
}

test('a CSV keeps the line ends inside its quotes, and counts them as lines', () => {
  const text = 'id,label\r\nZoë, "two\r\nlines, 🎲"\rb,"say ""hi"""\n\nc,5" disk';
  expect(feed(new CsvReader('f', ','), [text])).toEqual([
    { line: 1, cells: ['id', 'label'] },
    { line: 2, cells: ['Zoë', 'two\r\nlines, 🎲'] },
    { line: 4, cells: ['b', 'say "hi"'] },
    { line: 5, cells: [''] },
    { line: 6, cells: ['c', '5" disk'] },
  ]);
});

test('a CSV reads the same wherever it is cut', () => {
  const outcome = (pieces: Iterable<string>) => {
    try {
      return feed(new CsvReader('f', ','), pieces).filter(({ cells }) => cells.join() !== '');
    } catch (error) {
      return String(error);
    }
  };
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom('a', ',', '"', '""', ' ', '\r', '\n', '\r\n'), maxLength: 20 }),
      (text) => {
        expect(outcome(text)).toEqual(outcome([text]));
      },
    ),
    { ...SEEDED, numRuns: 5000 },
  );
});

test('JSON reads as JSON.parse reads it, wherever it is cut', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), (text) => {
      const items = feed(new JsonReader('f', () => false), text.split(''));
      expect(items.map(({ value }) => toPlain(value))).toEqual([JSON.parse(text)]);
    }),
    SEEDED,
  );
});

test('JSON keeps digits, a U+FEFF and a key called __proto__, and knows its lines', () => {
  expect(String(parseJson('f', '900719925474099301'))).toBe('900719925474099301');
  expect(Object.entries(toPlain(parseJson('f', '{"__proto__":"a\ufeffb"}')) as object)).toEqual([
    ['__proto__', 'a\ufeffb'],
  ]);
  const items = feed(
    new JsonReader('f', (path) => path.length === 1),
    '// note\r\n[\r\n{"a":true},\r\n\r\n{\r\n},\r\n]',
  );
  expect(items.map(({ line }) => line)).toEqual([3, 5]);
  expect(() => parseJson('f', '{\n"a": 1\n"b": 2}')).toThrow(/not valid JSON at line 3/);
});

test('any text comes through XML exactly', async () => {
  const awkward = fc.string({
    unit: fc.constantFrom(...'<&">\t\r\n \x01\x85\u2028\uffff_x0041é', '_x0041_', '_x005F', ']]>'),
  });
  await fc.assert(
    fc.asyncProperty(awkward, async (text) => {
      const seen: string[] = [];
      await parseXml(
        'f',
        (async function* () {
          yield `<a b="${escapeXml(text)}">${escapeXml(text)}</a>`;
        })(),
        {
          open: (_name, { b = '' }) => seen.push(restoreControls(b)),
          close: (_name, content) => seen.push(restoreControls(content)),
        },
      );
      expect(seen).toEqual([text, text]);
    }),
    SEEDED,
  );
});
