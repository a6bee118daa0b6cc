import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StatbookError } from '@statbook/core';
import { parseJsonDocument } from '../../src/files/text/json-document.js';

const parse = (text: string, dialect: 'strict' | 'commented' = 'strict') =>
  parseJsonDocument(text, {
    dialect,
    readNumber: Number,
    refusal: (fault, place) => new StatbookError('BAD_FILE', `${place?.line}:${place?.column} ${fault}`),
  });

test('strict JSON is what JSON.parse takes, and reads the same', () => {
  const unit = fc.constantFrom(...'[]{}:," \n\\-.e01', '"a"', '{"a":', 'true', 'null', '//', '\\u0041', '\ufeff');
  const outcome = (read: (text: string) => unknown, text: string, refused: new (...words: never[]) => Error) => {
    try {
      return { value: read(text) };
    } catch (error) {
      expect(error).toBeInstanceOf(refused);
      return 'refused';
    }
  };
  fc.assert(
    fc.property(fc.oneof(fc.json({ maxDepth: 4 }), fc.string({ unit, maxLength: 6 })), (text) => {
      expect(outcome(parse, text, StatbookError)).toEqual(outcome(JSON.parse, text, SyntaxError));
    }),
    { seed: 5, numRuns: 10_000 },
  );
});

test('comments and trailing commas pass where people write', () => {
  expect(parse('// note\n{"a": [1, /* two */ 2,],} // end', 'commented')).toEqual({ a: [1, 2] });
});

test.each([
  ['', '1:1 not valid JSON at the end'],
  ['{oops', '1:2 not valid JSON at "oops"'],
  ['{\r\n "a": ture, "b": "and a good deal more"}', '2:7 not valid JSON at "ture"'],
  ['{"a": 1\n "b": 2}', '2:2 not valid JSON at "\\"b\\""'],
  ['{"a", 1}', '1:5 not valid JSON at ","'],
  ['{} {}', '1:4 not valid JSON at "{"'],
  ['{"a": [1', '1:9 not valid JSON at the end'],
  [`[${'"word",\n'.repeat(5000)}  ?]`, '5001:3 not valid JSON at "?"'],
  ['{"a": [{"b": 1, "b": 1}]}', '"b" is given twice in "a.0"'],
])('fault %# is found', (text, words) => expect(() => parse(text, 'commented')).toThrow(words));

test('nesting ends at 32 levels, and a text has no limit of its own', () => {
  const nested = (levels: number) => '['.repeat(levels) + ']'.repeat(levels);
  expect(JSON.stringify(parse(nested(32)))).toBe(nested(32));
  expect(() => parse(nested(33))).toThrow(expect.objectContaining({ code: 'LIMIT', limit: 32 }));
  expect(parse(`"${'x'.repeat(2 ** 21)}"`)).toHaveLength(2 ** 21);
});
