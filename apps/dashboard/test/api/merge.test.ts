import { expect, test } from 'vitest';
import { describeEachStore } from '../../../../packages/store/test/backends.js';
import { messagesOf, refusal, serveForTest } from '../served.js';

const schema = { records: { player: { stats: { counters: { xp: {}, lives: { max: 5, history: true } } } } } };
const MERGE = '/api/v1/records/player/merge';
const IDS = { from: 'guest', into: 'ada' };

async function serve(options: { target?: string } = {}) {
  const served = await serveForTest({ schema, ...options });
  const players = served.book.records('player');
  await players.update('ada', { add: { 'stats.xp': 10, 'stats.lives': 3 } });
  await players.update('guest', { add: { 'stats.xp': 5, 'stats.lives': 1 } });
  return { ...served, players };
}

describeEachStore('a merge over HTTP', (store) => {
  test('gives the changes, names its source, is heard by watchers and is harmless to repeat', async () => {
    const { merge, send, players } = await serve({ target: await store.freshTarget() });
    const events = messagesOf(await send('/api/v1/events'));
    const changes = [
      { path: 'stats.lives', before: 3, after: 4 },
      { path: 'stats.xp', before: 10, after: 15 },
    ];
    expect(await merge(IDS)).toEqual({ status: 200, body: { changes, replayed: false } });
    expect((await events.next()).value).toMatchObject({ kind: 'change', id: 'ada', changes });
    expect((await events.next()).value).toMatchObject({ kind: 'delete', id: 'guest' });
    await events.return();
    expect(await players.history('ada')).toMatchObject([
      { ...changes[0], source: 'http' },
      { after: 1, source: 'library' },
      { after: 3, source: 'library' },
    ]);

    expect(await merge(IDS)).toMatchObject({ status: 404, body: { error: { code: 'NOT_FOUND', id: 'guest' } } });
    expect(await players.list({ with: ['stats.xp'] })).toEqual([{ id: 'ada', values: { 'stats.xp': 15 } }]);
  });
});

test('a merge past a bound is refused with its details, and changes nothing', async () => {
  const { merge, players } = await serve();
  await players.add('guest', 'stats.lives', 2);
  const error = { code: 'OUT_OF_RANGE', path: 'stats.lives', id: 'ada', limit: 5, actual: 6 };
  expect(await merge(IDS)).toMatchObject({ status: 409, body: { error } });
  expect(await players.find()).toEqual(['ada', 'guest']);
});

test.each([
  ['{"from":"guest"}', '"into"'],
  ['{"from":"guest","into":"guest"}', 'into itself'],
  ['{"from":"guest","into":""}', 'cannot be empty'],
  ['{"from":"guest","into":7}', '"into" takes a string'],
  ['{"from":"guest","into":900719925474099301}', 'Write "900719925474099301", in quotes'],
  ['{"from":"guest","into":"ada","key":"k"}', '"key"'],
  ['["guest","ada"]', 'object'],
  ['', 'not JSON'],
])('the body %s is refused', async (body, words) => {
  const { call, players } = await serve();
  const answer = await call(MERGE, { method: 'POST', body });
  expect(answer).toMatchObject(refusal(400, 'BAD_VALUE'));
  expect(answer.body.error.message).toContain(words);
  expect(await players.has('guest')).toBe(true);
});

test('a retry key or a parameter is refused, not ignored', async () => {
  const { call, headers, players } = await serve();
  const init = { method: 'POST', body: JSON.stringify(IDS) };
  const keyed = await call(MERGE, { ...init, headers: { ...headers, 'Idempotency-Key': 'sign-in' } });
  expect(keyed).toMatchObject(refusal(400, 'BAD_VALUE'));
  expect(keyed.body.error.message).toContain('Send it without one');
  expect(await call(`${MERGE}?dryRun=true`, init)).toMatchObject(refusal(400, 'BAD_VALUE'));
  expect(await players.has('guest')).toBe(true);
});
