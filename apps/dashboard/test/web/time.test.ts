import { expect, test } from 'vitest';
import { serveForTest, timedSchema } from '../served.js';
import { barriersOf, button, loaded, region, textsOf, withBrowser } from './page.js';

const NOW = Date.UTC(2026, 2, 10, 23, 57);
const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const openPage = withBrowser();

/** Shortly before midnight. Ada has played three days running, and Bo last played yesterday. The browser is at UTC+1. */
async function openView(view: string, options?: Parameters<typeof openPage>[1]) {
  const clock = { nowMs: NOW };
  const { book, url } = await serveForTest({ schema: timedSchema, now: () => clock.nowMs });
  const players = book.records('player');
  const earn = (id: string, xp: number, daysAgo: number) =>
    players.update(id, { add: { 'stats.xp': xp }, at: new Date(NOW - daysAgo * DAY_MS) });
  for (const daysAgo of [2, 1, 0]) await earn('ada', 50, daysAgo);
  await earn('bo', 400, 8);
  await earn('bo', 5, 1);
  await players.update('ada', {
    add: { 'stats.spins': 1, 'guilds.g1.posts': 8, 'guilds.g1.pins': 1, 'guilds.g2.posts': 12 },
    set: { 'stats.mutedUntil': 'now+1m' },
  });
  const page = await openPage(`${url}&${view}`, { timezoneId: 'Europe/Berlin', ...options });
  /** Moves the clocks of the book and the browser, by less than the age at which the page reads again anyway. */
  const wait = async (minutes: number) => {
    await page.clock.install();
    await page.reload();
    await loaded(page);
    // Connecting has everything read again, which must be over before the book's clock moves.
    await page.getByText('Live', { exact: true }).waitFor();
    await page.clock.runFor(5000);
    clock.nowMs += minutes * MINUTE_MS;
    await page.clock.fastForward(minutes * MINUTE_MS);
  };
  return { page, url, players, wait };
}

test.each([
  ['light', 1440],
  ['dark', 375],
] as const)('the views of time are accessible and fit, %s and %i wide', async (colorScheme, width) => {
  const { page, url } = await openView('', { colorScheme, viewport: { width, height: 800 } });
  const views = [
    'overview',
    'board&path=stats.xp@7days',
    'board&path=stats.xp@minute',
    'board&path=stats.mutedUntil',
    'matrix&period=7days',
    'subjects',
    'schema',
    'subject&id=ada',
  ];
  for (const view of views) {
    await page.goto(`${url}&view=${view}`);
    if (view.startsWith('subject&')) await button(page, 'Edit Muted until').click();
    await loaded(page);
    expect(await barriersOf(page), view).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth'), view).toBeLessThanOrEqual(width);
  }
});

test('a board and a matrix offer the windows that are kept, and hold them in the address', async () => {
  const { page, url } = await openView('view=board&path=stats.xp');
  const [windows, rows] = [page.getByLabel('Window'), region(page, 'XP').getByRole('listitem')];
  await textsOf(windows.locator('option:enabled')).toEqual([
    'Last 5 minutes',
    'Last 6 hours',
    'Last 24 hours',
    'Last 7 days',
    'Last 4 weeks',
    'Last 12 months',
  ]);
  await windows.selectOption('Last 7 days');
  await page.reload();
  await textsOf(rows).toEqual(['1 ada 150', '2 bo 5']);

  await button(page, 'Hour').click();
  await textsOf(rows).toEqual(['1 ada 50']);
  await button(page, 'Previous hour').click();
  await textsOf(page.locator('.stepper')).toEqual(['Mar 10, 2026, 11:00 PM']);
  expect(new URL(page.url()).searchParams.get('path')).toBe('stats.xp@2026-03-10T22Z');

  await page.goto(`${url}&view=board&path=stats.xp@2026-03-02..2026-03-08`);
  await textsOf(windows.locator('option:checked')).toEqual(['Mar 2, 2026 to Mar 8, 2026']);
  await textsOf(rows).toEqual(['1 bo 400', '2 ada 50']);
  await page.goto(`${url}&view=board&path=stats.xp@day-1`);
  await button(page, 'Next day').click();
  await textsOf(page.locator('.stepper')).toEqual(['Today']);

  await page.goto(`${url}&view=matrix`);
  await windows.selectOption('Last 30 days');
  await textsOf(page.getByRole('columnheader')).toEqual(['Activity', 'Posts total']);
  await page.getByRole('link', { name: '12', exact: true }).click();
  await region(page, 'g2 · Posts').getByText('last 30 days').waitFor();
});

test('a subject shows the way to a level and an unlock, its streak and its cooldowns', async () => {
  const { page, url } = await openView('view=subject&id=ada');
  const counters = region(page, 'Stats').getByRole('listitem');
  await textsOf(counters).toEqual([
    'XP #2 of 2 Edit XP: 150',
    'Level 100 XP to level 3 #2 of 2 2',
    'Streak #1 of 2 3 days',
    expect.stringMatching(/^Spins Cooldown: \d+ min left /),
    'Muted until #1 of 1 Edit Muted until: Mar 11, 2026, 12:58 AM',
  ]);
  await page.getByRole('link', { name: '12 Posts to level 2' }).waitFor();
  expect(await button(page, /Edit.*(Level|Streak|Rank)/).count()).toBe(0);
  await button(page, /Edit g1 · Posts: Cooldown/).waitFor();
  await button(page, 'Edit g2 · Regular: set').waitFor();
  await button(page, 'Edit g1 · Regular: locked').click();
  await textsOf(page.locator('.editor .goal')).toEqual(['8 / 10 Posts (last 7 days)']);

  await page.goto(`${url}&view=subject&id=nobody`);
  await textsOf(counters.filter({ hasText: /Level|Streak|Muted/ })).toEqual([
    'Level 100 XP to level 2 1',
    'Streak 0 days',
    'Muted until Reads as never Edit Muted until:',
  ]);
});

test("a time is edited as a date in the browser's zone, or from now", async () => {
  const { page, players } = await openView('view=subject&id=ada');
  const input = page.getByLabel('New value');
  const save = async (text: string) => {
    await input.fill(text);
    await button(page, 'Save').click();
    await input.waitFor({ state: 'detached' });
    return players.get('ada', 'stats.mutedUntil');
  };
  await button(page, 'Edit Muted until').click();
  expect(await input.inputValue()).toBe('2026-03-11 00:58');
  await input.fill('soon');
  await page.keyboard.press('Enter');
  await page.getByText('Write a date such as').waitFor();
  expect(await save('2026-04-01 12:00')).toBe(Date.UTC(2026, 3, 1, 10));
  await region(page, 'History').getByText('Mar 11, 2026, 12:58 AM → Apr 1, 2026, 12:00 PM').waitFor();
  await button(page, 'Edit Muted until: Apr 1').click();
  expect(await save('now+10m')).toBe(NOW + 10 * MINUTE_MS);
});

test('a board of times has dates, and no sum, mean or histogram', async () => {
  const { page } = await openView('view=board&path=stats.mutedUntil');
  await textsOf(region(page, 'Muted until').getByRole('listitem')).toEqual(['1 ada Mar 11, 2026, 12:58 AM']);
  await textsOf(region(page, 'Summary').getByRole('term')).toEqual(['Earliest', 'Latest', 'Median']);
  expect(await region(page, 'Distribution').count()).toBe(0);
});

test('a filter on a time follows the clock', async () => {
  const { page, wait } = await openView('view=subjects');
  await button(page, 'Filter').click();
  await button(page, 'Value: XP').click();
  await page.getByRole('option', { name: 'Muted until' }).click();
  await page.getByLabel('Limit').fill('now+50s');
  await button(page, 'Apply').click();
  await page.getByText('1 subject where Muted until is at or after now+50s').waitFor();
  await wait(0.25);
  await page.getByText('Nobody matches').waitFor();
});

test('a streak that lapses leaves an open board with no write', async () => {
  const { page, wait } = await openView('view=board&path=stats.streak');
  const rows = region(page, 'Streak').getByRole('listitem');
  await textsOf(rows).toEqual(['1 ada 3 days', '2 bo 1 day']);
  await wait(3.5);
  await textsOf(rows).toEqual(['1 ada 3 days']);
});

test('the schema describes each option', async () => {
  const { page } = await openView('view=schema');
  await loaded(page);
  expect(await page.locator('.declarations .tag').allInnerTexts()).toEqual(
    expect.arrayContaining([
      'a level at xp 100 · 250',
      'days in a row with xp',
      'cooldown of 10m',
      'starts as never',
      'unlocks when Posts (last 7 days) is at least 10',
    ]),
  );
});
