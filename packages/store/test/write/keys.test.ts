import { expect, test } from 'vitest';
import { describeEachStore, openForTest } from '../backends.js';
import { clockAt, codeOf, DAY_MS, range, refusalOf, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';

const schema = statsWith({ coins: { min: 0 }, gems: {} });
const gift = { key: 'gift', add: { 'stats.coins': 5, 'stats.gems': 1 } };

const pay = (id: string, coins: number, key?: string) => ({ type: 'player', id, add: { 'stats.coins': coins }, key });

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

  test('a delete forgets the keys of the calls in flight before it', async () => {
    const players = (await store.freshBook(schema)).records('player');
    await Promise.all([players.update('p1', gift), players.delete('p1'), players.update('p1', gift)]);
    expect(await players.get('p1', 'stats.coins')).toBe(5);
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

  test('a retry is known across a rename, by programs of either name, and gets its own names back', async () => {
    const target = await store.freshTarget();
    const old = await openForTest(target, { schema: statsWith({ points: { periods: ['year'] } }) });
    const updateOf = (path: string, key: string) => ({
      add: { [path]: 5 },
      ensure: { atMost: { [path]: 99 } },
      at: '2026-01-01',
      key,
    });
    await old.records('player').update('p1', updateOf('stats.points', 'a'));
    await old.apply([{ type: 'player', id: 'p2', add: { 'stats.points': 1 } }], { key: 'call' });
    const next = await openForTest(target, { schema: statsWith({ xp: { was: ['points'], periods: ['year'] } }) });

    expect(await next.records('player').update('p1', updateOf('stats.xp', 'a'))).toEqual({
      changes: ['stats.xp', 'stats.xp@2026'].map((path) => ({ path, before: 0, after: 5 })),
      replayed: true,
    });
    expect(await next.apply([{ type: 'player', id: 'p2', add: { 'stats.xp': 1 } }], { key: 'call' })).toMatchObject([
      { changes: [{ path: 'stats.xp' }, {}], replayed: true },
    ]);
    await next.records('player').update('p1', updateOf('stats.xp', 'b'));
    expect(await old.records('player').update('p1', updateOf('stats.points', 'b'))).toMatchObject({
      changes: [{ path: 'stats.points' }, {}],
      replayed: true,
    });
    const other = { ...updateOf('stats.xp', 'a'), ensure: { atMost: { 'stats.xp': 98 } } };
    expect(await codeOf(next.records('player').update('p1', other))).toBe('KEY_REUSED');
  });

  test('keys on the entries of a trade never drop half of it', async () => {
    const book = await store.freshBook(schema);
    const sum = async () => (await book.records('player').summary('stats.coins')).sum;
    await book.apply([pay('buyer', 200)]);
    const trade = (key: string, ...sellers: string[]) =>
      sellers.flatMap((id) => [pay('buyer', -30, key), pay(id, 30, key)]);
    for (const sellers of [
      ['a', 'b'],
      ['a', 'b', 'a', 'b'],
    ]) {
      const refusal = await refusalOf(book.apply(trade('k', ...sellers)));
      expect(refusal).toMatchObject({
        code: 'KEY_REUSED',
        message: expect.stringContaining('apply(entries, { key })'),
      });
    }
    const disguised = trade('k', 'a', 'b').with(2, { ...pay('buyer', -30, 'k'), if: {} } as never);
    expect(await codeOf(book.apply(disguised))).toBe('KEY_REUSED');
    await book.apply(trade('twice', 'a', 'a'));
    expect([await sum(), await book.records('player').get('a', 'stats.coins')]).toEqual([200, 30]);
    await book.apply(['a', 'b', 'a'].map((id) => pay(id, 5, 'gift')));
    expect(await sum()).toBe(210);
  });

  test('the key of a call covers all of it for 7 days, whoever it names', async () => {
    const clock = clockAt('2026-03-01T12:00Z');
    const book = await store.freshBook(schema, clock.options);
    const trade = [pay('buyer', -30), pay('a', 30), pay('buyer', -30), pay('b', 30)];
    const send = (entries = trade) => book.apply(entries, { key: 'order' });
    expect(await codeOf(send())).toBe('OUT_OF_RANGE');
    await book.apply([pay('buyer', 120, 'order')]);
    const [first, inFlight] = await Promise.all([send(), send()]);
    expect(inFlight).toEqual(first.map((result) => ({ ...result, replayed: true })));

    await book.records('player').delete('a');
    clock.advance(7 * DAY_MS - 1);
    expect(await send()).toEqual(inFlight);
    const relabelled = trade.map((entry) => ({ ...entry, label: 'Ace' }));
    for (const other of [
      [pay('c', 1)],
      trade.slice(0, 2),
      trade.with(1, pay('c', 30)),
      trade.with(1, pay('a', 31)),
      relabelled,
    ])
      expect(await codeOf(send(other))).toBe('KEY_REUSED');
    clock.advance(1);
    await send();
    expect(await book.records('player').get('buyer', 'stats.coins')).toBe(0);
    expect(await book.records('player').count()).toBe(3);
  });

  test('the key of a call keeps no id, label or reason', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema });
    await book.apply([{ ...pay('secret', 1), label: 'secret', reason: 'secret' }], { key: 'for-secret' });
    const rows = await store.sql(target, 'select * from _keys');
    expect(rows).toHaveLength(1);
    expect(JSON.stringify(rows)).not.toContain('secret');
    expect(await book.check()).toMatchObject({ ok: true, subjects: 1 });
  });

  test('of processes that send one call key for different subjects at once, one succeeds', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema });
    const users = await Promise.all([userOf(target), userOf(target)]);
    for (const round of range(30)) {
      const sent = users.map((user, index) => user.call('book', 'apply', [pay(`p${index}`, 1)], { key: `k${round}` }));
      await Promise.allSettled(sent);
    }
    expect(await book.records('player').summary('stats.coins')).toMatchObject({ sum: 30 });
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
