import { expect, test } from 'vitest';
import type { Book } from '@statbook/store';
import { addPlayers, messagesOf, serveForTest } from '../served.js';
import { region, textsOf, withBrowser } from './page.js';

const openPage = withBrowser();

/** More events than the server sends in one update. */
const burst = (book: Book, id: string, xp = 1) =>
  book.apply(Array.from({ length: 30 }, () => ({ type: 'player', id, add: { 'stats.xp': xp } })));

test('recent activity drops a merged subject for good, however much follows', async () => {
  const { book, url, call } = await serveForTest();
  const players = book.records('player');
  for (const id of ['ada', 'bo', 'guest']) await players.add(id, 'stats.xp', 1);
  const page = await openPage(url);
  // As on a page that has long been open, all that is new must come from the live updates.
  const { body: json } = await call('/_page/activity?type=player');
  await page.route('**/_page/activity?*', (route) => route.fulfill({ json }));
  await page.getByText('Live', { exact: true }).waitFor();
  const activity = region(page, 'Recent activity');
  await textsOf(activity.getByRole('link')).toEqual(['guest', 'bo', 'ada']);

  await Promise.all([players.merge({ from: 'guest', into: 'ada' }), burst(book, 'ada')]);
  await activity.getByText('+1', { exact: true }).waitFor();
  expect(await activity.getByRole('link').allInnerTexts()).toEqual(['ada', 'bo']);

  for (let xp = 2; xp <= 22; xp++) {
    await burst(book, 'ada', xp);
    await activity.getByText(`+${xp}`, { exact: true }).waitFor();
  }
  expect(await activity.getByRole('link').allInnerTexts()).toEqual(['ada', 'bo']);
});

test('after more erasures than an update holds, the page is told to read everything again', async () => {
  const { book, send } = await serveForTest();
  await addPlayers(book);
  const updates = messagesOf(await send('/_page/pulse'));
  const players = book.records('player');
  await Promise.all((await players.find()).map((id) => players.delete(id)));
  expect((await updates.next()).value).toMatchObject({ changed: 'everything' });
  await updates.return();
});
