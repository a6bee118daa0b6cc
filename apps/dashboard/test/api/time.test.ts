import { expect, test } from 'vitest';
import { describeEachStore } from '../../../../packages/store/test/backends.js';
import { messagesOf, refusal, serveForTest, timedSchema } from '../served.js';

const START = Date.UTC(2026, 2, 10, 18, 30);
const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const ada = { type: 'player', id: 'ada' };

describeEachStore('time over HTTP', (store) => {
  async function serve() {
    const clock = { nowMs: START };
    const target = await store.freshTarget();
    return { clock, ...(await serveForTest({ schema: timedSchema, target, now: () => clock.nowMs })) };
  }

  test('each read takes windows, minutes and periods ago', async () => {
    const { apply, read } = await serve();
    await apply([
      { ...ada, add: { 'stats.xp': 5 }, at: '2026-03-09T08:00Z' },
      { ...ada, add: { 'stats.xp': 7 } },
    ]);
    const periods = { '7days': 12, 'day-1': 5, '2026-03-10T18:30Z': 7, '2026-03-10T17Z..2026-03-10T18Z': 7 };
    for (const [period, value] of Object.entries(periods)) {
      const path = `stats.xp@${period}`;
      const where = { atLeast: { [path]: value } };
      const answers = await Promise.all([
        read('get', { id: 'ada', path }),
        read('top', { path }),
        read('rank', { id: 'ada', path }),
        read('around', { id: 'ada', path }),
        read('summary', { path }),
        read('find', { where }),
        read('count', { where }),
      ]);
      expect(
        answers.map(({ body }) => body),
        path,
      ).toMatchObject([value, [{ value }], { value }, [{ value }], { sum: value }, ['ada'], 1]);
    }
    expect((await read('series', { path: 'stats.xp', every: 'minute', from: '2026-03-10T18:29Z' })).body).toEqual([
      { period: '2026-03-10T18:29Z', value: 0 },
      { period: '2026-03-10T18:30Z', value: 7 },
    ]);
    expect((await read('series', { path: 'stats.xp', every: 'hour' })).body.at(-1)).toEqual({
      period: '2026-03-10T18Z',
      value: 7,
    });
    expect(await read('top', { path: 'stats.xp@30days' })).toMatchObject(refusal(409, 'OUT_OF_RANGE'));
  });

  test('a time is written and compared as text, and answers change with the clock alone', async () => {
    const { apply, read, clock } = await serve();
    const path = 'stats.mutedUntil';
    await apply([
      { ...ada, set: { [path]: 'now+10m' }, add: { 'stats.xp': 1 } },
      { ...ada, id: 'bo', submit: { [path]: '2026-03-10T19:00+01:00' } },
    ]);
    expect((await read('summary', { path })).body).toMatchObject({
      sum: null,
      min: START - 30 * MINUTE_MS,
      max: START + 10 * MINUTE_MS,
    });
    expect((await read('find', { where: { atMost: { [path]: 'now+5m' } } })).body).toEqual(['bo']);
    expect(await apply([{ ...ada, set: { [path]: 'soon' } }])).toMatchObject(refusal(400, 'BAD_VALUE'));

    const counts = async () => [
      (await read('count', { where: { atLeast: { [path]: 'now' } } })).body,
      (await read('top', { path: 'stats.xp@24hours' })).body.length,
      (await read('top', { path: 'stats.streak' })).body.length,
    ];
    expect(await counts()).toEqual([1, 1, 1]);
    clock.nowMs += 11 * MINUTE_MS;
    expect(await counts()).toEqual([0, 1, 1]);
    clock.nowMs += DAY_MS;
    expect(await counts()).toEqual([0, 0, 1]);
    clock.nowMs += DAY_MS;
    expect(await counts()).toEqual([0, 0, 0]);
  });

  test('a write in a cooldown is told when to try again', async () => {
    const { send, clock } = await serve();
    const spin = () =>
      send('/api/v1/apply', { method: 'POST', body: JSON.stringify([{ ...ada, add: { 'stats.spins': 1 } }]) });
    await spin();
    clock.nowMs += 1500;
    const refused = await spin();
    expect([refused.status, refused.headers.get('Retry-After')]).toEqual([409, '599']);
    expect((await refused.json()).error).toMatchObject({ code: 'RULE_BROKEN', retryAt: '2026-03-10T18:40:00.000Z' });
    clock.nowMs += 599_000;
    expect((await spin()).status).toBe(200);
  });
});

test("the page's activity tells of a level and a streak, and of no hour or minute", async () => {
  const { send, apply } = await serveForTest({ schema: timedSchema });
  const updates = messagesOf(await send('/_page/pulse'));
  await apply([{ ...ada, add: { 'stats.xp': 100 } }]);
  const { changes } = (await updates.next()).value.activity[0];
  expect(changes.map(({ path }: { path: string }) => path).sort()).toEqual(['stats.level', 'stats.streak', 'stats.xp']);
});
