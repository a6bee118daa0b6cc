import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { expect, onTestFinished, test } from 'vitest';
import { createHandler, serveDashboard } from '@statbook/dashboard';
import { addPlayers, serveForTest } from '../served.js';
import { barriersOf, button, loaded, region, textsOf, withBrowser } from './page.js';

const openPage = withBrowser();

async function withPlayers(view: string, options?: Parameters<typeof openPage>[1]) {
  const served = await serveForTest();
  await addPlayers(served.book);
  return { ...served, page: await openPage(`${served.url}&${view}`, options) };
}

test.each([
  ['light', 1280],
  ['dark', 375],
] as const)('every view is accessible and fits, %s and %i wide', async (colorScheme, width) => {
  const { page } = await withPlayers('view=subject&id=p50', { colorScheme, viewport: { width, height: 800 } });
  for (const view of ['', 'Overview', 'Leaderboards', 'Flags', 'Matrix', 'Subjects', 'Data', 'Schema']) {
    if (view !== '') await page.getByRole('navigation', { name: 'Views' }).getByText(view).click();
    await loaded(page);
    expect(await barriersOf(page), view).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth'), view).toBeLessThanOrEqual(width);
  }
});

test('the overview leads to a board, which can be paged, filtered and searched by keyboard', async () => {
  const { page } = await withPlayers('');
  expect(page.url()).not.toContain('token');
  await textsOf(button(page, /^XP/)).toEqual(['XP total 18,300 18.3K today']);
  await page.getByRole('link', { name: 'Full board of XP' }).click();
  const rows = region(page, 'XP').getByRole('listitem');
  await textsOf(rows.first()).toEqual(['1 Player 60p60 600']);
  await button(page, 'Next').click();
  await textsOf(rows.first()).toEqual(['26 Player 35p35 350']);

  await button(page, 'Filter').click();
  await button(page, 'Value: XP').press('Enter');
  await page.keyboard.type('veter');
  expect(await barriersOf(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await page.getByLabel('Test').selectOption('is not set');
  await button(page, 'Apply').click();
  await page.getByText('39 subjects ranked where Veteran is not set').waitFor();
  await button(page, 'Jump to a subject').click();
  await page.keyboard.type('player 12');
  await page.getByRole('option', { name: 'Player 12' }).waitFor();
  await page.keyboard.press('Enter');

  await page.reload();
  await textsOf(page.locator('li[aria-current]')).toEqual(['28 Player 12p12 120']);
  await page.goBack();
  await textsOf(rows.first()).toEqual(['1 Player 39p39 390']);
  await button(page, 'Day').click();
  await button(page, 'Previous day').click();
  await page.getByText('Nobody is on this board').waitFor();
});

test('a flag leads to its holders', async () => {
  const { page } = await withPlayers('view=flags');
  await textsOf(region(page, 'Badges').getByRole('link')).toEqual(['Veteran 21 of 60 35.0%', 'banned 0 of 60 0.0%']);
  await page.getByRole('link', { name: 'Veteran' }).click();
  await page.getByText('21 subjects where Veteran is set').waitFor();
  await page.getByRole('searchbox').fill('P6');
  await textsOf(page.getByRole('rowheader')).toEqual(['Player 60p60']);
});

test('a matrix of 3,000 activities can be sorted and searched, and a cell opens its board', async () => {
  const { book, url } = await serveForTest({
    schema: { records: { bot: { guilds: { activities: 'open', properties: ['xp'] } } } },
  });
  const add = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`guilds.g${n}.xp`, n]));
  await book.records('bot').update('u1', { add });
  const page = await openPage(`${url}&view=matrix`);
  await button(page, 'xp').click();
  await textsOf(page.getByRole('row').nth(2)).toEqual(['g2999 1 subject 2,999']);
  expect(await page.getByRole('row').count()).toBeLessThan(100);
  await page.getByRole('searchbox').fill('g1234');
  await page.getByRole('link', { name: '1,234' }).click();
  await textsOf(region(page, 'g1234 · xp').getByRole('listitem')).toEqual(['1 u1 1,234']);
});

test('names, ids and labels stay text, and a search takes them literally', async () => {
  const [type, name, label] = ['a/b?<i>', '<b>x</b>', '<img src=x onerror=alert(1)>'];
  const { book, url } = await serveForTest({ schema: { records: { [type]: { constructor: { counters: [name] } } } } });
  const ids = ['a_1', 'ab', 'a%', '__proto__', '../?a&b#c'];
  await book.apply(
    ids.map((id) => ({ type, id, label: id === '../?a&b#c' ? label : '', add: { [`constructor.${name}`]: 1 } })),
  );
  const page = await openPage(url);
  await region(page, name).getByRole('link', { name: label }).click();
  await textsOf(page.getByRole('heading', { level: 1 })).toEqual([label]);
  await button(page, `Edit ${name}`).waitFor();
  expect(await page.locator('main :is(img, i, b)').count()).toBe(0);

  await page.getByRole('link', { name: 'Subjects' }).click();
  await page.getByRole('searchbox').fill('a_');
  await textsOf(page.getByRole('rowheader')).toEqual(['a_1']);
});

test('an empty book and a wrong address each say what to do', async () => {
  const { url } = await serveForTest();
  const page = await openPage(url, { tolerates: /Unknown counter/ });
  await page.getByText('statbook add player p1 stats.xp=1').waitFor();
  await page.goto(`${url}&view=board&path=stats.px`);
  await page.getByRole('alert').getByText('Did you mean "xp"?').waitFor();
  await page.getByRole('link', { name: 'Go to the overview' }).click();
  await page.getByText('Nothing here yet').waitFor();
});

test('a page that loses its server says so, and catches up when it is back', async () => {
  const { page, book, close, origin, token } = await withPlayers('view=subject&id=p1', { tolerates: /net::ERR_/ });
  await loaded(page);
  await close();
  await page.getByRole('alert').getByText('Disconnected').waitFor();
  await book.records('player').add('p1', 'stats.coins', 41);
  const restarted = await serveDashboard(book, { port: Number(new URL(origin).port), token });
  onTestFinished(() => restarted.close());
  await button(page, 'Edit Coins: 42').waitFor();
  await textsOf(page.getByRole('alert')).toEqual([]);
});

test('mounted under a path of another server, it asks for the token and honours read-only', async () => {
  const { book } = await serveForTest();
  await addPlayers(book);
  const handler = createHandler(book, { token: 'secret', basePath: '/admin/stats', readOnly: true });
  const server = createServer(getRequestListener(handler, { overrideGlobalObjects: false }));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());

  const { port } = server.address() as AddressInfo;
  const page = await openPage(`http://127.0.0.1:${port}/admin/stats?view=subject&id=p9`, { tolerates: /401/ });
  await page.getByLabel('Token').fill('secret');
  expect(await barriersOf(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: '#52 of 60' }).first().waitFor();
  expect(await button(page, /Edit|Delete/).count()).toBe(0);
  expect(await page.context().cookies()).toMatchObject([{ path: '/admin/stats', httpOnly: true }]);
});
