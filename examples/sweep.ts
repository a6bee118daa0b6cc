// Tries every combination of a cache's settings on three workloads, keeps the results in a matrix and ranks them.
import { counters, defineSchema, flags, FlagSet, matrix, open } from 'statbook';

const RANGES = { capacity: [4, 8, 16, 32], lifetime: [10, 40, 160] };
const SWITCHES = ['renewOnHit', 'prefetch'] as const;
const REQUESTS = 1000;

/** The key that each workload asks for at each step. */
const WORKLOADS = {
  scan: (step: number): number => step % 50,
  loop: (step: number): number => (step * 5) % 12,
  skewed: (step: number): number => Math.floor(40 * ((step * 0.618) % 1) ** 3),
};

const switches = flags(SWITCHES);
const schema = defineSchema({
  records: {
    trial: {
      settings: counters(['capacity', 'lifetime']),
      results: matrix({
        activities: ['scan', 'loop', 'skewed'],
        properties: { hits: {}, requests: {}, hitRate: { ratio: ['hits', 'requests'], decimals: 3 } },
      }),
    },
  },
});

interface Settings {
  capacity: number;
  lifetime: number;
  enabled: FlagSet<typeof switches>;
}

/** Counts like an odometer with a wheel for each range, so a further range needs no further loop. */
function* combinations<Name extends string>(ranges: Record<Name, number[]>): Generator<Record<Name, number>> {
  const wheels = Object.entries<number[]>(ranges);
  const total = wheels.reduce((product, [, values]) => product * values.length, 1);
  for (let count = 0; count < total; count++) {
    let rest = count;
    const picks = wheels.map(([name, values]) => {
      const value = values[rest % values.length];
      rest = Math.floor(rest / values.length);
      return [name, value];
    });
    yield Object.fromEntries(picks);
  }
}

function countHits({ capacity, lifetime, enabled }: Settings, keyAt: (step: number) => number): number {
  const expiries = new Map<number, number>();
  const store = (key: number, step: number): void => {
    expiries.delete(key);
    expiries.set(key, step + lifetime);
    const [oldest = key] = expiries.keys();
    if (expiries.size > capacity) expiries.delete(oldest);
  };

  let hits = 0;
  for (let step = 0; step < REQUESTS; step++) {
    const key = keyAt(step);
    const isHit = (expiries.get(key) ?? 0) > step;
    if (isHit) hits++;
    if (!isHit || enabled.has('renewOnHit')) store(key, step);
    if (!isHit && enabled.has('prefetch')) store(key + 1, step);
  }
  return hits;
}

const book = await open(':memory:', { schema });
const trials = book.records('trial');

// Each bit mask is one combination of the switches.
const masks = Array.from({ length: 2 ** SWITCHES.length }, (_, mask) => mask);

for (const { capacity, lifetime, mask } of combinations({ ...RANGES, mask: masks })) {
  const enabled = FlagSet.fromBigInt(switches, SWITCHES, BigInt(mask));
  const results = Object.entries(WORKLOADS).flatMap(([workload, keyAt]) => [
    [`results.${workload}.hits`, countHits({ capacity, lifetime, enabled }, keyAt)],
    [`results.${workload}.requests`, REQUESTS],
  ]);
  await trials.update([`capacity=${capacity}`, `lifetime=${lifetime}`, ...enabled].join(' '), {
    set: { 'settings.capacity': capacity, 'settings.lifetime': lifetime },
    add: Object.fromEntries(results),
  });
}

console.log(`The best of ${await trials.count()} trials, over all workloads:`);
for (const { rank, id, value } of await trials.top('results.*.hitRate', { limit: 3 })) {
  console.log(`  ${rank}. ${id}: ${value}`);
}

const [small] = await trials.top('results.skewed.hitRate', { where: { atMost: { 'settings.capacity': 8 } } });
console.log(`The best small cache for skewed keys is ${small?.id}: ${small?.value}`);
await book.close();
