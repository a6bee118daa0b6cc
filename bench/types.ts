// What a large schema adds to the time of `tsc`, against the built declarations.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { quantile, type Results, timeMs, turnAbout } from './measure.js';

const BUILT = fileURLToPath(new URL('../packages/core/dist/index.mjs', import.meta.url));
const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const HEADER = `import { counters, defineSchema, flags, matrix, StatRecord, type Update } from ${JSON.stringify(BUILT)};`;
const ROUNDS = 3;

const listOf = (count: number, item: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => item(at)).join(',\n');
/** Three fields in four have periods, which is what would multiply a union of paths. */
const optionsOf = (at: number): string => (at % 4 === 3 ? `{ rule: 'max' }` : `{ periods: ['day', 'week', 'month'] }`);

const LARGE = `${HEADER}
const schema = defineSchema({ records: { player: {
  badges: flags([${listOf(1000, (at) => `'flag${at}'`)}]),
  stats: counters({ ${listOf(100, (at) => `counter${at}: ${optionsOf(at)}`)} }),
  games: matrix({
    activities: [${listOf(100, (at) => `'game${at}'`)}],
    properties: { ${listOf(20, (at) => `property${at}: ${optionsOf(at)}`)} },
  }),
} } });
const player = new StatRecord(schema, 'player');
const declared: Update<typeof schema, 'player'> = { add: { 'stats.counter0': 1 }, set: { 'badges.flag9': true } };
player.update(declared);
// @ts-expect-error: the names really are being checked
player.add('stats.counter100', 1);
export const uses = [${listOf(25, (at) => {
  const [counter, cell, flag] = [
    `stats.counter${at * 4}`,
    `games.game${at}.property${(at % 5) * 4}`,
    `badges.flag${at}`,
  ];
  return `player.add('${counter}', 1), player.get('${cell}@week') + 1, player.set('${flag}', true),
    player.update({ if: { all: ['${flag}'] }, add: { '${cell}': 1 }, ensure: { atMost: { '${counter}@day': '${cell}' } } })`;
})}];`;

export async function benchTypes(): Promise<Results> {
  const folder = mkdtempSync(join(tmpdir(), 'statbook-bench-'));
  const compile = (name: string, source: string) => (): Promise<number> => {
    writeFileSync(join(folder, name), source);
    const words = [TSC, name, '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--lib', 'es2023'];
    return timeMs(() => execFileSync(process.execPath, words, { cwd: folder, stdio: 'inherit' }));
  };
  try {
    const { bare, large } = await turnAbout(ROUNDS, {
      bare: compile('bare.mts', HEADER),
      large: compile('large.mts', LARGE),
    });
    const added = large.map((ms, round) => (ms - (bare[round] ?? NaN)) / 1000);
    const [least, median, most] = [0, 0.5, 1].map((share) => quantile(added, share).toFixed(2));
    const what = 'Time added to tsc by 1,000 flags, 100 counters, a 100 × 20 matrix and 100 calls (target: under 2 s)';
    return { comparisons: [], figures: [{ what, value: `${median} s (${least} to ${most})` }] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
