import { expect, test } from 'vitest';
import { refusal, serveForTest } from '../served.js';

const schema = {
  records: { player: { stats: { counters: { xp: {}, credit: { decimals: 2 }, heat: { type: 'float' } } } } },
} as const;

async function serve() {
  const served = await serveForTest({ schema });
  const post = (rest: string) => served.call('/api/v1/apply', { method: 'POST', body: `[{"type":"player",${rest}}]` });
  return { ...served, post };
}

test.each([
  ['"id":"a","add":{"stats.xp":1,"stats.xp":2}', '"stats.xp" is given twice'],
  ['"id":"a","add":{"stats.xp":1},"add":{"stats.credit":2}', '"add" is given twice'],
  ['"id":"a","\\u0069d":"b","add":{"stats.xp":1}', '"id" is given twice'],
  ['"id":"a","set":{"stats.xp":4503599627370496.5}', '"stats.xp" cannot hold every digit'],
  ['"id":"a","set":{"stats.credit":80000000000000.01}', '"stats.credit" cannot hold every digit'],
  ['"id":"a","set":{"stats.xp":1e-400}', 'every digit'],
  ['"id":"a","if":{"atMost":{"stats.credit":80000000000000.01}},"add":{"stats.xp":1}', 'every digit'],
  ['"id":900719925474099301,"add":{"stats.xp":1}', 'Write "900719925474099301", in quotes'],
  ['"id":7,"add":{"stats.xp":1}', 'must be a string, got 7'],
  ['"id":"a",', 'not JSON. Line 1, column 28'],
  ['"id":"a" /* no */', 'not JSON'],
])('%s is refused', async (rest, words) => {
  const { post, read } = await serve();
  const answer = await post(rest);
  expect(answer).toMatchObject(refusal(400, 'BAD_VALUE'));
  expect(answer.body.error.message).toContain(words);
  expect((await read('count')).body).toBe(0);
});

test('long numbers that mean what they say are taken, and those out of range keep their code', async () => {
  const { post, read } = await serve();
  const set = '"set":{"stats.credit":0.10000000000000001,"stats.heat":0.33333333333333333333,"stats.xp":5.000}';
  expect((await post(`"id":"a",${set}`)).status).toBe(200);
  expect((await read('get', { id: 'a', path: 'stats' })).body).toEqual({ xp: 5, credit: 0.1, heat: 1 / 3 });
  expect((await read('count', { where: '{"atMost":{"stats.xp":9223372036854775807}}' })).body).toBe(1);
  expect(await post('"id":"a","set":{"stats.xp":9007199254740993}')).toMatchObject(refusal(409, 'OUT_OF_RANGE'));
});

test('a parameter is read as a body is', async () => {
  const { read } = await serve();
  for (const parameters of [
    { where: '{"atLeast":{"stats.xp":1},"atLeast":{"stats.credit":1}}' },
    { among: '[900719925474099301]' },
    { among: '["a"] ["b"]' },
  ])
    expect(await read('top', { path: 'stats.xp', ...parameters })).toMatchObject(refusal(400, 'BAD_VALUE'));
});
