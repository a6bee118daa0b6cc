import { expect, onTestFinished, test, vi } from 'vitest';
import { StatRecord } from '@statbook/core';
import { importTable } from '@statbook/store/files';
import { applySchema, withDryRun } from '@statbook/store/internal';
import { describeEachStore, openForTest } from '../backends.js';
import {
  codeOf,
  DAY_MS,
  eventsOf,
  eventually,
  expectSound,
  playersWith,
  range,
  refusalOf,
  statsWith,
} from '../helpers.js';
import { userOf } from '../processes/start-user.js';
import { bookAt, lines, march } from '../time/setup.js';

const schema = playersWith({
  stats: {
    counters: {
      coins: { initial: 100, ranked: true, history: true, periods: ['day'], keep: { day: 3 } },
      lives: { max: 5 },
      stage: { rule: 'last' },
      streak: { streak: { of: 'coins', every: 'day' }, ranked: true },
    },
  },
  badges: { flags: { rich: { unlock: { atLeast: { 'stats.coins': 175 } } } } },
});
const GUEST = { from: 'guest', into: 'account' };
// Long enough for a machine that is busy with other tests.
const patient = { busyTimeoutMs: 60_000 };

describeEachStore('merging', (store) => {
  async function signedIn() {
    const game = await bookAt(store, schema, march(1));
    await game.players.update('account', { add: { 'stats.coins': 50 }, reason: 'first', key: 'both' });
    await game.players.update('guest', { add: { 'stats.coins': 30 }, reason: 'second', key: 'own', label: 'Gus' });
    return game;
  }

  test('the result, watchers and history tell the same change', async () => {
    const { book, players } = await signedIn();
    const events = await eventsOf(book);
    const changes = [
      { path: 'stats.coins', before: 150, after: 180 },
      { path: 'stats.coins@2026-03-01', before: 50, after: 80 },
      { path: 'badges.rich', before: false, after: true },
    ];
    expect(await players.merge(GUEST)).toEqual({ changes, replayed: false });
    await eventually(() =>
      expect(events).toMatchObject([
        { kind: 'change', id: 'account', changes },
        { kind: 'delete', id: 'guest' },
      ]),
    );
    const history = await players.history('account', { path: 'stats.coins' });
    expect(history.map(({ after, reason }) => [after, reason])).toEqual([
      [180, undefined],
      [130, 'second'],
      [150, 'first'],
    ]);
    expect(await players.history('guest')).toEqual([]);
    expect(await players.list()).toEqual([{ id: 'account', label: 'Gus', values: {} }]);
    await expectSound(book);
  });

  test('a refusal or a dry run changes nothing', async () => {
    const { book, players } = await signedIn();
    await withDryRun(book).records('player').merge(GUEST);
    for (const id of ['guest', 'account']) await players.add(id, 'stats.lives', 3);
    expect(await refusalOf(players.merge(GUEST))).toMatchObject({ code: 'OUT_OF_RANGE', id: 'account', actual: 6 });
    expect(await refusalOf(players.merge({ from: 'gust', into: 'new' }))).toMatchObject({
      code: 'NOT_FOUND',
      id: 'gust',
    });
    for (const options of [{ from: 'guest', into: 'guest' }, { from: 'guest', into: '' }, { from: 'guest' }, undefined])
      expect(await codeOf(players.merge(options as never))).toBe('BAD_VALUE');
    expect(await codeOf(Reflect.apply(players.merge, players, [GUEST, { dryRun: true }]))).toBe('USAGE');
    expect(lines(await players.top('stats.coins'))).toEqual(['1 account 150', '2 guest 130']);
    expect(await players.count()).toBe(2);
    expect(await players.history('account')).toHaveLength(1);
  });

  test('retry keys move over, and of one that both used, that of into stays until it expires', async () => {
    const { players, clock } = await signedIn();
    await players.update('guest', { add: { 'stats.lives': 1 }, key: 'both' });
    await players.merge(GUEST);
    const retry = (update: object) => players.update('account', update);
    expect(await retry({ add: { 'stats.coins': 30 }, reason: 'second', key: 'own', label: 'Gus' })).toHaveProperty(
      'replayed',
      true,
    );
    expect(await retry({ add: { 'stats.coins': 50 }, reason: 'first', key: 'both' })).toHaveProperty('replayed', true);

    clock.advance(6 * DAY_MS);
    await players.update('guest', { add: { 'stats.lives': 1 }, key: 'both' });
    clock.advance(2 * DAY_MS);
    await players.merge(GUEST);
    expect(await retry({ add: { 'stats.lives': 1 }, key: 'both' })).toHaveProperty('replayed', true);
  });

  test('a rename keeps every place among ties, and fires and logs nothing', async () => {
    const { book, players } = await bookAt(store, schema, march(1));
    for (const id of ['m', 'n']) await players.add(id, 'stats.coins', 80);
    await players.set('m', 'badges.rich', false);
    const history = await players.history('m');
    await players.merge({ from: 'm', into: 'z' });
    for (const path of ['stats.coins', 'stats.coins@day', 'stats.streak'])
      expect((await players.top(path)).map(({ id }) => id)).toEqual(['z', 'n']);
    expect(await players.get('z', 'badges.rich')).toBe(false);
    expect(await players.history('z')).toEqual(history);
    await expectSound(book);
  });

  test('history of one moment is all kept, and can be paged', async () => {
    const { book, players, target } = await bookAt(store, schema, march(1));
    await importTable(book, 'player', { name: 'coins.csv', content: Buffer.from('id,coins\nguest,1\naccount,2\n') });
    // Two writers of different subjects can be given the same place.
    await store.sql(target, `update ${store.name === 'SQLite' ? '' : 'statbook.'}_history set position = 0`);
    await players.merge(GUEST);
    const seen = [];
    for (let after; seen.length < 3; after = seen.at(-1)?.cursor)
      seen.push(...(await players.history('account', { after, limit: 1 })));
    expect(seen.map(({ after }) => after)).toEqual([103, 101, 102]);
  });

  test('ranks and counts that are cached follow it', async () => {
    const { players } = await signedIn();
    await players.add('rival', 'stats.coins', 60);
    const ask = () =>
      Promise.all([players.rank('rival', 'stats.coins'), players.count({ all: ['badges.rich'] }), players.count()]);
    await ask();
    expect(await ask()).toEqual([{ rank: 1, value: 160, of: 3 }, 0, 3]);
    await players.merge(GUEST);
    await players.merge({ from: 'account', into: 'renamed' });
    expect(await ask()).toEqual([{ rank: 2, value: 160, of: 2 }, 1, 2]);
  });

  test('names that this program lacks, or that have left the schema, move over', async () => {
    const full = playersWith({
      stats: { counters: { xp: {}, gems: { ranked: true, decimals: 2 }, lap: { rule: 'min' }, own: { initial: 10 } } },
      badges: { flags: ['vip', 'beta'] },
      games: { activities: ['maze', 'golf'], properties: { plays: {} } },
    });
    const lean = playersWith({
      stats: { counters: { xp: {}, own: { initial: 10 } } },
      games: { activities: ['maze'], properties: ['plays'] },
    });
    const { book, players, reopen } = await bookAt(store, full, march(1));
    for (const [id, n] of [
      ['guest', 1],
      ['account', 2],
    ] as const) {
      const submit = { 'stats.gems': n / 4, 'stats.lap': n, 'stats.own': n, 'games.golf.plays': n };
      await players.update(id, { submit, set: { 'badges.vip': true, 'badges.beta': n === 1 } });
    }
    await applySchema(book, lean);
    const old = (await reopen(statsWith({ xp: {} }))).records('player');
    expect((await old.merge(GUEST)).changes).toEqual([]);
    await expectSound(book);
    await applySchema(book, full);
    expect((await players.list({ with: ['stats', 'badges.*', 'games.*.plays'] }))[0]?.values).toEqual({
      stats: { xp: 0, gems: 0.75, lap: 1, own: 13 },
      'badges.*': 2,
      'games.*.plays': 3,
    });
    await expectSound(book);
  });

  test('a clock that is years ahead loses no period or run', async () => {
    const { book, players, clock } = await signedIn();
    clock.moveTo(march(2));
    await players.add('guest', 'stats.coins', 1);
    clock.moveTo('2036-01-01T00:00Z');
    expect((await players.merge(GUEST)).changes.map(({ path }) => path)).toEqual(['stats.coins', 'badges.rich']);
    clock.moveTo(march(2));
    expect([await players.get('account', 'stats.coins@3days'), await players.get('account', 'stats.streak')]).toEqual([
      81, 2,
    ]);
    await expectSound(book);
  });

  test('a clock that is years ahead takes no key of into for expired', async () => {
    const { players, clock } = await signedIn();
    clock.advance(1000);
    await players.update('guest', { add: { 'stats.lives': 1 }, key: 'both' });
    clock.moveTo('2036-01-01T00:00Z');
    await players.merge(GUEST);
    clock.moveTo(march(2));
    const retry = { add: { 'stats.coins': 50 }, reason: 'first', key: 'both' };
    expect(await players.update('account', retry)).toHaveProperty('replayed', true);
  });

  test('calls in flight are merged, or make the subject anew, by their order', async () => {
    const { book, players } = await bookAt(store, schema, march(1));
    const add = (id: string) => players.update(id, { add: { 'stats.coins': 1 }, reason: 'play' });
    await Promise.all([add('guest'), add('account'), players.merge(GUEST), add('guest'), add('account')]);
    expect(lines(await players.top('stats.coins'))).toEqual(['1 account 103', '2 guest 101']);
    expect(await players.history('account')).toHaveLength(4);
    await expectSound(book);
  });

  test('no add is lost while other processes merge in opposite directions', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema: statsWith({ coins: { ranked: true } }), ...patient });
    const [adders, mergers] = await Promise.all(
      range(2).map(() => Promise.all(range(2).map(() => userOf(target, patient)))),
    );
    const ids = ['a', 'b'];
    const [, merges] = await Promise.all([
      Promise.all(adders.map((user, index) => user.call('addInTurn', 150, ids[index], 'stats.coins'))),
      Promise.all(mergers.map((user, index) => user.call<number>('mergeInTurn', 100, ids[index], ids[1 - index]))),
    ]);
    expect(merges[0] + merges[1]).toBeGreaterThan(0);
    expect((await book.records('player').summary('stats.coins')) as object).toHaveProperty('sum', 300);
    await expectSound(book);
  });

  test('a record merged into a checked-out one is committed once, as it came out in memory', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(march(1)) });
    onTestFinished(() => void vi.useRealTimers());
    const book = await store.freshBook(schema);
    const players = book.records('player');
    await players.update('account', { add: { 'stats.coins': 50 }, set: { 'stats.stage': 1 } });
    vi.setSystemTime(march(2));
    const offline = new StatRecord(schema, 'player');
    offline.update({ add: { 'stats.coins': 25 }, set: { 'stats.stage': 2 } });
    const signIn = async () => {
      vi.setSystemTime(Date.now() + 1000);
      const match = await players.checkout('account');
      match.merge(offline);
      return { match, ...(await players.commit(match, { key: 'sign-in' })) };
    };

    const { match } = await signIn();
    expect(match.get()).toMatchObject({ stats: { coins: 175, stage: 2, streak: 2 }, badges: { rich: true } });
    expect(await signIn()).toHaveProperty('replayed', true);
    offline.set('stats.stage', 3);
    expect(await codeOf(signIn())).toBe('KEY_REUSED');
    expect(await players.get('account')).toEqual(match.get());
    await expectSound(book);
  });

  test('such a commit drops the expired run that a live one has come to stand beside', async () => {
    const { book, players, clock } = await bookAt(store, schema, march(1));
    for (const day of range(8).map((index) => index + 1)) {
      clock.moveTo(march(day));
      await players.add(day <= 4 ? 'account' : 'guest', 'stats.coins', 1);
    }
    const record = await players.checkout('account');
    record.merge(await players.checkout('guest'));
    await players.commit(record);
    expect(await players.get('account', 'stats.streak')).toBe(4);
    await expectSound(book);
  });

  test('a period that has left the schema is no change', async () => {
    const { book, players, target } = await bookAt(store, statsWith({ xp: { periods: ['week'] } }), march(1));
    for (const id of ['guest', 'account']) await players.add(id, 'stats.xp', 1);
    await applySchema(book, statsWith({ xp: {} }));
    const reopened = await openForTest(target);
    expect((await reopened.records('player').merge(GUEST)).changes).toEqual([
      { path: 'stats.xp', before: 1, after: 2 },
    ]);
  });

  test('such a record can be committed, and retried, after its names have changed', async () => {
    const first = statsWith({ gold: {} });
    const { players, reopen } = await bookAt(store, first, march(1));
    const [match, offline] = [await players.checkout('account'), new StatRecord(first, 'player')];
    offline.add('stats.gold', 3);
    match.merge(offline);
    const renamed = (await reopen(statsWith({ coins: { was: ['gold'], decimals: 2 } }))).records('player');
    const options = { key: 'sign-in' };
    expect((await players.commit(match, options)).changes).toEqual([{ path: 'stats.gold', before: 0, after: 3 }]);
    const again = await renamed.checkout('account');
    again.merge(offline);
    expect(await renamed.commit(again, options)).toHaveProperty('replayed', true);
  });

  test('of an open name and its former one in such a record, the later last value stands', async () => {
    const guilds = (activities) => playersWith({ guilds: { activities, properties: { role: { rule: 'last' } } } });
    const { players, reopen } = await bookAt(store, guilds('open'), march(1));
    await reopen(guilds({ west: { was: ['north'] } }));
    const offline = new StatRecord(guilds('open'), 'player');
    offline.set('guilds.west.role', 1);
    offline.set('guilds.north.role', 2);
    const match = await players.checkout('account');
    match.merge(offline);
    await players.commit(match);
    expect(await players.get('account', 'guilds.west.role')).toBe(2);
  });
});
