import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { statsOf } from '../../test/helpers.js';
import { counters, Counters, flags, FlagSet, matrix, Matrix } from '../index.js';

test.each([
  [new FlagSet(flags(['a', 'b']), ['b']), "Set(1) { 'b' }"],
  [new Counters(counters(['xp'])), '{ xp: 0 }'],
  [new Matrix(matrix({ activities: ['maze'], properties: ['xp'] })), '{ maze: { xp: 0 } }'],
  [statsOf({ xp: {} }), '{ stats: { xp: 0 } }'],
])('console.log shows the values: %#', (instance, text) => expect(inspect(instance)).toBe(text));
