import { expect, test } from 'vitest';
import { report, trend } from '@statbook/store/internal';
import { describeEachStore } from '../backends.js';
import { statsWith } from '../helpers.js';

const periods = ['day'] as const;
const schema = statsWith({
  lap: { rule: 'min', periods },
  best: { rule: 'max', initial: 3, periods },
  level: { rule: 'last', periods },
  wins: { periods },
  played: { periods },
  rate: { ratio: ['wins', 'played'] },
});

describeEachStore('a trend', (store) => {
  test('has a gap where a series has only a stand-in, and keeps a true 0', async () => {
    const book = await store.freshBook(schema);
    const players = book.records('player');
    const zeros = { 'stats.lap': 0, 'stats.best': 0, 'stats.level': 0, 'stats.played': 2 };
    await players.update('a', { submit: zeros, at: '2020-03-01' });
    await players.update('a', { submit: { 'stats.wins': 1 }, at: '2020-03-03' });

    for (const id of ['a', undefined]) {
      const span = { every: 'day', from: '2020-03-01', to: '2020-03-03', id } as const;
      const drawn = async (name: string) =>
        (await report(book, 'player', trend, `stats.${name}`, span)).map(({ value }) => value);
      for (const name of ['lap', 'best', 'level', 'rate']) expect(await drawn(name), name).toEqual([0, null, null]);
      expect(await drawn('wins')).toEqual([0, 0, 1]);
      expect((await players.series('stats.lap', span))[1]).toEqual({ period: '2020-03-02', value: 0 });
    }
  });
});
