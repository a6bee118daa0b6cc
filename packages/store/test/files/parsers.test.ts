import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvReader } from '../../src/files/formats/csv/parser.js';
import { JsonReader, parseJson } from '../../src/files/text/json.js';
import { JsonParser } from '../../src/files/text/json-parser.js';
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

test('the shortcut for a line of JSON gives what the tokenizer gives, values and faults alike', () => {
  const outcome = (lines: string[], method: 'write' | 'writeLine', opened: number) => {
    const parser = new JsonParser('file', (path) => path.length <= opened);
    try {
      for (const line of lines) {
        parser[method](line);
        parser.line++;
      }
      parser.end();
      return parser.items;
    } catch (error) {
      return [parser.line, { ...(error as Error) }, String(error)];
    }
  };
  const key = fc.constantFrom('"a"', '"1"', '"__proto__"', '""', '"é🎲"', '"*/"', '"\\u0061"', '"\\""', '"\t"');
  const scalar = fc.constantFrom(...'0 -0 1.50 1e5 1E5 2e-7 900719925474099301 true false null [1]'.split(' '));
  const { object } = fc.letrec<{ object: string }>((tie) => ({
    object: fc
      .tuple(
        fc.array(fc.tuple(key, fc.oneof({ maxDepth: 2 }, scalar, key, tie('object'))), { maxLength: 3 }),
        fc.constantFrom('', ' '),
      )
      .map(([members, gap]) => `{${members.map((member) => member.join(`:${gap}`)).join(`,${gap}`)}}`),
  }));
  const slip = fc.constantFrom(...',:{}[]"0.-e \n', '', '/*', '*/', '//', 'tru', '\\');
  const spoilt = fc.tuple(object, fc.nat(), slip, fc.nat(1)).map(([text, at, put, cut]) => {
    const place = at % (text.length + 1);
    return text.slice(0, place) + put + text.slice(place + cut);
  });
  const line = fc.oneof({ arbitrary: object.map((text) => `  ${text},\n`), weight: 4 }, spoilt, slip);
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), fc.nat(2), (middle, opened) => {
      const lines = ['[\n', ...middle, ']'];
      expect(outcome(lines, 'writeLine', opened)).toStrictEqual(outcome(lines, 'write', opened));
    }),
    { ...SEEDED, numRuns: 10_000 },
  );
  const nested = (levels: number) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;
  for (const text of [nested(31), nested(32), nested(33), `{"a":"${'x'.repeat(2 ** 20 + 1)}"}`])
    for (const lines of [[text], ['[', text, ']']])
      expect(outcome(lines, 'writeLine', lines.length >> 1)).toStrictEqual(outcome(lines, 'write', lines.length >> 1));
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
