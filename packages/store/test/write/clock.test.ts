import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load, save } from '@statbook/store/files';
import { describeEachStore, freshFolder, openForTest } from '../backends.js';
import { afterSweep } from '../db/postgres/databases.js';
import { clockAt, DAY_MS, eventsOf, eventually, range, statsWith } from '../helpers.js';

const MINUTE_MS = 60_000;
const TODAY = '2026-03-01T12:00Z';

const keeping = (day: number) =>
  statsWith({ xp: { periods: ['day'], keep: { day }, history: true, ranked: true }, pings: {} });
const match = { add: { 'stats.xp': 5 }, key: 'match' };

describeEachStore('a clock that jumps', (store) => {
  async function fresh() {
    const [clock, target] = [clockAt(TODAY), await store.freshTarget()];
    const book = await openForTest(target, { schema: keeping(30), ...clock.options });
    const players = book.records('player');
    const ping = async (times: number, apartMs: number) => {
      for (let sent = 0; sent < times; sent++) {
        await players.add('other', 'stats.pings', 1);
        await afterSweep(book);
        clock.advance(apartMs);
      }
    };
    const left = async () => {
      const rows = ["statbook_values where period = '2026-03-01'", '_keys'];
      return Promise.all(rows.map(async (table) => (await store.sql(target, `select * from ${table}`)).length));
    };
    await players.update('p1', match);
    await afterSweep(book);
    return { clock, target, book, players, ping, left };
  }

  test.each([
    ['years ahead, for a few writes', '2099-01-01', 8, 400 * DAY_MS],
    ['years ahead, for hours', '2029-01-01', 40, 10 * MINUTE_MS],
    ['months ahead, for minutes', '2026-09-01', 8, MINUTE_MS],
    ['decades behind', '1980-01-01', 15, MINUTE_MS],
  ])('%s erases no period and no key', async (_, wrong, writes, apartMs) => {
    const { clock, players, ping } = await fresh();
    await ping(12, MINUTE_MS);
    clock.moveTo(wrong);
    await ping(writes, apartMs);
    clock.moveTo('2026-03-01T13:00Z');
    await ping(12, MINUTE_MS);
    expect(await players.update('p1', match)).toMatchObject({ replayed: true });
    expect(await players.get('p1', 'stats.xp@day')).toBe(5);
  });

  test('a retry that reaches a host whose clock is years ahead counts once', async () => {
    const { clock, players } = await fresh();
    clock.moveTo('2099-01-01');
    expect(await players.update('p1', match)).toMatchObject({ replayed: true });
  });

  test.each(['2026-06-01', '2099-01-01'])('a longer "keep" from a host at %s erases no period', async (wrong) => {
    const { target, players } = await fresh();
    await openForTest(target, { schema: keeping(60), ...clockAt(wrong).options });
    expect(await players.get('p1', 'stats.xp@day')).toBe(5);
  });

  test.each([
    ['a year, in a busy book', 365, 10, MINUTE_MS],
    ['a year, in a quiet book', 365, 3, DAY_MS],
    ['five years', 5 * 365, 10, DAY_MS],
  ])('what expired while the book lay idle for %s is swept once it is in use', async (_, days, writes, apartMs) => {
    const { clock, ping, left } = await fresh();
    clock.advance(days * DAY_MS);
    await ping(writes - 1, apartMs);
    expect(await left()).toEqual([1, 1]);
    await ping(1, apartMs);
    expect(await left()).toEqual([0, 0]);
  });

  test('later writes carry the right time, and keep their order in history, among ties and for watchers', async () => {
    const { clock, target, book, players, ping } = await fresh();
    const events = await eventsOf(book);
    clock.moveTo('2099-01-01');
    await players.add('p2', 'stats.xp', 1);
    await eventually(() => expect(events).toHaveLength(1));
    clock.moveTo(TODAY);
    await players.add('p2', 'stats.xp', 2);
    await players.add('p2', 'stats.xp', 2);
    await players.add('a', 'stats.xp', 5);

    const reached = await store.sql(
      target,
      "select reached from statbook_values where path = 'stats.xp' and period is null",
    );
    expect(reached.map((row) => new Date(row.reached as string).getTime())).toEqual(
      range(3).map(() => Date.parse(TODAY)),
    );
    expect((await players.history('p2')).map(({ after, at }) => [after, at.slice(0, 4)])).toEqual([
      [5, '2026'],
      [3, '2026'],
      [1, '2099'],
    ]);
    expect((await players.top('stats.xp')).map(({ id }) => id)).toEqual(['p1', 'p2', 'a']);
    await eventually(() => expect(events).toMatchObject(['p2', 'p2', 'p2', 'a'].map((id) => ({ kind: 'change', id }))));

    await ping(30, DAY_MS);
    expect(await store.sql(target, "select * from _feed where entries like '%p2%'")).toEqual([]);
  });

  test('after a load, later writes stand behind its ties, though it holds a value from a wrong clock', async () => {
    const { clock, book, players } = await fresh();
    clock.moveTo('2099-01-01');
    await players.add('other', 'stats.pings', 1);
    const file = join(freshFolder(), 'book.json');
    await save(book, file);
    const copy = await store.freshBook(keeping(30), clockAt('2026-02-27').options);
    await load(copy, file);
    await copy.records('player').add('a', 'stats.xp', 5);
    expect((await copy.records('player').top('stats.xp')).map(({ id }) => id)).toEqual(['p1', 'a']);
  });

  test('ties stay in the order of writing when the clock is set back by days', async () => {
    const { clock, players } = await fresh();
    clock.advance(-20 * DAY_MS);
    await players.add('a', 'stats.xp', 5);
    expect((await players.top('stats.xp')).map(({ id }) => id)).toEqual(['p1', 'a']);
  });
});
