import { describe, expect, test } from 'vitest';
import { createHandler } from '@statbook/dashboard';
import { describeEachStore, openForTest } from '../../../../packages/store/test/backends.js';
import { addPlayers, messagesOf, queryOf, refusal, schema, serveForTest } from '../served.js';

describeEachStore('the API', (store) => {
  test('answers each read with what the library returns', async () => {
    const { book, read, call } = await serveForTest({ target: await store.freshTarget() });
    await addPlayers(book);
    const players = book.records('player');
    const [path, where, among] = ['stats.wins', { all: ['badges.veteran'] }, ['p41', 'p50', 'p2']];
    const after = (await players.top(path, { limit: 3 }))[2]?.cursor ?? '';
    const cases = [
      ['get', { id: 'p7' }, players.get('p7')],
      ['get', { id: 'p7', path: 'stats.xp@week' }, 70],
      ['get', { id: 'nobody', path: 'badges.banned' }, false],
      ['top', { path, limit: 3, after, ties: 'dense' }, players.top(path, { limit: 3, after, ties: 'dense' })],
      ['top', { path, order: 'asc', where, among }, players.top(path, { order: 'asc', where, among })],
      ['rank', { id: 'p59', path: 'stats.xp' }, { rank: 2, value: 590, of: 60 }],
      ['rank', { id: 'nobody', path }, null],
      ['around', { id: 'p30', path, limit: 3 }, players.around('p30', path, { limit: 3 })],
      ['find', { where, limit: 2, after: 'p41' }, ['p42', 'p43']],
      ['top', { path, among: [...Array(9000).keys()].map((n) => `p${n + 60}`) }, players.top(path, { among: ['p60'] })],
      ['count', {}, 60],
      ['count', { where }, 21],
      ['summary', { path, where }, players.summary(path, { where })],
      ['summary', { path: 'badges.veteran' }, { count: 21, of: 60 }],
      ['series', { path: 'stats.xp', every: 'day', id: 'p1' }, players.series('stats.xp', { every: 'day', id: 'p1' })],
      ['history', { id: 'p7', path: 'stats.coins' }, players.history('p7', { path: 'stats.coins' })],
    ] as const;
    for (const [name, parameters, wanted] of cases) {
      expect(await read(name, parameters), name).toEqual({ status: 200, body: await wanted });
    }
    expect((await call('/api/v1/schema')).body).toEqual(await book.schema());
  });

  test('keeps awkward ids exact and distinct', async () => {
    const { apply, read, call } = await serveForTest({ target: await store.freshTarget() });
    const ids = [
      'a.b@example.org',
      'a',
      '__proto__',
      '007',
      '7',
      '12e3',
      'null',
      '..',
      'a/b?c=d&e#f',
      '1+1 %41',
      'Zoë🎲',
    ];
    ids.push('900719925474099301', '900719925474099302');
    await apply(ids.map((id, index) => ({ type: 'player', id, add: { 'stats.xp': index + 1 } })));
    for (const [index, id] of ids.entries()) expect((await read('get', { id, path: 'stats.xp' })).body).toBe(index + 1);

    await call(`/api/v1/records/player${queryOf({ id: '007' })}`, { method: 'DELETE' });
    expect(new Set((await read('find')).body)).toEqual(new Set(ids.filter((id) => id !== '007')));
    const body = '[{ "type": "player", "id": 900719925474099301, "add": { "stats.xp": 1 } }]';
    expect(await call('/api/v1/apply', { method: 'POST', body })).toMatchObject(refusal(400, 'BAD_VALUE'));
  });
});

describe('writes', () => {
  test('are all or nothing, and a refusal carries its details', async () => {
    const { apply, read } = await serveForTest();
    const answer = await apply([
      { type: 'player', id: 'a', add: { 'stats.coins': 4 } },
      { type: 'player', id: 'b', add: { 'stats.coins': -4 } },
    ]);
    expect(answer.status).toBe(409);
    expect(answer.body.error).toMatchObject({
      code: 'OUT_OF_RANGE',
      path: 'stats.coins',
      id: 'b',
      limit: 0,
      actual: -4,
    });
    expect((await read('count')).body).toBe(0);
  });

  test('are safe to retry under a key, and name their source', async () => {
    const { apply, read } = await serveForTest();
    const updates = [{ type: 'player', id: 'a', add: { 'stats.coins': 4 }, key: 'once' }];
    const changes = [{ path: 'stats.coins', before: 0, after: 4 }];
    expect((await apply(updates)).body).toEqual([{ changes, replayed: false }]);
    expect((await apply(updates)).body).toEqual([{ changes, replayed: true }]);
    expect((await read('history', { id: 'a' })).body).toMatchObject([{ source: 'http', after: 4 }]);
  });
});

test('a blank parameter counts as left out', async () => {
  const { book, read } = await serveForTest();
  await book.records('player').add('a', 'stats.xp', 1);
  expect(await read('count', { id: '', path: '', limit: '', where: '' })).toEqual({ status: 200, body: 1 });
  expect((await read('get', { id: 'a', path: '' })).body).toMatchObject({ stats: { xp: 1 } });
});

describe('bad requests', () => {
  test.each([
    ['records/player/top', 400, 'BAD_VALUE', '"path" is missing'],
    ['records/player/top?path=stats.px', 400, 'UNKNOWN_NAME', 'Did you mean "xp"?'],
    ['records/player/top?path=stats.xp&limt=3', 400, 'BAD_VALUE', 'Did you mean "limit"?'],
    ['records/player/top?path=stats.xp&limit=1.5', 400, 'BAD_VALUE', 'a whole number, got "1.5"'],
    ['records/player/top?path=stats.xp&limit=10001', 400, 'LIMIT', '10000'],
    ['records/player/get?id=a&id=b', 400, 'BAD_VALUE', 'one value'],
    ['records/player/series?path=stats.xp&every=day&id=', 400, 'BAD_VALUE', 'cannot be empty'],
    ['records/player/get?id=%ff', 400, 'BAD_VALUE', 'UTF-8'],
    ['records/player/count?where={', 400, 'BAD_VALUE', '"where" is not JSON'],
    [`records/player/count?where=${'['.repeat(40)}${']'.repeat(40)}`, 400, 'LIMIT', 'nesting'],
    ['records/players/count', 400, 'UNKNOWN_NAME', 'Did you mean "player"?'],
    ['records/player/best', 404, 'NOT_FOUND', 'openapi.json'],
  ])('%s', async (path, status, code, words) => {
    const answer = await (await serveForTest()).call(`/api/v1/${path}`);
    expect(answer).toMatchObject(refusal(status, code));
    expect(answer.body.error.message).toContain(words);
  });

  test('a body past 10 MB is refused, whether or not it says how long it is', async () => {
    const { call, read } = await serveForTest();
    const padded = (size: number) => JSON.stringify([{ type: 'player', id: 'a', add: { 'stats.xp': 1 } }]).padEnd(size);
    const limit = 10 * 1024 * 1024;
    const post = (body: RequestInit['body']) =>
      call('/api/v1/apply', { method: 'POST', body, duplex: 'half' } as RequestInit);
    expect(await post(padded(limit + 1))).toMatchObject(refusal(413, 'LIMIT'));
    expect(await post(new Blob([padded(limit + 1)]).stream())).toMatchObject(refusal(413, 'LIMIT'));
    expect((await post(padded(limit))).status).toBe(200);
    expect((await read('get', { id: 'a', path: 'stats.xp' })).body).toBe(1);
  });

  test('a body that is not UTF-8 is refused, not mended into another id', async () => {
    const body = Buffer.from('[{"type":"player","id":"Zoë","add":{"stats.xp":1}}]', 'latin1');
    const { call } = await serveForTest();
    expect(await call('/api/v1/apply', { method: 'POST', body })).toMatchObject(refusal(400, 'BAD_VALUE'));
  });

  test('a closed book is unavailable', async () => {
    const { book, read } = await serveForTest();
    await book.close();
    expect(await read('count')).toMatchObject(refusal(503, 'CLOSED'));
  });
});

test('the OpenAPI document lists every route with its parameters', async () => {
  const { paths, components } = (await (await serveForTest()).call('/api/v1/openapi.json')).body;
  const reads = 'get has top rank around find list count summary series history'
    .split(' ')
    .map((name) => `/records/{type}/${name}`);
  expect(Object.keys(paths)).toEqual(
    ['/schema', '/events', ...reads, '/apply', '/records/{type}/merge', '/records/{type}'].map(
      (path) => `/api/v1${path}`,
    ),
  );
  const parametersOf = (name: string) => {
    const parameters: { name: string; required: boolean }[] = paths[`/api/v1/records/{type}/${name}`].get.parameters;
    return parameters.map(({ name, required }) => (required ? name : `${name}?`)).join(' ');
  };
  expect(['rank', 'top', 'around', 'list', 'has'].map(parametersOf)).toEqual([
    'type id path ties? order? where? among?',
    'type path ties? order? where? among? limit? after? offset? with?',
    'type id path ties? order? where? among? limit? with?',
    'type where? among? with? limit? after?',
    'type id',
  ]);
  expect(paths['/api/v1/records/{type}/merge'].post.requestBody.content['application/json'].schema).toEqual({
    $ref: '#/components/schemas/Merge',
  });
  expect(components.schemas).toMatchObject({
    Merge: { required: ['from', 'into'] },
    BoardRow: { required: ['rank', 'id', 'value', 'cursor'], properties: { values: { type: 'object' } } },
    ListRow: { required: ['id', 'values'] },
  });
});

describe('events', () => {
  test('report what another connection commits', async () => {
    const { send, target } = await serveForTest();
    const events = messagesOf(await send('/api/v1/events'));
    const players = (await openForTest(target)).records('player');
    await players.add('a', 'stats.coins', 3);
    await players.delete('a');
    const changes = [{ path: 'stats.coins', before: 0, after: 3 }];
    expect((await events.next()).value).toMatchObject({ kind: 'change', type: 'player', id: 'a', changes });
    expect((await events.next()).value).toMatchObject({ kind: 'delete', id: 'a' });
    await events.return();
  });

  test('are dropped for a client that stops reading, which is then told of the gap', async () => {
    const book = await openForTest(':memory:', { schema });
    const headers = { Authorization: 'Bearer t' };
    const response = await createHandler(book, { token: 't' })(
      new Request('http://localhost/api/v1/events', { headers }),
    );
    const count = 4000;
    let watched = 0;
    book.watch(() => watched++);
    await book.apply(
      Array.from({ length: count }, (_, n) => ({
        type: 'player',
        id: String(n).padStart(500, '0'),
        add: { 'stats.wins': 1 },
      })),
    );
    await expect.poll(() => watched, { timeout: 30_000 }).toBe(count);

    const kinds: string[] = [];
    for await (const { kind } of messagesOf(response)) if (kinds.push(kind) === count || kind === 'gap') break;
    expect(kinds.at(-1)).toBe('gap');
    expect(kinds.length).toBeGreaterThan(1000);
  });
});

test('the Idempotency-Key header is the key of the whole call', async () => {
  const { call, headers, book } = await serveForTest();
  const send = (key: string, coins: number) =>
    call('/api/v1/apply', {
      method: 'POST',
      headers: { ...headers, 'Idempotency-Key': key },
      body: JSON.stringify([{ type: 'player', id: 'p1', add: { 'stats.coins': coins } }]),
    });
  expect([await send('order', 5), await send('order', 5)]).toMatchObject(
    [false, true].map((replayed) => ({ body: [{ replayed }] })),
  );
  expect([await send('order', 6), await send('', 6)]).toMatchObject([
    refusal(409, 'KEY_REUSED'),
    refusal(400, 'BAD_VALUE'),
  ]);
  await book.apply([{ type: 'player', id: 'p1', add: { 'stats.coins': 1 } }], { key: 'café' });
  for (const header of ['café', Buffer.from('café').toString('latin1')]) await send(header, 1);
  expect(await book.records('player').get('p1', 'stats.coins')).toBe(6);
});
