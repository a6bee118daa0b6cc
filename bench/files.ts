// Import against the sqlite3 shell, and how import, save and load grow. It times whole processes.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkEqual, type Comparison, type Figure, type Results, timeMs, turnAbout } from './measure.js';

const BIN = fileURLToPath(new URL('../dist/cli/statbook.js', import.meta.url));
const COUNTERS = Array.from({ length: 17 }, (_, index) => `c${index}`);
const [ROWS, MANY_ROWS, ROUNDS] = [100_000, 1_000_000, 5];
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

const count = (amount: number): string => amount.toLocaleString('en-US');

/** Writes generated rows, whose ids come in no order. Gives the sum of the first counter. */
function writeTable(path: string, rows: number, subjects: number): number {
  let [seed, total] = [1, 0];
  const next = (): number => (seed = (seed * 48_271) % 2_147_483_647) % 100;
  writeFileSync(path, `id,${COUNTERS.join(',')}\n`);
  for (let start = 0; start < rows; start += 10_000) {
    const lines = Array.from({ length: 10_000 }, (_, offset) => {
      const values = COUNTERS.map(next);
      total += values[0] ?? 0;
      return `player${((start + offset) * 7919) % subjects},${values.join(',')}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
  return total;
}

class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), 'statbook-bench-'));

  statbook(db: string, ...words: string[]): { ms: number; megabytes: number; stdout: string } {
    const start = performance.now();
    const line = ['--import', REPORT_MEMORY, BIN, ...words, '--db', db, '--json'];
    // Node.js would read the certificates that this names at every start.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
    const { status, stdout, stderr } = spawnSync(process.execPath, line, { cwd: this.folder, env, encoding: 'utf8' });
    if (status !== 0) throw new Error(`statbook ${words.join(' ')}: ${stderr}`);
    return { ms: performance.now() - start, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024, stdout };
  }

  remove(name: string): void {
    rmSync(join(this.folder, name), { force: true });
  }

  checkTotal(db: string, subjects: number, total: number): void {
    const summary = JSON.parse(this.statbook(db, 'summary', 'player', 'stats.c0').stdout) as {
      count: number;
      sum: number;
    };
    checkEqual([summary.count, summary.sum], [subjects, total], db);
  }

  importAfresh(): { ms: number; megabytes: number } {
    this.remove('book.db');
    writeFileSync(
      join(this.folder, 'schema.json'),
      JSON.stringify({ records: { player: { stats: { counters: COUNTERS } } } }),
    );
    this.statbook('book.db', 'init', 'schema.json');
    return this.statbook('book.db', 'import', 'player', 'table.csv');
  }
}

async function compareImport(shop: Workshop, subjects: number, target: number): Promise<Comparison> {
  const total = writeTable(join(shop.folder, 'table.csv'), ROWS, subjects);
  const sqlite3 = (...commands: string[]): string =>
    execFileSync('sqlite3', ['plain.db', ...commands], { cwd: shop.folder, encoding: 'utf8' });
  const sums = COUNTERS.map((name) => `sum(${name}) as ${name}`).join(', ');
  const { ours, theirs } = await turnAbout(ROUNDS, {
    ours: () => shop.importAfresh().ms,
    theirs() {
      shop.remove('plain.db');
      return timeMs(() =>
        sqlite3('.import --csv table.csv rows', `create table totals as select id, ${sums} from rows group by id`),
      );
    },
  });
  shop.checkTotal('book.db', subjects, total);
  checkEqual(sqlite3('select count(*), sum(c0) from totals').trim(), `${subjects}|${total}`, 'sqlite3');
  const work = `Import ${count(ROWS)} rows × ${COUNTERS.length} counters into ${count(subjects)} subjects`;
  return { work, unit: 'ms', ours, peer: 'sqlite3 shell: import and GROUP BY', theirs, target };
}

/** Each row is a subject of its own, which is the most that a file of its length can ask. */
function measureGrowth(shop: Workshop): Figure[] {
  const [few = [], many = []] = [ROWS, MANY_ROWS].map((rows) => {
    const total = writeTable(join(shop.folder, 'table.csv'), rows, rows);
    const runs = [shop.importAfresh(), shop.statbook('book.db', 'save', 'save.json')];
    for (const name of ['book.db', 'copy.db']) shop.remove(name);
    runs.push(shop.statbook('copy.db', 'load', 'save.json'));
    shop.checkTotal('copy.db', rows, total);
    return runs;
  });
  return many.map(({ ms, megabytes }, index) => ({
    what: `${['Import', 'Save', 'Load'][index]} ${count(MANY_ROWS)} subjects × ${COUNTERS.length} counters`,
    value: `${(ms / 1000).toFixed(1)} s, ${(ms / (few[index]?.ms ?? NaN)).toFixed(1)} × the time of ${count(ROWS)}; ${megabytes.toFixed(0)} MB at most`,
  }));
}

export async function benchFiles(): Promise<Results> {
  const shop = new Workshop();
  try {
    const comparisons = [await compareImport(shop, ROWS / 10, 3), await compareImport(shop, ROWS, 5)];
    return { comparisons, figures: measureGrowth(shop) };
  } finally {
    rmSync(shop.folder, { recursive: true, force: true });
  }
}
