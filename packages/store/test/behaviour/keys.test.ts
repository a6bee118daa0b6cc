import { expect, test } from 'vitest';
import { describeEachStore, openForTest } from '../backends.js';
import { clockAt, codeOf, DAY_MS, range, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';

const schema = statsWith({ coins: { min: 0 }, gems: {} });
const gift = { key: 'gift', add: { 'stats.coins': 5, 'stats.gems': 1 } };

describeEachStore('keys', (store) => {
  test('a repeat changes nothing and gives the first result, also in flight and after reopening', async () => {
    const target = await store.freshTarget();
    const players = (await openForTest(target, { schema })).records('player');
    const [first, inFlight] = await Promise.all([players.update('p1', gift), players.update('p1', gift)]);
    await players.add('p1', 'stats.coins', 100);
    const reordered = { add: { 'stats.gems': 1, 'stats.coins': 5 }, key: 'gift' };
    const later = await (await openForTest(target)).records('player').update('p1', reordered);
    expect(first.replayed).toBe(false);
    expect([inFlight, later]).toEqual([0, 1].map(() => ({ changes: first.changes, replayed: true })));
    expect(await players.get('p1', 'stats.coins')).toBe(105);
  });

  test('a key belongs to its subject, and to one update', async () => {
    const players = (await store.freshBook(schema)).records('player');
    await players.update('p1', gift);
    expect(await players.update('p2', gift)).toMatchObject({ replayed: false });
    expect(await codeOf(players.update('p1', { ...gift, add: { 'stats.coins': 6 } }))).toBe('KEY_REUSED');
  });

  test('a refusal uses up no key', async () => {
    const players = (await store.freshBook(schema)).records('player');
    const purchase = { key: 'order', add: { 'stats.coins': -5 } };
    expect(await codeOf(players.update('p1', purchase))).toBe('OUT_OF_RANGE');
    await players.add('p1', 'stats.coins', 5);
    expect(await players.update('p1', purchase)).toMatchObject({ replayed: false });
  });

  test('a key lasts 7 days', async () => {
    const clock = clockAt('2026-03-01T12:00Z');
    const players = (await store.freshBook(schema, clock.options)).records('player');
    await players.update('p1', gift);
    clock.advance(7 * DAY_MS - 1);
    expect(await players.update('p1', gift)).toMatchObject({ replayed: true });
    clock.advance(1);
    expect(await players.update('p1', gift)).toMatchObject({ replayed: false });
    expect(await players.update('p1', gift)).toMatchObject({ replayed: true });
  });

  test('updateAll with a key can be run again', async () => {
    const players = (await store.freshBook(schema)).records('player');
    await players.add('p1', 'stats.coins', 1);
    await players.updateAll(gift);
    await players.add('p2', 'stats.coins', 1);
    expect(await players.updateAll(gift)).toEqual({ changed: 1 });
    expect(await players.summary('stats.coins')).toMatchObject({ min: 6, max: 6 });
  });

  test('processes that send the same keys at once apply each once', async () => {
    const target = await store.freshTarget();
    const players = (await openForTest(target, { schema })).records('player');
    const users = await Promise.all([userOf(target), userOf(target)]);
    const sent = range(30).flatMap((index) =>
      users.map((user) => user.call<{ replayed: boolean }>('players', 'update', 'p1', { ...gift, key: `k${index}` })),
    );
    expect((await Promise.all(sent)).filter(({ replayed }) => !replayed)).toHaveLength(30);
    expect(await players.get('p1', 'stats.gems')).toBe(30);
  });
});
