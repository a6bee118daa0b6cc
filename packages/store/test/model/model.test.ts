// README.md says how this works, and how to run more seeds or one.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { isOneSeed, seedsToTry } from '../../../core/test/draw/seeds.js';
import { describeEachStore, sqlite } from '../backends.js';
import { Child } from '../processes/child.js';
import { drawScript, USUAL_SEEDS } from './draw/script.js';
import { play } from './play.js';
import { reportOf } from './report.js';

let child;
beforeAll(async () => void (child = await Child.start(new URL('./real/other-process.ts', import.meta.url))));
afterAll(() => child.kill());

describeEachStore('a random script', (store) => {
  test.each(seedsToTry(USUAL_SEEDS[store.name]))('gets the answers of the naive book (seed %i)', async (seed) => {
    const rounds = drawScript(seed, { canBackUp: store.name === sqlite.name });
    const playHere = (script) => play(script, store, child);
    const mismatch = await playHere(rounds);
    if (mismatch) expect.fail(await reportOf(seed, rounds, mismatch, playHere, isOneSeed ? 90_000 : 5000));
  });
});
