// The quick form. `npm run soak` makes a thousand kills.
import { expect, onTestFinished, test } from 'vitest';
import { describeEachStore, freshFolder, openForTest, sqlite } from '../backends.js';
import { range, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';
import { Random } from '../random.js';
import { Crashes } from './crashes.js';

describeEachStore('SIGKILL', (store) => {
  test(
    'at a random moment loses no acknowledged write, and leaves nothing half applied',
    { timeout: 300_000 },
    async () => {
      const site = { target: await store.freshTarget(), spareTarget: await store.freshTarget(), folder: freshFolder() };
      const crashes = await Crashes.prepare(site, new Random(1));
      onTestFinished(() => crashes.end());
      await crashes.round(['updater', 'trader', 'importer']);
      await crashes.round(['trader', 'rival', 'migrator']);
      await crashes.round(['compactor', 'trader', ...(store.name === sqlite.name ? ['filler'] : [])]);
      await crashes.round(['saver', ...(store.name === sqlite.name ? ['backer'] : []), 'loader']);
      expect(Math.min(...crashes.steps.values())).toBeGreaterThan(0);
    },
  );

  // Too short a moment for a few random kills to find.
  test('between two batches of bulk work undoes the first', async () => {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema: statsWith({ xp: {} }) });
    await book.apply(range(1200).map((index) => ({ type: 'player', id: `p${index}`, set: { 'stats.xp': 1 } })));
    const user = await userOf(target);
    await expect(user.call('dieWhileUpdatingAll', { add: { 'stats.xp': 1 } })).rejects.toThrow('SIGKILL');
    expect(await book.records('player').summary('stats.xp')).toMatchObject({ min: 1, max: 1 });
  });
});
