import { expect, test } from 'vitest';
import { serveForTest } from '../served.js';
import { button, loaded, textsOf, withBrowser } from './page.js';

const DAY_MS = 86_400_000;
const openPage = withBrowser();
const periods = ['day'] as const;

test('a day with no best time is a gap in its chart and sparklines, and 0 in the API', async () => {
  const counters = { lap: { label: 'Lap', rule: 'min', periods }, xp: { label: 'XP', periods } } as const;
  const { book, url, read } = await serveForTest({ schema: { records: { player: { stats: { counters } } } } });
  for (const [daysAgo, lap] of [
    [9, 44],
    [8, 41],
    [7, 43],
    [5, 39],
    [3, 42],
    [2, 38],
  ] as const)
    await book
      .records('player')
      .update('a', { submit: { 'stats.lap': lap, 'stats.xp': 5 }, at: new Date(Date.now() - daysAgo * DAY_MS) });
  expect((await read('series', { path: 'stats.lap', every: 'day' })).body.at(-1).value).toBe(0);

  const page = await openPage(`${url}&path=stats.lap`);
  await loaded(page);
  await textsOf(button(page, /^Lap/)).toEqual(['Lap lowest 38 none today']);
  const chart = page.getByRole('img', { name: 'Lap by day' });
  const line = await chart.locator('[aria-label=line] path').first().getAttribute('d');
  expect(line?.match(/M/g)).toHaveLength(3);
  expect(await chart.locator('circle').count()).toBe(1);
  expect(await button(page, /^Lap/).locator('polyline').count()).toBe(3);
  expect(await button(page, /^XP/).locator('polyline').count()).toBe(1);
  await page.goto(`${url}&view=subject&id=a`);
  await page.locator('.sparkline .alone').waitFor({ state: 'attached' });
  expect(await page.getByRole('listitem').filter({ hasText: 'Edit Lap' }).locator('polyline').count()).toBe(3);
});
