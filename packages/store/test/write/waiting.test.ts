import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { StatbookError } from '@statbook/core';
import { WriteQueue } from '../../src/write/queue/write-queue.js';
import { describeEachStore, openForTest, sqlite } from '../backends.js';
import { codeOf, eventually, range, statsWith } from '../helpers.js';
import { userOf } from '../processes/start-user.js';

const schema = statsWith({ xp: {} });
const PAST_DEFAULT_TIMEOUT_MS = 6500;

test('each call that waits for a lock has the whole timeout, counted from when it began to wait', async () => {
  const tries: { names: string[]; waitedMs: number; refuse: () => void }[] = [];
  const commit = (jobs, waitedMs) =>
    new Promise<void>((_resolve, reject) => {
      tries.push({
        names: jobs.map(({ name }) => name),
        waitedMs,
        refuse: () => reject(new StatbookError('BUSY', '')),
      });
    });
  const queue = new WriteQueue(commit, 60_000);
  const refused: string[] = [];
  const call = (name: string) =>
    queue.push({ name, weight: 1, calledAtMs: performance.now(), reject: () => refused.push(name) });
  const tried = (count: number) => vi.waitFor(() => expect(tries).toHaveLength(count));

  call('first');
  await tried(1);
  call('second');
  await sleep(100);
  call('third');
  tries[0].refuse();
  await tried(2);
  expect([refused, tries[1].names, tries[1].waitedMs > 90]).toEqual([['first'], ['second', 'third'], true]);
  tries[1].refuse();
  await tried(3);
  expect([refused, tries[2].names]).toEqual([['first', 'second'], ['third']]);
});

describeEachStore('with no "busyTimeoutMs"', (store) => {
  async function heldBook() {
    const target = await store.freshTarget();
    const book = await openForTest(target, { schema });
    const holder = await userOf(target);
    await holder.call('holdLock');
    return { target, holder, players: book.records('player') };
  }

  test('a write waits for as long as bulk work is alive, where one with a timeout does not', async () => {
    const { target, holder, players } = await heldBook();
    const impatient = (await openForTest(target, { busyTimeoutMs: 1000 })).records('player');
    const adding = Promise.all([players.add('p1', 'stats.xp', 1), players.updateAll({ add: { 'stats.xp': 1 } })]);
    const working = holder.call('workInBulk', PAST_DEFAULT_TIMEOUT_MS);
    expect(await codeOf(impatient.add('p1', 'stats.xp', 100))).toBe('BUSY');
    await working;
    await holder.call('releaseLock');
    expect(await adding).toEqual([1, { changed: 1 }]);
  });

  test('a write is BUSY behind bulk work that has been frozen', async () => {
    const { holder, players } = await heldBook();
    await holder.whileStopped(async () => expect(await codeOf(players.add('p1', 'stats.xp', 1))).toBe('BUSY'));
  });
});

test('eight processes that would each keep the lock take turns, and a ninth gets its writes in', async () => {
  const target = await sqlite.freshTarget();
  const players = (await openForTest(target, { schema })).records('player');
  const hogs = await Promise.all(range(8).map(() => userOf(target)));
  const adding = Promise.all(hogs.map((hog, index) => hog.call('keepAdding', `hog${index}`)));
  await eventually(async () => expect(await players.count({ atLeast: { 'stats.xp': 6000 } })).toBe(8));
  for (const count of range(10)) expect(await players.add('light', 'stats.xp', 1)).toBe(count + 1);
  await Promise.all(hogs.map((hog) => hog.call('stop')));
  await adding;
});
