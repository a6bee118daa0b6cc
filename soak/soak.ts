import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { soakCuts } from './cuts.js';
import { soakKills } from './kills.js';
import { soakLoad } from './load.js';

const USAGE = `npm run soak -- [options]
  --kills <n>          Processes to kill. Default 1000; 0 skips them.
  --kill-minutes <n>   Stop killing after this long. Default 40.
  --cuts <n>           Power cuts to simulate, on Linux. Default 1000; 0 skips them.
  --load-minutes <n>   How long the mixed load runs. Default 10; 0 skips it.
  --seed <n>           Default 1.`;

function readOptions() {
  const defaults = { kills: 1000, 'kill-minutes': 40, cuts: 1000, 'load-minutes': 10, seed: 1 };
  try {
    const { values } = parseArgs({
      options: Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }])),
    });
    const given = Object.entries(values).map(([name, value]) => [name, Number(value)] as const);
    if (given.every(([, value]) => value >= 0 && value < Infinity))
      return { ...defaults, ...Object.fromEntries(given) };
  } catch (error) {
    console.error((error as Error).message);
  }
  console.error(USAGE);
  process.exit(2);
}

const { kills, 'kill-minutes': killMinutes, cuts, 'load-minutes': loadMinutes, seed } = readOptions();
const folder = mkdtempSync(join(tmpdir(), 'statbook-soak-'));
try {
  if (kills > 0) await soakKills(folder, kills, killMinutes, seed);
  if (cuts > 0) await soakCuts(folder, cuts, seed);
  if (loadMinutes > 0) await soakLoad(folder, loadMinutes, seed);
} catch (error) {
  console.error(error, `\nThe books are left in ${folder}.`);
  process.exit(1);
}
rmSync(folder, { recursive: true });
