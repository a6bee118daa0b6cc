import { expect, test } from 'vitest';
import { describeEachStore } from '../../../../packages/store/test/backends.js';
import { addPlayers, refusal, serveForTest } from '../served.js';

describeEachStore('rows over HTTP', (store) => {
  async function serve() {
    const served = await serveForTest({ target: await store.freshTarget() });
    await addPlayers(served.book);
    return served;
  }

  test('a board has further values, and starts at an offset with true ranks', async () => {
    const { read } = await serve();
    const paths = ['stats.xp@week', 'badges.veteran', 'games.maze.*'];
    const { body } = await read('top', { path: 'stats.wins', offset: 2, limit: 1, with: paths });
    const maze = { highScore: 5700, playCount: 1 };
    const values = { 'stats.xp@week': 570, 'badges.veteran': true, 'games.maze.*': maze };
    expect(body).toEqual([{ rank: 2, id: 'p57', label: 'Player 57', value: 14, cursor: expect.any(String), values }]);
    expect((await read('around', { id: 'p57', path: 'stats.wins', limit: 1, with: paths })).body).toEqual(body);
    expect((await read('top', { path: 'stats.wins', offset: 60 })).body).toEqual([]);
    expect((await read('top', { path: 'stats.wins' })).body[0]).not.toHaveProperty('values');
  });

  test('a list is filtered and paged, and leaves out ids that are no subject', async () => {
    const { read } = await serve();
    const row = (n: number) => ({ id: `p${n}`, label: `Player ${n}`, values: { 'stats.coins': n } });
    const list = async (parameters: object) => (await read('list', { with: ['stats.coins'], ...parameters })).body;
    expect(await list({ among: ['p7', 'nobody', 'p12'] })).toEqual([row(12), row(7)]);
    expect(await list({ where: { all: ['badges.veteran'] }, after: 'p41', limit: 2 })).toEqual([row(42), row(43)]);
    expect((await read('list', { limit: 1 })).body).toEqual([{ ...row(1), values: {} }]);
  });

  test('has tells whether a subject exists, with a 200 either way', async () => {
    const { read } = await serve();
    expect(await read('has', { id: 'p1' })).toEqual({ status: 200, body: true });
    expect(await read('has', { id: 'nobody' })).toEqual({ status: 200, body: false });
  });
});

const path = 'stats.xp';

test.each([
  ['top', { path, offset: 1, after: 'x' }, 'USAGE', 'only one of them'],
  ['top', { path, offset: -1 }, 'BAD_VALUE', 'a whole number, got "-1"'],
  ['top', { path, with: 'stats.wins' }, 'BAD_VALUE', '"with" is not JSON'],
  ['top', { path, with: '"stats.wins"' }, 'BAD_VALUE', 'with'],
  ['top', { path, with: ['stats.winz'] }, 'UNKNOWN_NAME', 'Did you mean "wins"?'],
  ['around', { id: 'p1', path, offset: 1 }, 'BAD_VALUE', 'Unknown parameter "offset"'],
  ['list', { with: Array.from({ length: 101 }, () => path) }, 'LIMIT', '100'],
  ['has', {}, 'BAD_VALUE', '"id" is missing'],
])('%s refuses bad parameters (%#)', async (name, parameters, code, words) => {
  const answer = await (await serveForTest()).read(name, parameters);
  expect(answer).toMatchObject(refusal(400, code));
  expect(answer.body.error.message).toContain(words);
});
