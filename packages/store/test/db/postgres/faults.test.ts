import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { StatbookError } from '@statbook/core';
import { openForTest } from '../../backends.js';
import { codeOf, eventsOf, eventually, expectSound, range, refusalOf, statsWith } from '../../helpers.js';
import { afterSweep, freshDatabase, runSql } from './databases.js';
import { proxyFor } from './proxy.js';
import { type Server, startServer } from './server.js';

const schema = statsWith({ xp: { ranked: true }, coins: { min: 0 } });
const COMMIT = 'commit\0';

// A server of its own, since these tests crash it and read its traffic.
let server: Server;
beforeAll(async () => void (server = await startServer({ fsync: 'off' })));
afterAll(() => server.remove());

async function behindProxy() {
  const url = await freshDatabase({ server: server.url });
  const proxy = await proxyFor(url);
  const book = await openForTest(proxy.url, { schema });
  const players = book.records('player');
  await players.add('a', 'stats.xp', 100);
  await afterSweep(book);
  return { url, proxy, book, players };
}

test.each([
  { isDelivered: true, stored: 105 },
  { isDelivered: false, stored: 100 },
])('a connection that falls at the commit never counts twice (%o)', async ({ isDelivered, stored }) => {
  const { proxy, players } = await behindProxy();
  const update = { add: { 'stats.xp': 5 }, key: 'match 1' };
  proxy.cutAt(COMMIT, isDelivered);
  expect(await codeOf(players.update('a', update))).toBe('UNKNOWN_OUTCOME');
  expect(await players.add('a', 'stats.xp', 0)).toBe(stored);
  expect(await players.update('a', update)).toEqual({
    changes: [{ path: 'stats.xp', before: 100, after: 105 }],
    replayed: isDelivered,
  });
  expect(await players.get('a', 'stats.xp')).toBe(105);
});

test('a connection that falls before the commit costs the caller nothing', async () => {
  const { proxy, players } = await behindProxy();
  const calls = [
    () => players.add('a', 'stats.xp', 1),
    () => players.updateAll({ add: { 'stats.xp': 1 } }),
    () => players.top('stats.xp'),
    () => players.count(),
  ];
  for (const call of calls) {
    proxy.cutAt('begin', true);
    await call();
  }
  proxy.cutAt('_cells', true);
  expect(await players.get('a', 'stats.xp')).toBe(102);
});

test('"query_timeout" ends the wait for a network that has gone silent', async () => {
  const { proxy } = await behindProxy();
  const book = await openForTest(`${proxy.url}?query_timeout=2000`);
  proxy.swallow(COMMIT);
  expect(await codeOf(book.records('player').add('a', 'stats.xp', 1))).toBe('UNKNOWN_OUTCOME');
  expect(await book.records('player').add('a', 'stats.xp', 1)).toBe(101);
});

test('bulk work that loses its connection says that nothing was changed', async () => {
  const { proxy, players } = await behindProxy();
  proxy.cutAt('"_subjects"', true);
  const error = await refusalOf(players.updateAll({ add: { 'stats.xp': 1 } }));
  expect(error).toMatchObject({ code: 'STORAGE', message: expect.stringContaining('Nothing was changed') });
  expect(await players.add('a', 'stats.xp', 0)).toBe(100);
});

test('sessions that the server ends while they are idle are made again', async () => {
  const { url, players } = await behindProxy();
  await runSql(url, "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'statbook'");
  expect(await players.get('a', 'stats.xp')).toBe(100);
  expect(await players.add('a', 'stats.xp', 1)).toBe(101);
});

test('a write is two round trips, and so are a thousand in flight', async () => {
  const { proxy, players } = await behindProxy();
  for (const count of [1, 1000]) {
    const before = proxy.roundTrips();
    await Promise.all(range(count).map((index) => players.add(index ? `p${index}` : 'a', 'stats.xp', 1)));
    // A request that is split into packets can be answered in part before it has all arrived.
    expect(proxy.roundTrips() - before).toBeLessThanOrEqual(count === 1 ? 2 : 6);
  }
});

test('every acknowledged write outlives a crash of the server, and the book recovers by itself', async () => {
  const book = await openForTest(await freshDatabase({ server: server.url }), { schema });
  const players = book.records('player');
  const events = await eventsOf(book);
  const writers = range(20).map((index) => ({ id: `p${index}`, acknowledged: 0, unknown: 0, failed: 0 }));
  let isOver = false;
  const load = writers.map(async (writer) => {
    while (!isOver) {
      try {
        await players.add(writer.id, 'stats.xp', 1);
        writer.acknowledged++;
      } catch (error) {
        if (!(error instanceof StatbookError) || !['STORAGE', 'UNKNOWN_OUTCOME'].includes(error.code)) throw error;
        writer[error.code === 'STORAGE' ? 'failed' : 'unknown']++;
        // Only a pause between tries, so that the writers go on trying throughout the restart. No assertion rests on it.
        await sleep(20);
      }
    }
  });
  const moreOf = (what: 'acknowledged' | 'failed', more: number) => {
    const before = writers.map((writer) => writer[what]);
    return eventually(() => expect(writers.every((writer, index) => writer[what] >= before[index] + more)).toBe(true));
  };

  try {
    for (let crashes = 0; crashes < 2; crashes++) {
      await moreOf('acknowledged', 20);
      await server.crash();
      await moreOf('failed', 1);
      expect((await refusalOf(players.get('p0'))).message).toMatch(/^Cannot connect to postgres:\/\/127\.0\.0\.1/);
      await server.start();
    }
    await moreOf('acknowledged', 20);
  } finally {
    isOver = true;
    await Promise.all(load);
  }

  for (const { id, acknowledged, unknown } of writers) {
    const total = await players.get(id, 'stats.xp');
    expect(total).toBeGreaterThanOrEqual(acknowledged);
    expect(total).toBeLessThanOrEqual(acknowledged + unknown);
    const seen = () => events.flatMap((event) => (event.kind === 'change' && event.id === id ? event.changes : []));
    await eventually(() => expect(seen().map(({ after }) => after)).toEqual(range(total).map((index) => index + 1)));
  }
  await expectSound(book);
});
