import { expect, test } from 'vitest';
import { checkId } from '../src/validation/text.js';
import { recordOf, refusalOf } from './helpers.js';

const names = (count: number) => Array.from({ length: count }, (_, index) => `n${index}`);
const textOf = (bytes: number) => 'é'.repeat(bytes >> 1) + 'x'.repeat(bytes % 2);
const items = () => recordOf({ items: { flags: 'open' } });
const paths = (count: number) => names(count).map((name) => `items.${name}`);

test.each<[string, number, (size: number) => unknown]>([
  ['bytes in an id', 512, (size) => checkId(textOf(size))],
  ['bytes in a declared name', 256, (size) => recordOf({ stats: { counters: [textOf(size)] } })],
  ['bytes in an open name', 256, (size) => items().set(`items.${textOf(size)}`, true)],
  ['bytes in a key', 512, (size) => items().update({ key: textOf(size) })],
  ['bytes in a reason', 2 ** 20, (size) => items().update({ reason: textOf(size) })],
  [
    'fields in a type',
    100_000,
    (size) =>
      recordOf({ games: { activities: names(999), properties: names(100) }, badges: { flags: names(size - 99_900) } }),
  ],
  [
    'paths in an update',
    100_000,
    (size) => items().update({ set: Object.fromEntries(paths(size).map((path) => [path, true])) }),
  ],
  ['paths in a filter', 100_000, (size) => items().matches({ none: paths(size) })],
])('%s: %i pass, and one more is refused', (_what, limit, attempt) => {
  expect(refusalOf(() => attempt(limit))).toBeUndefined();
  expect(refusalOf(() => attempt(limit + 1))).toMatchObject({ code: 'LIMIT', limit, actual: limit + 1 });
});
