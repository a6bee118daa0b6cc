import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import axe from 'axe-core';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser } from '../../../../test/browser.js';

const CLI = fileURLToPath(new URL('../../../../dist/cli/statbook.js', import.meta.url));
const PATIENCE_MS = 45_000;

export const statbook = (...words: string[]) => promisify(execFile)(process.execPath, [CLI, ...words]);

/** Starts a browser for the file, and gives a function that opens a page. Any error in its console fails the test. */
export function withBrowser() {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  return async (url: string, { tolerates, ...options }: BrowserContextOptions & { tolerates?: RegExp } = {}) => {
    const context = await browser.newContext({ locale: 'en-US', reducedMotion: 'reduce', ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    const errors: string[] = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await context.close();
      expect(errors.filter((error) => !tolerates?.test(error))).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** The words of each match, as soon as they are what is expected. */
export const textsOf = (locator: Locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim()), {
    timeout: PATIENCE_MS,
  });

export const button = (within: Page | Locator, name: string | RegExp) => within.getByRole('button', { name });
export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

export async function loaded(page: Page) {
  await page.locator('h1').waitFor();
  await textsOf(page.locator('.skeleton, .pending, .chart:empty')).toEqual([]);
}

/** What axe-core finds to be serious or critical. */
export async function barriersOf(page: Page) {
  await page.evaluate(`window.axe || (() => { ${axe.source} })()`);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0]?.html} ${nodes[0]?.failureSummary}`);
}
