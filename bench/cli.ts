// One `statbook add`, as a whole process, against a Node.js that does nothing. Build first, then: npx jiti bench/cli.ts
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../dist/cli/statbook.js', import.meta.url));
const ROUNDS = 40;
const TARGET = 2.2;

// Node.js reads the certificates that this names at every start, which would pad both sides and flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function timeMs(words: readonly string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, words, { env });
  return performance.now() - start;
}

function quantile(values: readonly number[], share: number): number {
  return values.toSorted((left, right) => left - right)[Math.floor(share * values.length)] ?? NaN;
}

function describe(values: readonly number[], digits: number): string {
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(values, share).toFixed(digits));
  return `${median} (quartiles ${low} to ${high})`;
}

const folder = mkdtempSync(join(tmpdir(), 'statbook-bench-'));
try {
  const statbook = (...words: string[]): string[] => [BIN, ...words, '--db', join(folder, 'arcade.db')];
  execFileSync(process.execPath, statbook('demo', '--no-serve'), { stdio: 'ignore' });

  // Turn about, so that both sides meet the same load on the machine.
  const rounds = Array.from({ length: ROUNDS }, () => ({
    bare: timeMs(['-e', '0']),
    add: timeMs(statbook('add', 'player', 'bench', 'stats.xp=1')),
  }));

  const total = Number(execFileSync(process.execPath, statbook('get', 'player', 'bench', 'stats.xp')));
  if (total !== ROUNDS) throw new Error(`${ROUNDS} adds of 1 came to ${total}.`);
  console.log(`Node.js ${process.version}, medians of ${ROUNDS} rounds on the demo's book`);
  console.log(
    `node -e 0, ms     ${describe(
      rounds.map(({ bare }) => bare),
      1,
    )}`,
  );
  console.log(
    `statbook add, ms  ${describe(
      rounds.map(({ add }) => add),
      1,
    )}`,
  );
  console.log(
    `ratio             ${describe(
      rounds.map(({ add, bare }) => add / bare),
      2,
    )}, target at most ${TARGET}`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
