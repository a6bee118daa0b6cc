import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileSchema, findType } from '../schema/compile-schema.js';
import { decimalsOf, parseUnits, readSentNumber } from './decimals.js';
import type { Field } from './field.js';

const counters = { whole: {}, cents: { decimals: 2 }, float: { type: 'float' } } as const;
const { fields } = findType(compileSchema({ records: { p: { stats: { counters } } } }), 'p');
const unitsOf = (name: string, numeral: string) =>
  parseUnits(fields.find((field) => field.name === name) as Field, numeral, 'path');

test('decimal places are counted without trailing zeros', () => {
  expect(['11.0', '1.250', '100', '1e-3', '1.25e1', '0.0', '1200e-2'].map(decimalsOf)).toEqual([0, 2, 0, 3, 1, 0, 0]);
});

test.each([
  ['whole', '-0.0', 0],
  ['whole', '0e999', 0],
  ['whole', '9e15', 9e15],
  ['cents', '80000000000000.100', 8000000000000010],
  ['cents', '8.00000000000001e13', 8000000000000010],
  ['cents', '0.30000000000000004', 30],
  ['cents', '12345678901234.561', 1234567890123456],
  ['float', '0.33333333333333333333', 1 / 3],
])('in a %s counter, %s is %d units', (name, numeral, units) => expect(unitsOf(name, numeral)).toBe(units));

test.each([
  ['whole', '4503599627370496.5', 'BAD_VALUE'],
  ['whole', '1.00000000000000000001', 'BAD_VALUE'],
  ['whole', '1e-400', 'BAD_VALUE'],
  ['whole', '1e400', 'BAD_VALUE'],
  ['whole', '9007199254740993', 'OUT_OF_RANGE'],
  ['cents', '0.125', 'BAD_VALUE'],
  ['cents', '90071992547409.92', 'OUT_OF_RANGE'],
  ['cents', 'NaN', 'BAD_VALUE'],
])('a %s counter refuses %s', (name, numeral, code) =>
  expect(() => unitsOf(name, numeral)).toThrow(expect.objectContaining({ code })),
);

test('any number of units survives being written with an exponent', () => {
  fc.assert(
    fc.property(fc.maxSafeInteger(), (units) => void expect(unitsOf('cents', `${units}00e-4`)).toBe(units)),
    { seed: 5, numRuns: 2000 },
  );
});

test('a number of any length gives the units that its digits spell', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?[1-8]\d{0,13}\.\d\d$/), (numeral) => {
      expect(unitsOf('cents', numeral)).toBe(Number(numeral.replace('.', '')));
    }),
    { seed: 5, numRuns: 5000 },
  );
});

test('a program can send any float, however it prints it', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      for (const numeral of [String(value), value.toPrecision(17), value.toExponential(25), value.toFixed(20)])
        expect(readSentNumber(numeral, 'path')).toBe(Number(numeral));
    }),
    { seed: 5, numRuns: 2000 },
  );
});
