import { expect, test } from 'vitest';
import { addPlayers, serveForTest } from '../served.js';
import { barriersOf, button, loaded, region, textsOf, withBrowser } from './page.js';

const openPage = withBrowser();

async function openView(view: string, options?: Parameters<typeof openPage>[1]) {
  const { book, url } = await serveForTest();
  await addPlayers(book);
  return { page: await openPage(`${url}&${view}`, options), book, players: book.records('player') };
}

async function openDialog(into: string, options?: Parameters<typeof openPage>[1]) {
  const opened = await openView('view=subject&id=p20', options);
  await button(opened.page, 'Merge into…').click();
  await opened.page.keyboard.type(into);
  return { ...opened, dialog: opened.page.getByRole('dialog', { name: 'Merge Player 20 into…' }) };
}

test('a merge is previewed live, changes nothing until asked, and leads to the subject that stays', async () => {
  const { page, dialog, players } = await openDialog(' p30 ');
  const change = (name: string) => dialog.getByRole('listitem').filter({ hasText: name });
  await textsOf(dialog.getByRole('listitem').first()).toEqual(['XP 300 → 500']);
  await textsOf(change('Veteran')).toEqual(['Veteran not set → set']);
  await textsOf(change('periods')).toEqual(['2 more values change in periods.']);
  await dialog.getByText('p20 is folded into Player 30').waitFor();
  await players.add('p20', 'stats.xp', 7);
  await textsOf(change('XP')).toEqual(['XP 300 → 507']);
  expect([await players.has('p20'), await players.get('p30', 'stats.xp')]).toEqual([true, 300]);

  await button(dialog, 'Merge for good').click();
  await page.getByRole('heading', { name: 'Player 30' }).waitFor();
  await button(page, 'Edit XP: 507').waitFor();
  await region(page, 'History').getByText('300 → 507').waitFor();
  await textsOf(page.locator('dialog, [role=alert]')).toEqual([]);
  expect(await players.has('p20')).toBe(false);
  expect(await players.history('p30', { path: 'stats.xp' })).toMatchObject([{ after: 507, source: 'dashboard' }]);
});

test('an id that nobody has is a rename, and a label leads to its subject', async () => {
  const { page, dialog, players } = await openDialog('player 3');
  await dialog.getByText('this is a rename').waitFor();
  await button(dialog, 'Player 31').click();
  await dialog.getByText('folded into Player 31').waitFor();
  expect(await page.locator('input:focus').inputValue()).toBe('p31');

  await dialog.getByRole('textbox').fill('a/b?c&d+é');
  await button(dialog, 'Rename').waitFor();
  await page.keyboard.press('Enter');
  await page.getByText('player a/b?c&d+é').waitFor();
  await button(page, 'Edit XP: 200').waitFor();
  expect(await players.list({ among: ['p20', 'a/b?c&d+é'] })).toMatchObject([{ id: 'a/b?c&d+é', label: 'Player 20' }]);
});

test('a merge that would be refused says why, and cannot be sent', async () => {
  const schema = { records: { player: { stats: { counters: { lives: { max: 5 } } } } } };
  const { book, url } = await serveForTest({ schema });
  await book.apply(['a', 'b'].map((id) => ({ type: 'player', id, add: { 'stats.lives': 3 } })));
  const page = await openPage(`${url}&view=subject&id=a`);
  await button(page, 'Merge into…').click();
  for (const [into, words] of Object.entries({ a: 'into itself', b: 'cannot go above 5' })) {
    await page.getByRole('textbox').fill(into);
    await page.getByRole('alert').getByText(words).waitFor();
    expect(await button(page, 'Merge for good').isDisabled()).toBe(true);
  }
  await book.records('player').add('b', 'stats.lives', -1);
  await textsOf(page.getByRole('dialog').getByRole('listitem')).toEqual(['lives 2 → 5']);
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await book.records('player').count()).toBe(2);
});

test('a rename does not turn into a merge unseen', async () => {
  const { page, dialog, players } = await openDialog('new');
  await page.route('**/_page/merge?*', async (route) => {
    await players.add('new', 'stats.xp', 1);
    await route.continue();
  });
  await button(dialog, 'Rename').click();
  await dialog.getByRole('alert').getByText('was created after the preview').waitFor();
  await dialog.getByText('1 → 201').waitFor();
  expect(await players.has('p20')).toBe(true);
});

test('the page of a subject that is merged elsewhere says so, and drops its dialog', async () => {
  const { page, dialog, players } = await openDialog('p40');
  await dialog.getByText('folded into Player 40').waitFor();
  await players.merge({ from: 'p20', into: 'p30' });
  await page.getByRole('alert').getByText('deleted, or merged into another').waitFor();
  await button(page, 'Edit XP: unwritten').waitFor();
  await textsOf(page.locator('dialog')).toEqual([]);
  await region(page, 'History').getByText('No history').waitFor();
});

test('a board, the list and the subject that stays follow a merge made elsewhere', async () => {
  const { page, players } = await openView('view=board&path=stats.xp&with=["stats.coins"]');
  await textsOf(page.locator('tbody tr').nth(1)).toEqual(['2 Player 59p59 590 59']);
  await players.merge({ from: 'p60', into: 'p1' });
  await textsOf(page.locator('tbody tr').first()).toEqual(['1 Player 1p1 610 61']);
  await textsOf(page.locator('tbody tr').nth(1)).toEqual(['2 Player 59p59 590 59']);
  await page.getByText('59 subjects ranked').waitFor();

  await page.getByRole('link', { name: 'Player 1' }).click();
  await button(page, 'Edit XP: 610').waitFor();
  await players.merge({ from: 'p2', into: 'p1' });
  await button(page, 'Edit XP: 630').waitFor();
  await region(page, 'History').getByText('0 → 2', { exact: true }).waitFor();

  await page.getByRole('link', { name: 'Subjects' }).click();
  await textsOf(page.getByRole('rowheader').first()).toEqual(['Player 1p1']);
  await players.merge({ from: 'p1', into: 'a' });
  await textsOf(page.getByRole('rowheader').first()).toEqual(['Player 1a']);
});

test('a read-only server does not offer it', async () => {
  const { book, url } = await serveForTest({ readOnly: true });
  await addPlayers(book);
  const page = await openPage(`${url}&view=subject&id=p20`);
  await page.getByRole('heading', { name: 'Player 20' }).waitFor();
  expect(await button(page, 'Merge').count()).toBe(0);
});

test.each([
  ['light', 1440],
  ['dark', 390],
] as const)('the dialog is accessible and fits, %s and %i wide', async (colorScheme, width) => {
  const { page, dialog } = await openDialog('', { colorScheme, viewport: { width, height: 800 } });
  for (const [into, words] of Object.entries({ p30: 'folded into', player: 'Did you mean', p20: 'into itself' })) {
    await dialog.getByRole('textbox').fill(into);
    await dialog.getByText(words).waitFor();
    await loaded(page);
    expect(await barriersOf(page), into).toEqual([]);
    expect(await dialog.evaluate((box) => box.scrollWidth - box.clientWidth), into).toBe(0);
  }
});
