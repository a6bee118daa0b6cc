import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load, save } from '../../src/files/index.js';
import { describeEachStore, freshFolder } from '../backends.js';
import { codeOf, expectSound, playersWith, range, refusalOf, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';
import { bookAt, march } from './setup.js';

const schema = statsWith({ xp: { cooldown: '60s', history: true } });

describeEachStore('cooldowns', (store) => {
  test('one holds for each activity, says when to retry, and is not prolonged', async () => {
    const guilds = playersWith({ guilds: { activities: 'open', properties: { xp: { cooldown: '60s' } } } });
    const { book, players, clock } = await bookAt(store, guilds, '2026-03-10T12:00Z');
    for (const guild of ['a', 'b']) await players.add('p', `guilds.${guild}.xp`, 15);
    clock.advance(59_999);
    expect(await refusalOf(players.add('p', 'guilds.a.xp', 15))).toMatchObject({
      code: 'RULE_BROKEN',
      retryAt: '2026-03-10T12:01:00.000Z',
    });
    clock.advance(1);
    expect(await players.add('p', 'guilds.a.xp', 15)).toBe(30);
    await expectSound(book);
  });

  test('of several processes at once, one gets through', async () => {
    const { players, target } = await bookAt(store, statsWith({ xp: { cooldown: '1d' } }), march(1));
    const users = await Promise.all(range(3).map(() => userOf(target)));
    await Promise.allSettled(
      users.flatMap((user) => range(5).map(() => user.call('players', 'add', 'p', 'stats.xp', 1))),
    );
    expect(await players.get('p', 'stats.xp')).toBe(1);
  });

  test('its start is no value: not in changes, history, views or counts', async () => {
    const { book, players, target } = await bookAt(store, schema, march(1));
    const { changes } = await players.update('p', { add: { 'stats.xp': 1 }, reason: 'chat' });
    const view = store.name === 'SQLite' ? 'statbook_values' : 'statbook.statbook_values';
    for (const listed of [changes, await players.history('p'), await store.sql(target, `select path from ${view}`)])
      expect(listed).toMatchObject([{ path: 'stats.xp' }]);
    expect(await book.check()).toMatchObject({ ok: true, values: 1 });
  });

  test('it survives a save and a rename, and ends with its option', async () => {
    const { book, players } = await bookAt(store, schema, march(1));
    await players.add('p', 'stats.xp', 1);
    const file = join(freshFolder(), 'book.json');
    await save(book, file);
    const copy = await bookAt(store, schema, march(1));
    expect(await load(copy.book, file)).toEqual({ subjects: 1, values: 1 });
    const renamed = await copy.reopen(statsWith({ points: { cooldown: '60s', was: ['xp'] } }));
    expect(await codeOf(renamed.records('player').add('p', 'stats.points', 1))).toBe('RULE_BROKEN');
    const freed = await copy.reopen(statsWith({ points: {} }));
    expect(await freed.records('player').add('p', 'stats.points', 1)).toBe(2);
    await expectSound(freed);
  });

  test('the steps of a commit are judged at their own times, or else wait for retryAt', async () => {
    const { players, clock } = await bookAt(store, schema, march(1));
    const first = await players.checkout('p');
    first.add('stats.xp', 1);
    clock.advance(60_000);
    first.add('stats.xp', 1);
    await players.commit(first);
    expect(await codeOf(players.add('p', 'stats.xp', 1))).toBe('RULE_BROKEN');
    clock.advance(60_000);
    const second = await players.checkout('p');
    second.add('stats.xp', 1);
    await players.add('p', 'stats.xp', 1);
    clock.advance(1000);
    clock.moveTo((await refusalOf(players.commit(second))).retryAt ?? '');
    await players.commit(second);
    expect([await players.get('p', 'stats.xp'), await codeOf(players.add('p', 'stats.xp', 1))]).toEqual([
      4,
      'RULE_BROKEN',
    ]);
  });
});
