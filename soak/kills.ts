import { join } from 'node:path';
import { Crashes, ROLES } from '../packages/store/test/crashes/crashes.js';
import { Random } from '../packages/store/test/random.js';

const PROCESSES_AT_ONCE = 3;
const EARLY_SHARE = 0.15;

export async function soakKills(folder: string, wanted: number, minutes: number, seed: number) {
  const random = new Random(seed);
  const crashes = await Crashes.prepare(
    { target: join(folder, 'book.db'), spareTarget: join(folder, 'spare.db'), folder },
    random,
  );
  const startMs = performance.now();
  const minutesGone = () => (performance.now() - startMs) / 60_000;
  let kills = 0;
  while (kills < wanted && minutesGone() < minutes) {
    const roles = new Set<string>();
    while (roles.size < Math.min(PROCESSES_AT_ONCE, wanted - kills)) roles.add(random.pick(ROLES));
    await crashes.round([...roles], EARLY_SHARE);
    kills += roles.size;
    if (kills % 50 < roles.size) console.log(`${kills} kills in ${minutesGone().toFixed(1)} minutes`);
  }
  await crashes.end();

  const rows = ROLES.map((role) => [
    role,
    { kills: crashes.killsByRole.get(role) ?? 0, steps: crashes.steps.get(role) ?? 0 },
  ]);
  console.table(Object.fromEntries(rows));
  console.log(`${kills} of ${wanted} kills in ${minutesGone().toFixed(1)} minutes, with nothing lost or half applied.`);
  console.log(`${crashes.unacknowledged} fell between a commit and its acknowledgement.`);
}
