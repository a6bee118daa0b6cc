import { expect, test } from 'vitest';
import { describeEachStore, openForTest } from '../backends.js';
import { expectSound, playersWith, range, refusalOf } from '../helpers.js';
import { startUser, userOf } from '../processes/start-user.js';

const schema = playersWith({
  stats: { counters: { xp: { ranked: true }, coins: { min: 0 } } },
  badges: { flags: ['banned'] },
});
// Long enough for a machine that is busy with other tests.
const patient = { busyTimeoutMs: 60_000 };
const oneTo = (last: number) => range(last).map((index) => index + 1);

describeEachStore('many processes', (store) => {
  async function fresh(processes: number, options = {}) {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema, ...patient, ...options });
    const users = await Promise.all(range(processes).map(() => userOf(target, patient)));
    return { target, book, players: book.records('player'), users };
  }

  test('1,000 adds that nobody waits for give 1 to 1,000', async () => {
    const { players } = await fresh(0);
    expect(await Promise.all(range(1000).map(() => players.add('p1', 'stats.xp', 1)))).toEqual(oneTo(1000));
  });

  test('4 processes that add 250 times each get 1 to 1,000 between them', async () => {
    const { players, users } = await fresh(4);
    const answers = await Promise.all(
      users.map((user, index) => user.call<number[]>(index === 0 ? 'addAtOnce' : 'addInTurn', 250, 'p1', 'stats.xp')),
    );
    expect(answers.flat().sort((a, b) => a - b)).toEqual(oneTo(1000));
    expect(await players.get('p1', 'stats.xp')).toBe(1000);
  });

  test('a read sees every write that another process has finished', async () => {
    const { players, users } = await fresh(1);
    await players.add('rival', 'stats.xp', 0);
    for (const round of oneTo(20)) {
      const [isBanned, xp] = [round % 2 === 1, round % 2 === 1 ? round : -round];
      await users[0].call('players', 'update', 'p1', { set: { 'badges.banned': isBanned, 'stats.xp': xp } });
      expect(await players.get('p1', 'badges.banned')).toBe(isBanned);
      expect(await players.rank('p1', 'stats.xp')).toEqual({ rank: xp > 0 ? 1 : 2, value: xp, of: 2 });
      expect(await players.count({ all: ['badges.banned'] })).toBe(Number(isBanned));
    }
  });

  test('a write waits for a lock while timers fire and reads go on', async () => {
    const { target, players, users } = await fresh(1);
    const hasty = (await openForTest(target, { busyTimeoutMs: 50 })).records('player');
    await users[0].call('holdLock');
    let isWritten = false;
    const write = players.add('p1', 'stats.xp', 1).finally(() => (isWritten = true));
    // A later write has met the lock and run out of time, so the first is waiting, and has not held up the event loop.
    expect((await refusalOf(hasty.add('p1', 'stats.xp', 1))).code).toBe('BUSY');
    expect([await players.get('p1', 'stats.xp'), await players.count(), isWritten]).toEqual([0, 0, false]);
    await users[0].call('releaseLock');
    expect(await write).toBe(1);
  });

  test('past the timeout a write is BUSY, nothing is applied, and the next call works', async () => {
    const { target, players, users } = await fresh(1);
    const hasty = (await openForTest(target, { busyTimeoutMs: 300 })).records('player');
    await users[0].call('holdLock');
    const refusals = await Promise.all(
      [hasty.add('p1', 'stats.xp', 1), hasty.updateAll({ reset: ['stats'] })].map(refusalOf),
    );
    expect(refusals).toMatchObject([0, 1].map(() => ({ code: 'BUSY', limit: 300 })));
    await users[0].call('releaseLock');
    expect(await players.get('p1', 'stats.xp')).toBe(0);
    expect(await hasty.add('p1', 'stats.xp', 1)).toBe(1);
  });

  test('a lock dies with its process', async () => {
    const { players, users } = await fresh(1);
    await users[0].call('holdLock');
    const write = players.add('p1', 'stats.xp', 1);
    await users[0].kill();
    expect(await write).toBe(1);
  });

  test('of two processes that each spend 7 of 10, one is refused', async () => {
    const { players, users } = await fresh(2);
    for (const id of range(10).map(String)) {
      await players.set(id, 'stats.coins', 10);
      const spends = users.map((user) => user.call('players', 'add', id, 'stats.coins', -7).catch(({ code }) => code));
      expect((await Promise.all(spends)).sort()).toEqual([3, 'OUT_OF_RANGE']);
      expect(await players.get(id, 'stats.coins')).toBe(3);
    }
  });

  test('8 processes make the same book at once', async () => {
    const users = await Promise.all(range(8).map(() => startUser()));
    for (let round = 0; round < 2; round++) {
      const target = await store.freshTarget();
      await Promise.all(
        users.map(async (user) => {
          await user.call('open', target, { schema, ...patient });
          await user.call('players', 'add', 'p1', 'stats.xp', 1);
          await user.call('book', 'close');
        }),
      );
      expect(await (await openForTest(target)).records('player').get('p1', 'stats.xp')).toBe(8);
    }
  });

  test('applies that name the same subjects in opposite orders never deadlock', async () => {
    const { book, players, users } = await fresh(2);
    const touching = (...ids: string[]) => ids.map((id) => ({ type: 'player', id, add: { 'stats.xp': 1 } }));
    await Promise.all([
      users[0].call('applyInTurn', 100, touching('a', 'b', 'c')),
      users[1].call('applyInTurn', 100, touching('c', 'b', 'a', 'c')),
    ]);
    expect(await Promise.all(['a', 'b', 'c'].map((id) => players.get(id, 'stats.xp')))).toEqual([200, 200, 300]);
    await expectSound(book);
  });

  test('a write that has resolved survives an exit or a kill straight after it', async () => {
    const { players, users } = await fresh(2);
    await expect(users[0].call('addAndExit', 'p1', 'stats.xp')).rejects.toThrow('ended with 0');
    await users[1].call('players', 'add', 'p1', 'stats.xp', 1);
    await users[1].kill();
    expect(await players.get('p1', 'stats.xp')).toBe(2);
  });
});
