import { expect, test } from 'vitest';
import { addPlayers, serveForTest } from '../served.js';
import { barriersOf, button, loaded, region, statbook, textsOf, withBrowser } from './page.js';

const openPage = withBrowser();

async function openSubject(id: string) {
  const { book, url, target } = await serveForTest();
  await addPlayers(book);
  const page = await openPage(`${url}&view=subject&id=${id}`, { viewport: { width: 1280, height: 500 } });
  const enter = async (name: string, value: string) => {
    await button(page, `Edit ${name}:`).click();
    await page.getByLabel('New value').fill(value);
  };
  const save = async (name = 'Save') => {
    await button(page, name).click();
    await page.locator('.editor, dialog').waitFor({ state: 'detached' });
  };
  return { page, target, enter, save, players: book.records('player') };
}

test('an edit follows the rules of code, fires unlocks and is kept with its reason', async () => {
  const { page, players, enter, save } = await openSubject('p20');
  await button(page, 'Edit bestTime: unwritten').waitFor();
  await textsOf(button(page, 'Edit Veteran')).toEqual(['Edit Veteran 5 / 10 wins']);

  await enter('wins', '10');
  await page.getByLabel('Reason').fill('lost in the outage');
  await save();
  await textsOf(button(page, 'Edit Veteran')).toEqual([expect.stringMatching(/^Edit Veteran Set /)]);
  await region(page, 'History').getByText('lost in the outage').first().waitFor();
  expect(await players.history('p20', { path: 'stats.wins' })).toMatchObject([
    { before: 5, after: 10, source: 'dashboard', reason: 'lost in the outage' },
  ]);

  await enter('bestTime', '0');
  await save();
  await button(page, 'Edit bestTime: 0.00').click();
  await save('Reset to unwritten');
  await button(page, 'Edit bestTime: unwritten').waitFor();
  await enter('pinball · highScore', '77');
  await save();
  await button(page, 'Edit banned').click();
  await save('Set flag');
  await button(page, 'Label').click();
  await page.getByRole('textbox', { name: 'Label' }).fill('Twenty');
  await save();
  await page.getByRole('heading', { name: 'Twenty' }).waitFor();
  expect(await players.get('p20')).toMatchObject({ badges: { banned: true }, games: { pinball: { highScore: 77 } } });
});

test('a refusal shows beside the field, and a guard can be forced', async () => {
  const { page, players, enter, save } = await openSubject('p20');
  await enter('Coins', '-4');
  await page.keyboard.press('Enter');
  await page.getByRole('form', { name: 'Edit Coins' }).getByRole('alert').getByText('cannot go below 0').waitFor();
  expect(await barriersOf(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await page.locator('button:focus', { hasText: 'Edit Coins' }).waitFor();

  await enter('Level', '2');
  await page.keyboard.press('Enter');
  await page.getByLabel('Force it this once').check();
  await save();
  expect(await players.get('p20', 'stats')).toMatchObject({ coins: 20, level: 2 });
});

test('a change from the command line shows live, spares an open edit, and is not overwritten by it', async () => {
  const { page, target, players, enter, save } = await openSubject('p20');
  await loaded(page);
  await enter('Coins', '25');
  await page.evaluate('scrollTo(0, 120)');
  await statbook('add', 'player', 'p20', 'stats.coins=100', '--db', target);
  await button(page, 'Edit Coins: 120').waitFor();
  expect(await page.getByLabel('New value').inputValue()).toBe('25');
  expect(await page.evaluate('scrollY')).toBe(120);

  await page.keyboard.press('Enter');
  await page.getByRole('alert').getByText('this became 120').waitFor();
  expect(await players.get('p20', 'stats.coins')).toBe(120);
  await button(page, 'Edit the newer value').click();
  await save();
  expect(await players.get('p20', 'stats.coins')).toBe(25);

  await page.getByRole('link', { name: 'Overview' }).click();
  await players.add('p3', 'stats.xp', 7);
  await textsOf(region(page, 'Recent activity').getByRole('listitem').first()).toEqual([
    expect.stringMatching(/^Player 3 .* XP \+7$/),
  ]);
});

test('deleting asks first', async () => {
  const { page, players } = await openSubject('p20');
  await button(page, 'Delete').click();
  await page.getByRole('dialog', { name: 'Delete Player 20?' }).waitFor();
  expect(await barriersOf(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await players.count()).toBe(60);

  await button(page, 'Delete').click();
  await button(page, 'Delete for good').click();
  await page.getByText('59 subjects').waitFor();
});

test('a dropped file is previewed, refused with its line, and imported only when asked', async () => {
  const { book, url } = await serveForTest();
  const players = book.records('player');
  const page = await openPage(`${url}&view=data`);
  const csv = JSON.stringify('user,XP,gold,wins\n007,5,1,9\nb,12abc,2,9\n007,1,3,9\n');
  const dataTransfer = await page.evaluateHandle(
    `(() => { const dropped = new DataTransfer(); dropped.items.add(new File([${csv}], 'old.csv')); return dropped; })()`,
  );
  await page.getByText('Drop a file here').dispatchEvent('drop', { dataTransfer });
  await page.getByRole('alert').getByText('--id').waitFor();
  await page.getByLabel('Id column').fill('user');
  await page
    .getByRole('alert')
    .getByText(/line 3/i)
    .waitFor();
  await page.getByLabel('Skip bad rows').check();
  await button(page, 'Leave wins out').click();
  await button(page, 'Use wins').waitFor();
  await button(page, 'Path for gold').click();
  await page.getByRole('option', { name: 'Coins' }).click();
  await region(page, 'Preview').getByText('stats.coins').waitFor();
  await textsOf(region(page, 'Preview').getByRole('status')).toEqual([
    '2 rows will be written to 1 subject, and 1 bad row left out.',
  ]);
  expect(await barriersOf(page)).toEqual([]);
  expect(await players.count()).toBe(0);

  await button(page, 'Import 2 rows').click();
  await page.getByText('Imported 2 rows into 1 subject').waitFor();
  expect(await players.get('007', 'stats')).toMatchObject({ xp: 6, coins: 4, wins: 0 });

  await page.getByRole('link', { name: 'See them' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download CSV' }).click(),
  ]);
  expect(download.suggestedFilename()).toBe('player.csv');
  expect(String(Buffer.concat(await (await download.createReadStream()).toArray()))).toMatch(/^007,.*6,4/m);
});
