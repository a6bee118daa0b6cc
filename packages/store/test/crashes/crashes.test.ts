// The quick form. `npm run soak` makes a thousand kills.
import { expect, onTestFinished, test } from 'vitest';
import { describeEachStore, freshFolder, sqlite } from '../backends.js';
import { Random } from '../random.js';
import { Crashes } from './crashes.js';

describeEachStore('SIGKILL at a random moment', (store) => {
  test('loses no acknowledged write, and leaves nothing half applied', { timeout: 300_000 }, async () => {
    const site = { target: await store.freshTarget(), spareTarget: await store.freshTarget(), folder: freshFolder() };
    const crashes = await Crashes.prepare(site, new Random(1));
    onTestFinished(() => crashes.end());
    await crashes.round(['updater', 'trader', 'importer']);
    await crashes.round(['trader', 'rival', 'migrator']);
    await crashes.round(['saver', ...(store.name === sqlite.name ? ['backer'] : []), 'loader']);
    expect(Math.min(...crashes.steps.values())).toBeGreaterThan(0);
  });
});
