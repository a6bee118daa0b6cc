// npm run bench [-- part…]: measures the parts named, or else all, and rewrites their tables in the docs.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { format, resolveConfig } from 'prettier';
import type { Results } from './measure.js';
import { tablesOf } from './tables.js';

const PAGE = new URL('../docs/performance.md', import.meta.url);

const PARTS: Record<string, () => Promise<Results>> = {
  counters: async () => (await import('./counters.js')).benchCounters(),
  costs: async () => (await import('./costs.js')).benchCosts(),
  boards: async () => (await import('./boards.js')).benchBoards(),
  rows: async () => (await import('./rows.js')).benchRows(),
  time: async () => (await import('./time.js')).benchTime(),
  postgres: async () => (await import('./postgres.js')).benchPostgres(),
  files: async () => (await import('./files.js')).benchFiles(),
  scale: async () => (await import('./scale.js')).benchScale(),
  cli: async () => (await import('./cli.js')).benchCli(),
  dashboard: async () => (await import('./dashboard.js')).benchDashboard(),
  core: async () => (await import('./core.js')).benchCore(),
  types: async () => (await import('./types.js')).benchTypes(),
};

async function rewrite(section: string, text: string): Promise<void> {
  const [start, end] = [`<!-- ${section} -->`, `<!-- /${section} -->`];
  const page = readFileSync(PAGE, 'utf8');
  if (!page.includes(start) || !page.includes(end)) throw new Error(`The page has no ${start} and ${end}.`);
  const written = `${page.slice(0, page.indexOf(start))}${start}\n\n${text}\n\n${page.slice(page.indexOf(end))}`;
  writeFileSync(PAGE, await format(written, { ...(await resolveConfig(PAGE)), parser: 'markdown' }));
}

function machine(): string {
  const cores = cpus();
  const memory = Math.round(totalmem() / 2 ** 30);
  return `Measured on ${cores.length} cores (${cores[0]?.model.trim()}) with ${memory} GB, on ${process.platform} with Node.js ${process.versions.node}.`;
}

const [script = '', ...given] = process.argv.slice(1);
const names = given.length > 0 ? given : Object.keys(PARTS);
for (const name of names) {
  const measure = PARTS[name];
  if (measure === undefined)
    throw new Error(`There is no part "${name}". Choose from ${Object.keys(PARTS).join(', ')}.`);
  if (names.length > 1) {
    // A process for each part keeps one part's heap and compiled code out of the next one's figures.
    execFileSync('npx', ['jiti', script, name], { stdio: 'inherit' });
    continue;
  }
  const tables = tablesOf(await measure());
  console.log(`## ${name}\n\n${tables}\n`);
  await rewrite(name, tables);
  await rewrite('machine', machine());
}
