import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { describe, expect, test } from 'vitest';
import { createHandler, serveDashboard } from '@statbook/dashboard';
import { openForTest } from '../../../../packages/store/test/backends.js';
import { addPlayers, refusal, schema, serveForTest } from '../served.js';

const READS = [
  ...['schema', 'openapi.json', 'events', 'records/player/find'].map((path) => `/api/v1/${path}`),
  ...['about', 'pulse', 'subjects?type=player', 'save?format=json'].map((path) => `/_page/${path}`),
  '/_session',
];
const WRITES = [
  ['POST', '/api/v1/apply', '[{"type":"player","id":"new","add":{"stats.xp":1}}]'],
  ['POST', '/api/v1/records/player/merge', '{"from":"p1","into":"new"}'],
  ['DELETE', '/api/v1/records/player?id=p1', null],
  ['POST', '/_page/update?type=player&id=new', '{"add":{"stats.xp":1}}'],
  ['POST', '/_page/delete?type=player&id=p1', null],
  ['POST', '/_page/merge-preview?type=player&from=p1&into=new', null],
  ['POST', '/_page/merge?type=player&from=p1&into=new&expect=rename', null],
  ['POST', '/_page/import?type=player&name=a.csv&options={}', 'id,xp\nnew,1\n'],
] as const;

/** `fetch` sets Host and Sec-Fetch-Site by itself. */
async function statusWith(url: string, headers: Record<string, string>) {
  const [response] = (await once(get(url, { headers }), 'response')) as [IncomingMessage];
  return response.resume().statusCode;
}

describe('the token', () => {
  test('is needed by every route that has data', async () => {
    const { call, token, book } = await serveForTest();
    await addPlayers(book);
    const wrong = [{}, { Authorization: `Bearer ${token}x` }, { Authorization: token }, { Cookie: 'statbook=' }];
    for (const headers of wrong) {
      for (const path of [...READS, `/api/v1/schema?token=${token}`])
        expect(await call(path, { headers }), path).toMatchObject(refusal(401, 'UNAUTHORIZED'));
      for (const [method, path, body] of WRITES)
        expect(await call(path, { method, body, headers }), path).toMatchObject(refusal(401, 'UNAUTHORIZED'));
    }
    expect(await book.records('player').find({}, { limit: 1 })).toEqual(['p1']);
  });

  test('is traded for a cookie that scripts and other sites cannot use', async () => {
    const { url, token, origin, call } = await serveForTest({ token: 'a secret&more' });
    const cookie = (await fetch(url)).headers.get('Set-Cookie') ?? '';
    expect(cookie).toMatch(/; HttpOnly; SameSite=Strict$/);
    expect(decodeURIComponent(cookie)).not.toContain(token);
    expect((await call('/api/v1/schema', { headers: { Cookie: cookie.split(';')[0] ?? '' } })).status).toBe(200);
    expect((await fetch(`${origin}/?token=guess`)).headers.get('Set-Cookie')).toBeNull();
  });

  test.each([undefined, '', ' padded', 'line\nbreak'])('cannot be %j', async (token) => {
    const book = await openForTest(':memory:', { schema });
    expect(() => createHandler(book, { token: token as string })).toThrow(/token/);
  });
});

test('a foreign Host or Origin is refused, even with the token', async () => {
  const { origin, headers } = await serveForTest();
  const status = (more: Record<string, string>) => statusWith(`${origin}/api/v1/schema`, { ...headers, ...more });
  expect(await status({ Host: 'stats.example' })).toBe(403);
  expect(await status({ Host: `localhost:${new URL(origin).port}` })).toBe(200);
  expect(await status({ Origin: 'https://stats.example' })).toBe(403);
  expect(await status({ Origin: 'http://127.0.0.1:1' })).toBe(403);
  expect(await status({ Origin: 'null' })).toBe(403);
  expect(await status({ 'Sec-Fetch-Site': 'same-site' })).toBe(403);
  expect(await status({ Origin: origin })).toBe(200);
  expect(await status({ Origin: 'https://behind-a-proxy.example', 'Sec-Fetch-Site': 'same-origin' })).toBe(200);
});

test('a page of another origin cannot write', async () => {
  const { call, book, headers } = await serveForTest();
  await addPlayers(book);
  for (const [method, path, body] of WRITES) {
    const answer = await call(path, { method, body, headers: { ...headers, Origin: 'https://stats.example' } });
    expect(answer, path).toMatchObject(refusal(403, 'UNAUTHORIZED'));
  }
  expect(await book.records('player').find({}, { limit: 1 })).toEqual(['p1']);
});

test('a read-only server refuses every write', async () => {
  const { call, book, read } = await serveForTest({ readOnly: true });
  await addPlayers(book);
  for (const [method, path, body] of WRITES)
    expect(await call(path, { method, body }), path).toMatchObject(refusal(403, 'READ_ONLY'));
  expect((await read('find', { limit: 1 })).body).toEqual(['p1']);
});

test('the page comes with a strict policy, and only its own files are served', async () => {
  const { origin } = await serveForTest();
  const page = await fetch(origin);
  expect(page.headers.get('Content-Security-Policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(page.headers.get('Content-Security-Policy')).not.toContain('unsafe');
  const script = await fetch(new URL(/src="([^"]+)"/.exec(await page.text())?.[1] ?? '', origin));
  expect(script.headers.get('Content-Type')).toContain('javascript');
  for (const name of ['..%2Findex.html', '..%2F..%2Fcli%2Fstatbook.js', 'missing.js'])
    expect((await fetch(`${origin}/assets/${name}`)).status, name).toBe(404);
});

test('the handler can be mounted under a path', async () => {
  const handler = createHandler(await openForTest(':memory:', { schema }), { token: 't', basePath: '/admin/stats/' });
  const ask = (path: string) =>
    handler(new Request(`https://game.example${path}`, { headers: { Authorization: 'Bearer t' } }));
  expect(await (await ask('/admin/stats/api/v1/records/player/count')).json()).toBe(0);
  expect((await ask('/admin/stats?token=t')).headers.get('Location')).toBe('./stats/?token=t');
  expect((await ask('/admin/stats/?token=t')).headers.get('Set-Cookie')).toMatch(/; Secure$/);
  expect((await ask('/api/v1/schema')).status).toBe(404);
});

describe('the server', () => {
  test('binds loopback, and names a port that is taken', async () => {
    const { book, url } = await serveForTest();
    const { hostname, port } = new URL(url);
    expect(hostname).toBe('127.0.0.1');
    await expect(serveDashboard(book, { port: Number(port) })).rejects.toThrow(`Port ${port} is taken`);
    await expect(serveDashboard(book, { host: '' })).rejects.toMatchObject({ code: 'BAD_VALUE' });
  });

  test('closes while a client is listening, and leaves the book open', async () => {
    const { send, close, book } = await serveForTest();
    const events = await send('/api/v1/events');
    await close();
    await expect(events.text()).rejects.toThrow();
    expect(await book.records('player').count()).toBe(0);
  });
});
