import { expect, test } from 'vitest';
import { addPlayers, queryOf, serveForTest, timedSchema } from '../served.js';
import { barriersOf, button, loaded, region, textsOf, withBrowser } from './page.js';

const openPage = withBrowser();
const boardOf = (url: string, route: object) => `${url}&${queryOf({ view: 'board', ...route }).slice(1)}`;

async function openBoard(route: object, options?: Parameters<typeof openPage>[1]) {
  const { book, url } = await serveForTest();
  await addPlayers(book);
  const page = await openPage(boardOf(url, { path: 'stats.xp', ...route }), options);
  const address = (name: string) => new URL(page.url()).searchParams.get(name);
  return { page, url, address, players: book.records('player'), rows: page.locator('tbody tr') };
}

test('columns are added, kept in the address, live, ranked by and removed', async () => {
  const { page, address, players, rows } = await openBoard({});
  const add = async (name: string, period?: string) => {
    await button(page, /^Value:/).click();
    await page.getByRole('option', { name }).click();
    if (period !== undefined) await page.getByRole('combobox', { name: 'Period' }).selectOption(period);
    await button(page, 'Add column').click();
  };
  await button(page, 'Columns').click();
  await add('bestTime');
  await add('Veteran');
  await add('XP', 'this week');
  await page.keyboard.press('Escape');
  await page.locator('button:focus', { hasText: 'Columns' }).waitFor();
  expect(address('with')).toBe('["stats.bestTime","badges.veteran","stats.xp@week"]');

  await page.reload();
  await textsOf(page.getByRole('columnheader')).toEqual(['Subject', 'XP', 'bestTime', 'Veteran', 'XP (this week)']);
  await rows.first().getByRole('img', { name: 'unwritten' }).waitFor();
  await rows.first().getByRole('img', { name: 'set' }).waitFor();
  await textsOf(rows.last()).toEqual(['25 Player 36p36 360 no 360']);

  await players.submit('p60', 'stats.bestTime', 61.5);
  await players.submit('p59', 'stats.bestTime', 0);
  await textsOf(rows.first()).toEqual(['1 Player 60p60 600 61.50 s 600']);
  await textsOf(rows.nth(1)).toEqual(['2 Player 59p59 590 0.00 s 590']);

  await page.getByRole('link', { name: 'bestTime' }).click();
  await textsOf(rows).toEqual(['1 Player 59p59 0.00 s 590 590', '2 Player 60p60 61.50 s 600 600']);
  await button(page, 'Columns').click();
  for (const name of ['XP (this week)', 'XP', 'Veteran']) await button(page, `Remove column: ${name}`).click();
  await page.getByRole('list', { name: 'Board of bestTime' }).waitFor();
  expect(address('with')).toBeNull();
});

test('times, streaks and levels read as they do elsewhere, around a subject too', async () => {
  const { book, url } = await serveForTest({ schema: timedSchema, now: () => Date.UTC(2026, 2, 10, 12) });
  const players = book.records('player');
  await players.update('ada', { add: { 'stats.xp': 120, 'stats.spins': 2 }, set: { 'stats.mutedUntil': 'now+1h' } });
  await players.add('bo', 'stats.spins', 1);
  const route = { path: 'stats.spins', id: 'bo', with: ['stats.level', 'stats.streak', 'stats.mutedUntil'] };
  const page = await openPage(boardOf(url, route), { timezoneId: 'Europe/Berlin' });
  await textsOf(page.locator('tbody tr')).toEqual(['1 ada 2 2 1 day Mar 10, 2026, 2:00 PM', '2 bo 1 1']);
  await page.locator('tr[aria-current]').getByRole('img', { name: 'no streak' }).waitFor();
});

test('a page is jumped to by its number, with true ranks, and is kept in the address', async () => {
  const { page, address } = await openBoard({ path: 'stats.wins' });
  const first = region(page, 'wins').getByRole('listitem').first();
  const jump = async (to: string) => {
    await page.getByRole('spinbutton', { name: 'Page' }).fill(to);
    await page.keyboard.press('Enter');
  };
  await page.getByRole('navigation', { name: 'Pages' }).getByText('of 3').waitFor();
  await jump('99');
  await textsOf(first).toEqual(['50 Player 9p9 2']);
  expect(address('offset')).toBe('50');
  expect(await page.locator('input:focus').inputValue()).toBe('3');
  expect(await button(page, 'Next').isDisabled()).toBe(true);

  await page.reload();
  await button(page, 'Previous').click();
  await textsOf(first).toEqual(['26 Player 32p32 8']);
  await page.getByLabel('Tie rule').selectOption('dense');
  await textsOf(first).toEqual(['1 Player 60p60 15']);
  expect(address('offset')).toBeNull();
});

test('an address past the end, or with a wrong column, says so', async () => {
  const { page, url, address } = await openBoard({ offset: 500 }, { tolerates: /Unknown counter|JSON list/ });
  await page.getByText('The board ends before this page').waitFor();
  await page.getByText('of 3').waitFor();
  await button(page, 'Previous').click();
  expect(address('offset')).toBe('50');

  await page.goto(boardOf(url, { with: ['stats.winz'] }));
  await page.getByRole('alert').getByText('Did you mean "wins"?').waitFor();
  await page.goto(boardOf(url, { with: 'stats.wins' }));
  await page.getByRole('alert').getByText('not a JSON list of paths').waitFor();
});

test.each([
  ['light', 1440],
  ['dark', 390],
] as const)('a board with columns is accessible and fits, %s and %i wide', async (colorScheme, width) => {
  const columns = ['stats.coins', 'stats.winRate', 'stats.bestTime', 'badges.veteran', 'games.maze.highScore'];
  const { page } = await openBoard({ with: columns, offset: 25 }, { colorScheme, viewport: { width, height: 800 } });
  await button(page, 'Columns').click();
  await loaded(page);
  expect(await barriersOf(page)).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
});
