// One `statbook add` on the demo's book, as a whole process, against a Node.js that does nothing.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkEqual, type Results, timeMs, turnAbout } from './measure.js';
import { inFolder } from './workload.js';

const BIN = fileURLToPath(new URL('../dist/cli/statbook.js', import.meta.url));
const ROUNDS = 40;

// Node.js reads the certificates that this names at every start, which would pad both sides and flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const node = (...words: string[]): Buffer => execFileSync(process.execPath, words, { env, stdio: 'pipe' });

export function benchCli(): Promise<Results> {
  return inFolder(async (folder) => {
    const statbook = (...words: string[]): Buffer => node(BIN, ...words, '--db', join(folder, 'arcade.db'));
    statbook('demo', '--no-serve');
    const times = await turnAbout(ROUNDS, {
      ours: () => timeMs(() => statbook('add', 'player', 'bench', 'stats.xp=1')),
      theirs: () => timeMs(() => node('-e', '0')),
    });
    checkEqual(Number(statbook('get', 'player', 'bench', 'stats.xp')), ROUNDS + 1, 'The total');
    const work = 'One `statbook add`, whole process';
    return { comparisons: [{ work, unit: 'ms', ...times, peer: '`node -e 0`', target: 2.2 }], figures: [] };
  });
}
