import { expect, test } from 'vitest';
import type { BookEvent } from '@statbook/store';
import { applySchema } from '@statbook/store/internal';
import { describeEachStore, openForTest } from '../backends.js';
import { clockAt, eventsOf, eventually, playersWith, range, refusalOf, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';

const schema = statsWith({ xp: { min: 0 } });
const aftersOf = (events: BookEvent[]) =>
  events.flatMap((event) => (event.kind === 'change' ? event.changes.map(({ after }) => after) : [event.kind]));

describeEachStore('watch', (store) => {
  test('reports what is committed from now on, and no refusal or replay', async () => {
    const book = await store.freshBook(schema, clockAt('2026-03-01T12:00Z').options);
    const players = book.records('player');
    await players.add('p1', 'stats.xp', 1);
    const events: BookEvent[] = [];
    book.watch((event) => events.push(event));
    for (let sent = 0; sent < 2; sent++) await players.update('p1', { add: { 'stats.xp': 2 }, key: 'k' });
    await refusalOf(players.add('p1', 'stats.xp', -9));
    await players.update('p1', { label: 'Ace' });
    await players.delete('nobody');
    await players.delete('p1');
    const subject = { type: 'player', id: 'p1', at: '2026-03-01T12:00:00.000Z' };
    await eventually(() => expect(events.at(-1)?.kind).toBe('delete'));
    expect(events).toEqual([
      { kind: 'change', ...subject, changes: [{ path: 'stats.xp', before: 1, after: 3 }] },
      { kind: 'change', ...subject, changes: [] },
      { kind: 'delete', ...subject },
    ]);
  });

  test('reports the changes of several processes in order', async () => {
    const target = await store.freshTarget();
    const events = await eventsOf(await openForTest(target, { schema }));
    const users = await Promise.all(range(3).map(() => userOf(target, { busyTimeoutMs: 60_000 })));
    await Promise.all(users.map((user) => user.call('addInTurn', 100, 'p1', 'stats.xp')));
    await eventually(() => expect(events).toHaveLength(300));
    expect(aftersOf(events)).toEqual(range(300).map((index) => index + 1));
  });

  test('a watcher that was stopped hears no more, even within one commit', async () => {
    const book = await store.freshBook(schema);
    const heard: BookEvent[] = [];
    const stop = book.watch((event) => (heard.push(event), stop()));
    const events = await eventsOf(book);
    await Promise.all(range(3).map(() => book.records('player').add('p1', 'stats.xp', 1)));
    await eventually(() => expect([events.length, heard.length > 0]).toEqual([3, true]));
    expect(aftersOf(heard)).toEqual([1]);
  });

  test('a watcher that falls too far behind is told so, and goes on', async () => {
    const clock = clockAt('2026-03-01T12:00Z');
    const target = await store.freshTarget();
    const players = (await openForTest(target, { schema, ...clock.options })).records('player');
    const user = await userOf(target);
    await user.call('watch');
    await user.whileStopped(async () => {
      await players.add('missed', 'stats.xp', 1);
      await eventually(async () => {
        clock.advance(3_600_000);
        await players.add('p1', 'stats.xp', 1);
        expect(await store.sql(target, "select 1 from _feed where entries like '%missed%'")).toEqual([]);
      });
    });
    await players.set('p1', 'stats.xp', 1000);
    await eventually(() => expect(aftersOf(user.notes as BookEvent[]).at(-1)).toBe(1000));
    expect(user.notes[0]).toEqual({ kind: 'gap' });
  });

  test('bulk work is listed while it is small, and is a gap when it is large', async () => {
    const names = range(50).map((index) => `n${index}`);
    const book = await store.freshBook(playersWith({ stats: { counters: names } }));
    await book.apply(range(500).map((index) => ({ type: 'player', id: `p${index}`, label: 'Player' })));
    const events = await eventsOf(book);
    await book.records('player').updateAll({ add: { 'stats.n0': 1 } });
    await book.records('player').updateAll({ add: Object.fromEntries(names.map((name) => [`stats.${name}`, 1])) });
    await eventually(() => expect(aftersOf(events)).toEqual([...range(500).map(() => 1), 'gap']));
  });

  test('a change made just before a new schema is reported under that schema', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, {
      schema: playersWith({ stats: { counters: ['xp'] }, badges: { flags: ['vip'] } }),
    });
    const user = await userOf(target);
    await user.call('watch');
    await user.whileStopped(async () => {
      await book.records('player').update('p1', { set: { 'stats.xp': 7, 'badges.vip': true } });
      const stats = { counters: { points: { was: ['xp'], decimals: 2 } } };
      await applySchema(book, playersWith({ stats, badges: { flags: { patron: { was: ['vip'] } } } }));
    });
    await eventually(() => expect(user.notes).toHaveLength(2));
    expect(user.notes).toMatchObject([
      {
        changes: [
          { path: 'stats.points', before: 0, after: 7 },
          { path: 'badges.patron', after: true },
        ],
      },
      { kind: 'schema' },
    ]);
  });

  test("a listener's exception is the program's to see, and costs no later event", async () => {
    const target = await store.freshTarget();
    const players = (await openForTest(target, { schema })).records('player');
    const user = await userOf(target);
    await user.call('watchAndThrow');
    await Promise.all([players.add('p1', 'stats.xp', 1), players.add('p2', 'stats.xp', 1)]);
    await eventually(() => expect(user.notes).toEqual(['uncaught: p1', 'uncaught: p2']));
  });
});
