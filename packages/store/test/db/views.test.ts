import { expect, test } from 'vitest';
import { applySchema } from '@statbook/store/internal';
import { describeEachStore, openForTest } from '../backends.js';
import { clockAt, playersWith } from '../helpers.js';

describeEachStore('SQL views', (store) => {
  test('show subjects, values and history by name, and follow the schema', async () => {
    const target = await store.freshTarget();
    const games = { activities: 'open', properties: { plays: {} } } as const;
    const schema = playersWith({
      stats: { counters: { cash: { decimals: 2, periods: ['month'], history: true }, old: {} } },
      badges: { flags: ['vip', 'gone'] },
      games,
    });
    const book = await openForTest(target, { schema, ...clockAt('2026-03-01T12:00Z').options });
    await book.records('player').update('007', {
      label: 'Ace',
      set: { 'badges.vip': true, 'badges.gone': true },
      add: { 'stats.cash': 1.25, 'stats.old': 1, 'games.maze.plays': 3 },
    });
    const stats = { counters: { money: { was: ['cash'], decimals: 3, periods: ['month'] } } } as const;
    await applySchema(book, playersWith({ stats, badges: { flags: ['vip'] }, games }));

    expect(await store.sql(target, 'select * from statbook_subjects')).toEqual([
      { type: 'player', id: '007', label: 'Ace' },
    ]);
    const values = await store.sql(target, "select * from statbook_values where type = 'player' and id = '007'");
    expect(values.map(({ path, period, value }) => `${path} ${period} ${value}`).sort()).toEqual([
      'badges.* null 1',
      'badges.vip null 1',
      'games.*.plays null 3',
      'games.maze.plays null 3',
      'stats.money 2026-03 1.25',
      'stats.money null 1.25',
    ]);
    expect(new Date(values[0].reached as string)).toEqual(new Date('2026-03-01T12:00Z'));
    const [{ at, ...entry }, ...others] = await store.sql(target, 'select * from statbook_history');
    expect([new Date(at as string), others]).toEqual([new Date('2026-03-01T12:00Z'), []]);
    const change = { path: 'stats.money', period: null, before: 0, after: 1.25 };
    expect(entry).toEqual({ type: 'player', id: '007', ...change, source: 'library', reason: null });
  });
});
