import assert from 'node:assert/strict';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cutPower, type Outcome } from '../packages/store/test/power-cuts/cut-power.js';
import { countRestarts, MOMENT_NAMES } from '../packages/store/test/power-cuts/moments.js';
import { longestWaitMs, type Sync, unsyncedAtEnds } from '../packages/store/test/power-cuts/promises.js';
import { CAN_RECORD, record } from '../packages/store/test/power-cuts/record.js';
import { Random } from '../packages/store/test/random.js';

const CUTS_PER_RECORDING = 250;

function printOutcomes(outcomes: Record<Sync, Outcome[]>) {
  const rowOf = (matches: (outcome: Outcome) => boolean) => ({
    full: outcomes.full.filter(matches).length,
    normal: outcomes.normal.filter(matches).length,
    'normal, lost unsynced writes': outcomes.normal.filter(matches).filter(({ lost }) => lost > 0).length,
  });
  const rows = MOMENT_NAMES.map((name) => [name, rowOf(({ moment }) => moment === name)]);
  console.table({ ...Object.fromEntries(rows), all: rowOf(() => true) });
}

export async function soakCuts(parent: string, wanted: number, seed: number) {
  if (!CAN_RECORD) return console.log('Power cuts are simulated only on Linux.');
  const random = new Random(seed);
  const startMs = performance.now();
  const minutesGone = () => ((performance.now() - startMs) / 60_000).toFixed(1);
  const outcomes: Record<Sync, Outcome[]> = { normal: [], full: [] };
  // An even number, so that both settings get as many cuts.
  const recordings = 2 * Math.ceil(wanted / CUTS_PER_RECORDING / 2);
  let [cuts, restarts, waitMs] = [0, 0, 0];
  for (let index = 0; index < recordings; index++) {
    const sync = index % 2 === 0 ? 'normal' : 'full';
    const count = Math.ceil((wanted - cuts) / (recordings - index));
    const [folder, roundSeed] = [join(parent, 'cuts'), random.whole(0, 2 ** 32 - 1)];
    mkdirSync(folder);
    const recording = await record(folder, sync, roundSeed);
    assert.equal(Math.max(...unsyncedAtEnds(recording.events, sync)), 0, 'Close or exit left writes unsynced.');
    outcomes[sync].push(...(await cutPower(recording, { folder, count, seed: roundSeed })));
    rmSync(folder, { recursive: true });
    cuts += count;
    restarts += countRestarts(recording.events);
    waitMs = Math.max(waitMs, longestWaitMs(recording.events, sync));
    console.log(`${cuts} cuts in ${minutesGone()} minutes`);
  }

  printOutcomes(outcomes);
  console.log(`${cuts} cuts of ${recordings} recordings, in which the log restarted ${restarts} times.`);
  console.log('Every book was sound, with nothing half applied and nothing promised lost.');
  console.log(`Under "normal", the longest that a write waited to be synced was ${waitMs} ms.`);
}
