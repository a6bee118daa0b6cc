import { expect, test } from 'vitest';
import { fromJSONSchema } from 'zod';
import jsonSchema from '../../schema.json' with { type: 'json' };
import { schema as everyRule } from '../../test/every-rule.js';
import { schema as game } from '../../test/game.js';
import * as shapes from './option-schemas.js';

const { definitions } = jsonSchema;
const isValid = (schema: unknown) => fromJSONSchema(jsonSchema as never).safeParse(schema).success;
const withGroup = (group: unknown) => ({ records: { player: { group } } });

test.each([
  ['schema', jsonSchema, shapes.rootSchema],
  ['group of counters', definitions.counters, shapes.countersSchema],
  ['group of flags', definitions.flags, shapes.flagSetSchema],
  ['matrix', definitions.matrix, shapes.matrixSchema],
  ['counter', definitions.counter, shapes.counterSchema],
  ['streak', definitions.counter.properties.streak, shapes.streakSchema],
  ['level', definitions.counter.properties.levels, shapes.levelsSchema],
  ['flag', definitions.flag, shapes.flagOptionsSchema],
  ['activity', definitions.activity, shapes.describedSchema],
])('schema.json lists the options that the code reads for a %s', (_what, { properties }, schemas) => {
  expect(Object.keys(properties).sort()).toEqual(Object.keys(schemas).sort());
});

const SAMPLES = [
  ...[-1, 0, 0.5, 9, 10, true, null, 'text', 'sum', 'max', 'min', 'last', 'float', 'flag'],
  ...['time', 'numerator', '60s', '0s', '1.5h', '1w', ['minute', 'hour']],
  ...[[], ['a'], ['a', 'b'], ['day', 'week', 'month', 'year'], [1, 2]],
  ...[{}, { day: 1, week: 1, month: 1, year: 1 }, { day: 0 }, { hour: 1 }],
];

// The code reads these in a second step.
const NESTED = ['streak', 'levels', 'unlock'];

test.each(Object.entries(shapes.counterSchema).filter(([name]) => !NESTED.includes(name)))(
  'schema.json takes the same values as the code for %s',
  (name, schemas) => {
    expect(SAMPLES.filter((value) => isValid(withGroup({ counters: { xp: { [name]: value } } })))).toEqual(
      SAMPLES.filter((value) => schemas.safeParse(value).success),
    );
  },
);

test('schema.json passes whole schemas, and catches a misspelling at any depth', () => {
  expect([game, everyRule].map(isValid)).toEqual([true, true]);
  const misspelt = [{ counter: [] }, { counters: { xp: { rnaked: true } } }, { flags: { a: { unlock: { al: [] } } } }];
  expect([...misspelt.map(withGroup), { record: {} }].filter(isValid)).toEqual([]);
});
