import { once } from 'node:events';
import { statSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { expect, test } from 'vitest';
import { openForTest, sqlite } from '../../../../packages/store/test/backends.js';
import { addPlayers, queryOf, refusal, serveForTest } from '../served.js';

test('an export holds what the filter matches, and a bad one is a JSON error', async () => {
  const { book, send, call } = await serveForTest();
  await addPlayers(book);
  const exporting = (where: object) => `/_page/export${queryOf({ type: 'player', format: 'json', where })}`;
  expect(await (await send(exporting({ atLeast: { 'stats.xp': 600 } }))).json()).toMatchObject([{ id: 'p60' }]);
  expect(await call(exporting({ all: ['stats.px'] }))).toMatchObject(refusal(400, 'UNKNOWN_NAME'));
});

test('the name of a download stays text', async () => {
  const type = '../"é\r\nSet-Cookie: a=b;\'';
  const { send } = await serveForTest({ schema: { records: { [type]: { stats: { counters: ['xp'] } } } } });
  const { headers } = await send(`/_page/export${queryOf({ type, format: 'csv' })}`);
  expect(headers.get('Content-Disposition')).toBe(
    `attachment; filename=".._____Set-Cookie_ a_b__.csv"; filename*=UTF-8''.._%22%C3%A9__Set-Cookie%3A%20a%3Db%3B%27.csv`,
  );
});

test('a download that stalls or is dropped holds up nobody, and does not pin the log', async () => {
  const { book, target, origin, headers, read } = await serveForTest();
  // Far more than the sockets between the two ends can hold.
  const label = 'x'.repeat(100_000);
  await book.apply(
    Array.from({ length: 300 }, (_, n) => ({ type: 'player', id: `p${n}`, label, add: { 'stats.xp': 1 } })),
  );
  const startDownload = async () =>
    (await once(get(`${origin}/_page/save?format=json`, { headers }), 'response'))[0] as IncomingMessage;
  const stalled = await startDownload();
  (await startDownload()).destroy();

  const writer = (await openForTest(target)).records('player');
  for (let round = 0; round < 20; round++) await writer.add('p1', 'stats.xp', 1);
  expect((await read('get', { id: 'p1', path: 'stats.xp' })).body).toBe(21);
  // A reader that still held its snapshot would make this checkpoint busy, and the log would keep its size.
  expect(await sqlite.sql(target, 'pragma wal_checkpoint(truncate)')).toMatchObject([{ busy: 0 }]);
  expect(statSync(`${target}-wal`).size).toBe(0);

  expect(stalled.complete).toBe(false);
  const saved = String(Buffer.concat(await stalled.toArray()));
  expect(saved.length).toBeGreaterThan(300 * label.length);
  expect(() => JSON.parse(saved)).not.toThrow();
});
