import { expect, onTestFinished, test } from 'vitest';
import { sqlite } from '../backends.js';
import { refusalOf } from '../helpers.js';
import { Child } from '../processes/child.js';

const MB = 1024 * 1024;
const LIMITS = {
  id: 512,
  key: 512,
  name: 256,
  label: MB,
  reason: MB,
  top: 10_000,
  around: 10_000,
  find: 10_000,
  with: 100,
  history: 10_000,
  series: 10_000,
  update: 100_000,
  apply: 100_000,
  filter: 100_000,
  fields: 100_000,
};

async function startHungry(heapMb: number) {
  const child = await Child.start(new URL('./hungry.ts', import.meta.url), {
    nodeFlags: [`--max-old-space-size=${heapMb}`],
  });
  onTestFinished(async () => void (await child.kill()));
  await child.call('open', await sqlite.freshTarget());
  return child;
}

test('a call past a limit is refused, with the limit, in 128 MB of heap', async () => {
  const child = await startHungry(128);
  for (const [what, limit] of Object.entries(LIMITS)) {
    for (const size of [limit + 1, limit * (what === 'update' ? 2 : 20)])
      expect(await refusalOf(child.call('try', what, size)), what).toMatchObject({
        code: 'LIMIT',
        message: expect.stringContaining(String(limit)),
      });
  }
});

test('a filter that is too long for one query is refused before it is built', async () => {
  const child = await startHungry(64);
  expect(await refusalOf(child.call('try', 'filter', 40_000))).toMatchObject({ code: 'LIMIT' });
});

test('a call at a limit works in 512 MB of heap', async () => {
  const child = await startHungry(512);
  // A filter is bounded sooner by what one query of the database can hold.
  for (const [what, limit] of Object.entries(LIMITS).filter(([name]) => name !== 'filter'))
    await expect(child.call('try', what, limit), what).resolves.toBeUndefined();
  expect(await refusalOf(child.call('try', 'filter', 20_000))).toMatchObject({ code: 'LIMIT' });
});

test('a million calls that nobody waits for are answered exactly, in bounded batches', async () => {
  const { sum, mostInTurn } = await (
    await startHungry(2048)
  ).call<{ sum: number; mostInTurn: number }>('flood', 1_000_000);
  expect(sum).toBe((1_000_000 * 1_000_001) / 2);
  expect(mostInTurn).toBeLessThanOrEqual(20_000);
});
