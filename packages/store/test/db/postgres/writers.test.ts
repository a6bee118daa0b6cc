import { expect, test } from 'vitest';
import { applySchema } from '@statbook/store/internal';
import { openForTest } from '../../backends.js';
import { clockAt, codeOf, eventually, expectSound, range, statsWith } from '../../helpers.js';
import { startUser } from '../../processes/start-user.js';
import { afterSweep, countWaiting, freshDatabase, leaveOpen, lockSubject, runSql } from './databases.js';

const schema = statsWith({ xp: { ranked: true, history: true }, coins: { min: 0 } });
const PATIENT = { schema, busyTimeoutMs: 60_000 };
const add = (id: string, amount = 1) => ({ type: 'player', id, add: { 'stats.xp': amount } });

async function bookOf(ids: string[], options = {}) {
  const url = await freshDatabase();
  const book = await openForTest(url, { ...PATIENT, ...options });
  await book.apply(ids.map((id) => add(id, 0)));
  return { url, book, players: book.records('player') };
}

test('8 processes make one book at once, and end with exact totals on shared and separate subjects', async () => {
  const url = await freshDatabase();
  const users = await Promise.all(range(8).map(() => startUser()));
  await Promise.all(users.map((user) => user.call('open', url, PATIENT)));

  const answers = await Promise.all(
    users.map(async (user, index) => {
      const [inTurn, atOnce] = await Promise.all([
        user.call<number[]>('addInTurn', 25, 'shared', 'stats.xp'),
        user.call<number[]>('addAtOnce', 100, 'shared', 'stats.xp'),
        user.call('addInTurn', 25, `own${index}`, 'stats.xp'),
      ]);
      return [...inTurn, ...atOnce];
    }),
  );
  expect(answers.flat().sort((a, b) => a - b)).toEqual(range(1000).map((index) => index + 1));

  // Opposite orders, with a subject named twice.
  const trade = [add('a'), add('b', 2), add('c', 3), add('a')];
  await Promise.all(users.map((user, index) => user.call('applyInTurn', 10, index % 2 ? trade : trade.toReversed())));

  const book = await openForTest(url);
  const players = book.records('player');
  const totals = Object.fromEntries((await players.top('stats.xp', { limit: 20 })).map(({ id, value }) => [id, value]));
  const own = Object.fromEntries(range(8).map((index) => [`own${index}`, 25]));
  expect(totals).toEqual({ shared: 1000, a: 160, b: 160, c: 240, ...own });
  const history = await players.history('shared', { limit: 2000 });
  expect(history.map(({ after }) => after)).toEqual(range(1000).map((index) => 1000 - index));
  await expectSound(book);
});

test('a subject that is held delays only the calls that depend on it, which keep their order', async () => {
  const { url, book, players } = await bookOf(['held', 'free', 'partner']);
  const release = await lockSubject(url, 'held');

  const [first, free, trade, partner, fresh] = [
    players.add('held', 'stats.xp', 1),
    players.add('free', 'stats.xp', 1),
    book.apply([add('held', 10), add('partner', 10)]),
    players.add('partner', 'stats.xp', 1),
    players.add('fresh', 'stats.xp', 1),
  ];
  expect([await free, await fresh]).toEqual([1, 1]);
  const later = players.add('held', 'stats.xp', 100);
  expect(await players.add('free', 'stats.xp', 1)).toBe(2);
  expect(await players.get('partner', 'stats.xp')).toBe(0);

  const everyone = players.updateAll({ add: { 'stats.xp': 1000 } });
  const closing = book.close();
  await release();
  await Promise.all([trade, everyone, closing]);
  expect([await first, await partner, await later]).toEqual([1, 11, 111]);
  expect(await runSql(url, "select value from statbook_values where id = 'held'")).toEqual([{ value: 1111 }]);
});

test('a subject that is held for too long is BUSY, alone, and works again once it is free', async () => {
  const { url, players } = await bookOf(['held', 'free'], { busyTimeoutMs: 50 });
  const release = await lockSubject(url, 'held');
  const calls = [codeOf(players.add('held', 'stats.xp', 1)), players.add('free', 'stats.xp', 1)];
  expect(await Promise.all(calls)).toEqual(['BUSY', 1]);
  await release();
  expect(await players.add('held', 'stats.xp', 1)).toBe(1);
});

test('a subject that another is still making is waited for, and a refusal makes none', async () => {
  const { url, players } = await bookOf(['old']);
  const end = await leaveOpen(url, "insert into _subjects select type, 'new' from _subjects");
  const adding = players.add('new', 'stats.xp', 1);
  await eventually(async () => expect(await countWaiting(url)).toBe(1));
  expect(await codeOf(players.add('poor', 'stats.coins', -1))).toBe('OUT_OF_RANGE');
  await end('rollback');
  expect(await adding).toBe(1);
  expect(await players.find()).toEqual(['new', 'old']);
});

test.each(['40P01', '40001'])('a transaction that fails with %s is made again, once', async (code) => {
  const { url, players } = await bookOf(['a']);
  // A sequence is not rolled back, so the third try passes. The trigger fires at the commit.
  await runSql(
    url,
    `create sequence public.tries;
     create function public.clash() returns trigger language plpgsql as $$ begin
       if nextval('public.tries') < 3 then raise sqlstate '${code}'; end if; return null; end $$;
     create constraint trigger clash after update on _cells initially deferred for each row execute function clash()`,
  );
  expect(await players.add('a', 'stats.xp', 1)).toBe(1);
  expect(await runSql(url, 'select last_value from tries')).toEqual([{ last_value: 3 }]);
  expect(await players.get('a', 'stats.xp')).toBe(1);
});

test('a statement that fails just before the commit fails the write', async () => {
  const { url, players } = await bookOf(['a']);
  await runSql(url, 'alter table _cells add check (value < 5)');
  expect(await codeOf(players.add('a', 'stats.xp', 5))).toBe('STORAGE');
  expect(await players.add('a', 'stats.xp', 1)).toBe(1);
});

test('a write that waited behind a schema change follows the new rules', async () => {
  const { url, players } = await bookOf(['a']);
  const release = await leaveOpen(url, 'lock table _fields in exclusive mode');
  const changing = applySchema(await openForTest(url, PATIENT), statsWith({ xp: { max: 5 }, coins: { min: 0 } }));
  await eventually(async () => expect(await countWaiting(url)).toBe(1));
  const adding = codeOf(players.add('a', 'stats.xp', 6));
  await eventually(async () => expect(await countWaiting(url)).toBe(2));
  expect(await players.get('a', 'stats.xp')).toBe(0);
  await release();
  await changing;
  expect(await adding).toBe('OUT_OF_RANGE');
});

test('no write waits for the sweep of another host', async () => {
  const clock = clockAt('2026-01-01T00:00Z');
  const { url, book, players } = await bookOf(['a'], clock.options);
  await afterSweep(book);
  await leaveOpen(url, 'update _book set sweep_place = null; update _trimmed set times = times');
  clock.advance(120_000);
  for (const total of [1, 2, 3]) expect(await players.add('a', 'stats.xp', 1)).toBe(total);
});

test('a host whose clock is behind still comes after the writes before it', async () => {
  const { url, players } = await bookOf([]);
  const behind = (await openForTest(url, { now: () => 0 })).records('player');
  await players.add('z', 'stats.xp', 1);
  await behind.add('z', 'stats.xp', 1);
  await behind.add('a', 'stats.xp', 2);
  expect((await players.top('stats.xp')).map(({ id }) => id)).toEqual(['z', 'a']);
  expect((await players.history('z')).map(({ after }) => after)).toEqual([2, 1]);
});
