import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createHandler } from '@statbook/dashboard';
import { describeEachStore } from '../../../../packages/store/test/backends.js';
import { addPlayers, schema } from '../served.js';

/** Mostly sound input, so that a request gets far enough for its one bad part to matter. */
const mostly = <Sound>(sound: fc.Arbitrary<Sound>, wild: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary: sound, weight: 6 }, { arbitrary: wild, weight: 1 });

const awkward = fc.oneof(
  fc.constantFrom(
    '',
    ' ',
    '*',
    '%',
    '\0',
    '\ud800',
    '__proto__',
    'constructor',
    'null',
    '-1',
    '1e999',
    "'",
    'x'.repeat(600),
  ),
  fc.constantFrom(
    'stats',
    'stats.*',
    'stats.xp@*',
    'stats.xp@9999',
    'stats.xp@2026-02-30',
    'games.*.*',
    'games..',
    '9'.repeat(400),
  ),
  fc.string({ unit: 'binary', maxLength: 8 }),
);
const wild = fc.oneof(awkward, fc.jsonValue({ maxDepth: 2 }));
const path = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.constantFrom(
      'stats.xp',
      'stats.xp@week',
      'stats.coins',
      'stats.winRate',
      'stats.bestTime',
      'badges.veteran',
      'badges.*',
      'games.maze.highScore',
      'games.*.playCount',
    ),
  },
  { weight: 1, arbitrary: awkward },
);
const id = mostly(fc.constantFrom('p1', 'p30', 'nobody'), wild);
const number = fc.oneof(fc.integer({ min: -5, max: 500 }), fc.double({ noNaN: true }));
const paths = mostly(fc.array(path, { maxLength: 3 }), wild);
const byPath = (value: fc.Arbitrary<unknown>) => mostly(fc.dictionary(path, mostly(value, wild), { maxKeys: 2 }), wild);
const some = (fields: Record<string, fc.Arbitrary<unknown>>, requiredKeys: string[] = []) =>
  fc.record(fields, { requiredKeys });
const time = mostly(fc.constantFrom('2026-01-05', '2026-W02', '1000', '9999-12', '2026-03-01T10:00Z'), wild);
const thresholds = byPath(fc.oneof(number, path));
const where = mostly(some({ all: paths, any: paths, none: paths, atLeast: thresholds, atMost: thresholds }), wild);
const limit = mostly(fc.nat(30), wild);
const cursor = fc
  .array(fc.oneof(number, awkward), { maxLength: 4 })
  .map((parts) => Buffer.from(JSON.stringify(parts)).toString('base64url'));
const after = mostly(cursor, wild);
const type = mostly(fc.constant('player'), wild);
const ranking = {
  path,
  where,
  ties: mostly(fc.constantFrom('shared', 'dense', 'first'), wild),
  order: mostly(fc.constantFrom('asc', 'desc'), wild),
  among: mostly(fc.array(id, { maxLength: 3 }), wild),
};

const QUERIES = {
  'api/v1/records/player/get': some({ id, path }, ['id']),
  'api/v1/records/player/has': some({ id }, ['id']),
  'api/v1/records/player/top': some({ ...ranking, limit, after, offset: limit, with: paths }, ['path']),
  'api/v1/records/player/rank': some({ ...ranking, id }, ['id', 'path']),
  'api/v1/records/player/around': some({ ...ranking, id, limit, with: paths }, ['id', 'path']),
  'api/v1/records/player/find': some({ where, limit, after: id }),
  'api/v1/records/player/list': some({ where, among: ranking.among, with: paths, limit, after: id }),
  'api/v1/records/player/count': some({ where }),
  'api/v1/records/player/summary': some({ path, where }, ['path']),
  'api/v1/records/player/series': some(
    { path, id, every: mostly(fc.constantFrom('day', 'week'), wild), from: time, to: time },
    ['path', 'every'],
  ),
  'api/v1/records/player/history': some({ id, path, limit, after }, ['id']),
  '_page/board': some({ type, ...ranking, id, limit, offset: limit, with: paths }, ['type', 'path']),
  '_page/subjects': some({ type, search: awkward, where, after: id, limit, paths }, ['type']),
  '_page/subject': some({ type, id }, ['type', 'id']),
  '_page/total': some({ type, path }, ['type', 'path']),
  '_page/trend': some({ type, path, id, every: mostly(fc.constant('week'), time) }, ['type', 'path', 'every']),
  '_page/totals': some(
    { type, group: mostly(fc.constantFrom('games', 'badges'), path), id, period: mostly(fc.constant('week'), time) },
    ['type', 'group'],
  ),
  '_page/histogram': some({ type, path, where }, ['type', 'path']),
};
const update = some(
  {
    type,
    id,
    add: byPath(number),
    submit: byPath(number),
    set: byPath(fc.oneof(number, fc.boolean())),
    reset: paths,
    if: where,
    at: time,
    key: awkward,
  },
  ['type', 'id'],
);
const BODIES = {
  'api/v1/apply': mostly(fc.array(mostly(update, wild), { maxLength: 2 }), wild),
  'api/v1/records/player/merge': mostly(some({ from: id, into: id }), wild),
};

describeEachStore('random requests', (store) => {
  test('get a result or a JSON refusal, never a failure of the server', async () => {
    const book = await store.freshBook(schema);
    await addPlayers(book);
    const handler = createHandler(book, { token: 't' });
    const check = async (route: string, query: string, init: RequestInit, answered: Set<string>) => {
      const response = await handler(
        new Request(`http://localhost/${route}?${query}`, { ...init, headers: { Authorization: 'Bearer t' } }),
      );
      const body = await response.json();
      expect(response.status, JSON.stringify(body)).toBeLessThan(500);
      if (response.ok) answered.add(route);
      else expect(body.error).toMatchObject({ code: expect.stringMatching(/^[A-Z_]+$/), message: expect.any(String) });
    };

    const answered = new Set<string>();
    for (const [route, queries] of Object.entries(QUERIES)) {
      const property = fc.asyncProperty(queries, (query) => {
        const texts = Object.entries(query).map(([name, value]): [string, string] => [
          name,
          typeof value === 'string' ? value : JSON.stringify(value),
        ]);
        return check(route, new URLSearchParams(texts).toString(), {}, answered);
      });
      await fc.assert(property, { seed: 6, numRuns: 60 });
    }
    for (const [route, bodies] of Object.entries(BODIES)) {
      const posting = fc.asyncProperty(bodies, (body) =>
        check(route, '', { method: 'POST', body: JSON.stringify(body) }, answered),
      );
      await fc.assert(posting, { seed: 6, numRuns: 200 });
    }
    expect([...answered]).toEqual([...Object.keys(QUERIES), ...Object.keys(BODIES)]);
  });
});
