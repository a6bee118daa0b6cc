// How soon each view of the dashboard shows content on a large book, in a real browser, against the built command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Browser } from 'playwright-core';
import type * as Statbook from '../src/index.js';
import { launchBrowser } from '../test/browser.js';
import { checkEqual, quantile, type Results } from './measure.js';
import { seededRandom, subjectId } from './workload.js';

const BIN = fileURLToPath(new URL('../dist/cli/statbook.js', import.meta.url));
const SUBJECTS = 1_000_000;
const ROUNDS = 3;
const BATCH = 5000;
const GAMES = ['pinball', 'wordSearch', 'maze', 'memory'];

const schema: Statbook.Schema = {
  records: {
    player: {
      stats: { counters: { xp: { ranked: true, periods: ['week'] }, coins: {} } },
      badges: { flags: { veteran: { unlock: { atLeast: { 'stats.xp': 5000 } } }, banned: {} } },
      games: { activities: GAMES, properties: { highScore: { rule: 'max', ranked: true } } },
    },
  },
};

/** A view's address, and the element that counts as its first content. */
const VIEWS: readonly (readonly [name: string, query: string, content: string])[] = [
  ['Overview', '', '.bars li'],
  ['Leaderboard', 'view=board&path=stats.xp', '.bars li'],
  ['Leaderboard, around a subject', `view=board&path=stats.xp&id=${subjectId(7)}`, '.bars li'],
  ['Leaderboard, not ranked', 'view=board&path=stats.coins', '.bars li'],
  ['Flags (names)', 'view=flags', '.flag-bars li'],
  ['Matrix (names)', 'view=matrix', '.heat-map tbody tr'],
  ['Subjects', 'view=subjects', '.list tbody tr'],
  ['Subjects, filtered', 'view=subjects&where={"all":["badges.veteran"]}', '.list tbody tr'],
  ['Subjects, a search with no match', 'view=subjects&search=nobody', '.empty'],
  ['One subject', `view=subject&id=${subjectId(7)}`, '.counters .amount'],
  ['Data', 'view=data', '.drop-zone'],
  ['Schema', 'view=schema', '.declarations li'],
];

interface ViewTimes {
  readonly view: string;
  /** From the start of a page load with an empty cache. One figure a round. */
  readonly firstContentMs: readonly number[];
  /** Until nothing on screen waits for an answer. */
  readonly filledInMs: readonly number[];
}

async function makeBook(path: string): Promise<void> {
  const { open }: typeof Statbook = createRequire(import.meta.url)('../dist/lib/index.cjs');
  const book = await open(path, { schema });
  const random = seededRandom(1);
  const skewed = (scale: number): number => Math.floor(-scale * Math.log(random()));
  for (let from = 0; from < SUBJECTS; from += BATCH) {
    const updates = Array.from({ length: Math.min(BATCH, SUBJECTS - from) }, (_, index) => ({
      type: 'player',
      id: subjectId(from + index),
      label: `Generated ${from + index}`,
      add: { 'stats.xp': skewed(2000), 'stats.coins': skewed(100) },
      submit: { [`games.${GAMES[index % GAMES.length]}.highScore`]: skewed(10_000) },
    }));
    await book.apply(updates);
  }
  checkEqual(await book.records('player').count(), SUBJECTS, 'Subjects in the book');
  await book.close();
}

/** Runs in the page, so that the times are the browser's own. */
const watchFor = (content: string): string => `window.times = new Promise((resolve, reject) => {
  let first;
  new MutationObserver(() => {
    if (document.querySelector('.problem')) reject(new Error(document.querySelector('.problem').textContent));
    if (document.querySelector(${JSON.stringify(content)})) first ??= performance.now();
    if (first && !document.querySelector('.skeleton, .pending, .chart:empty')) resolve([first, performance.now()]);
  }).observe(document, { childList: true, subtree: true });
})`;

async function timeView(browser: Browser, url: string, content: string): Promise<[number, number]> {
  const page = await browser.newPage();
  await page.addInitScript(watchFor(content));
  await page.goto(url);
  const times = await page.evaluate<[number, number]>('window.times');
  await page.close();
  return times;
}

async function timeViews(): Promise<ViewTimes[]> {
  const folder = mkdtempSync(join(tmpdir(), 'statbook-bench-'));
  const path = join(folder, 'large.db');
  const rows = VIEWS.map(([view]) => ({ view, firstContentMs: [] as number[], filledInMs: [] as number[] }));
  const cleanUps: (() => unknown)[] = [() => rmSync(folder, { recursive: true, force: true })];
  try {
    await makeBook(path);
    const words = [BIN, 'dashboard', '--db', path, '--port', '0', '--json'];
    const server = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'inherit'] });
    cleanUps.unshift(() => server.kill() && once(server, 'exit'));
    const { url } = JSON.parse(String((await once(server.stdout, 'data'))[0])) as { url: string };
    const browser = await launchBrowser();
    cleanUps.unshift(() => browser.close());
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, [, query, content]] of VIEWS.entries()) {
        const [first, filled] = await timeView(browser, `${url}&${query}`, content);
        rows[index]?.firstContentMs.push(first);
        rows[index]?.filledInMs.push(filled);
      }
    }
    return rows;
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

export async function benchDashboard(): Promise<Results> {
  const inMs = (times: readonly number[], share: number): string =>
    Math.round(quantile(times, share)).toLocaleString('en');
  const figures = (await timeViews()).map(({ view, firstContentMs: first, filledInMs: filled }) => ({
    what: view,
    value: `first content in ${inMs(first, 0.5)} ms (at worst ${inMs(first, 1)}), filled in by ${inMs(filled, 0.5)} ms`,
  }));
  return { comparisons: [], figures };
}
