import { expect, test } from 'vitest';
import { partsOf } from '../../../src/book/book.js';
import { openForTest } from '../../backends.js';
import { codeOf, range, statsWith } from '../../helpers.js';
import { freshDatabase } from './databases.js';

test('every figure is a number, and 10 outranks 9', async () => {
  const players = (await openForTest(await freshDatabase(), { schema: statsWith({ xp: { history: true } }) })).records(
    'player',
  );
  await players.set('a', 'stats.xp', 100);
  expect(await codeOf(players.add('a', 'stats.xp', '5' as never))).toBe('BAD_VALUE');
  expect(await players.add('a', 'stats.xp', 5)).toBe(105);
  await Promise.all([players.set('nine', 'stats.xp', 9), players.set('ten', 'stats.xp', 10)]);
  expect((await players.top('stats.xp')).map(({ rank, value }) => [rank, value])).toEqual([
    [1, 105],
    [2, 10],
    [3, 9],
  ]);
  expect(await players.rank('ten', 'stats.xp')).toEqual({ rank: 2, value: 10, of: 3 });
  expect(await players.summary('stats.xp')).toMatchObject({ count: 3, sum: 124, min: 9, max: 105, median: 10 });
  expect(await players.history('a', { limit: 1 })).toMatchObject([{ before: 100, after: 105 }]);
  expect(await players.count()).toBe(3);
});

test('70,000 subjects go into one apply and one "among", and boards are read from their index', async () => {
  const book = await openForTest(await freshDatabase(), { schema: statsWith({ xp: { ranked: true } }) });
  const players = book.records('player');
  const ids = range(70_000).map((index) => `p${index}`);
  // Plans are first made while the tables are tiny.
  await players.add('p0', 'stats.xp', 0);
  await players.around('p0', 'stats.xp');
  await book.apply(ids.map((id, index) => ({ type: 'player', id, add: { 'stats.xp': index } })));
  expect(await players.top('stats.xp', { among: ids, limit: 1 })).toMatchObject([{ id: 'p69999', value: 69_999 }]);

  const { database } = partsOf(book);
  const read = database.read.bind(database);
  const rowsRead: number[] = [];
  const sql = `select sum(pg_stat_get_xact_tuples_returned(oid)) as rows from pg_class
    where relnamespace = 'statbook'::regnamespace and relname !~ '^_feed'`;
  database.read = (work) =>
    read(async (session) => {
      const count = async () => (await session.run<{ rows: number }>(() => ({ sql, parameters: [] })))[0].rows;
      const [before, outcome] = [await count(), await work(session)];
      rowsRead.push((await count()) - before);
      return outcome;
    });
  database.queryOnce = (query) => database.read((session) => session.run(query));
  const [{ cursor }] = await players.top('stats.xp');
  await players.top('stats.xp', { after: cursor });
  await players.around('p35000', 'stats.xp');
  expect(await players.rank('p35000', 'stats.xp')).toEqual({ rank: 35_000, value: 35_000, of: 70_000 });
  expect(rowsRead).toHaveLength(4);
  expect(Math.min(...rowsRead)).toBeGreaterThan(0);
  expect(Math.max(...rowsRead)).toBeLessThan(100);
});

test('a long apply with keys is replayed whole, though each update depends on the one before', async () => {
  const book = await openForTest(await freshDatabase(), { schema: statsWith({ coins: { min: 0 } }) });
  const coins = (amount: number) =>
    range(300).map((index) => ({ type: 'player', id: `p${index}`, add: { 'stats.coins': amount } }));
  await book.apply(coins(1));
  const spending = coins(-1).map((update) => ({ ...update, key: 'fee' }));
  expect((await book.apply(spending)).filter(({ changes }) => changes[0]?.after === 0)).toHaveLength(300);
  expect((await book.apply(spending)).filter(({ replayed }) => replayed)).toHaveLength(300);
});
