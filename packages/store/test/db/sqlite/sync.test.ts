import { open as openFile } from 'node:fs/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openForTest } from '../../backends.js';
import { eventually, range, refusalOf } from '../../helpers.js';
import { beside, closedBook } from './books.js';

async function spiedBook(options?) {
  const path = await closedBook();
  const probe = await openFile(beside(path, 'probe'), 'w');
  await probe.close();
  const sync = vi.spyOn(Object.getPrototypeOf(probe), 'datasync');
  onTestFinished(() => sync.mockRestore());
  return { sync, players: (await openForTest(path, options)).records('player') };
}

test('a quiet book syncs its last write by itself, and a failed sync is reported once', async () => {
  const { sync, players } = await spiedBook();
  sync.mockRejectedValueOnce(new Error('EIO'));
  await players.add('p0', 'stats.xp', 1);
  await eventually(() => expect(sync).toHaveBeenCalled());
  await eventually(async () =>
    expect((await refusalOf(players.reset('p0', 'stats.coins'))).message).toMatch(/may not have reached the disk/),
  );
  expect(await players.add('p0', 'stats.xp', 1)).toBe(7);
});

test('under "full", calls wait for their sync and share it, while reads and timers go on', async () => {
  const { sync, players } = await spiedBook({ sync: 'full' });
  let finish;
  sync.mockImplementationOnce(() => new Promise((resolve) => (finish = resolve)));
  let answered = 0;
  const adds = Promise.all(range(100).map(() => players.add('p0', 'stats.xp', 1).then(() => answered++)));
  await eventually(() => expect(sync).toHaveBeenCalled());
  expect(await players.get('p0', 'stats.xp')).toBe(105);
  expect([answered, sync.mock.calls.length]).toEqual([0, 1]);
  finish();
  await adds;
});

test('under "full", a write whose sync fails has an unknown outcome, and its retry waits for a sync too', async () => {
  const { sync, players } = await spiedBook({ sync: 'full' });
  const send = () => players.update('p0', { add: { 'stats.xp': 1 }, key: 'once' });
  for (let tries = 0; tries < 2; tries++) {
    sync.mockRejectedValueOnce(new Error('EIO'));
    expect(await refusalOf(send())).toMatchObject({ code: 'UNKNOWN_OUTCOME', message: expect.stringMatching(/EIO/) });
  }
  expect([(await send()).replayed, await players.get('p0', 'stats.xp')]).toEqual([true, 6]);
});
