// The in-memory classes against prom-client and typedfastbitset, and what they weigh. It measures the built package.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { Rolldown } from 'tsdown';
import type * as Core from '../packages/core/src/index.js';
import { checkEqual, type Comparison, type Figure, type Results, turnAbout } from './measure.js';

const BUILT = new URL('../packages/core/dist/index.mjs', import.meta.url);
const ROUNDS = 9;

// Required rather than imported, so that no loader's wrapper stands between the loops and the code.
const require = createRequire(import.meta.url);
const { counters, Counters, flags, FlagSet, matrix, Matrix }: typeof Core = require('../packages/core/dist/index.cjs');
const { Counter }: typeof import('prom-client') = require('prom-client');
const { TypedFastBitSet }: typeof import('typedfastbitset') = require('typedfastbitset');

const namesOf = (count: number, prefix: string): string[] => Array.from({ length: count }, (_, at) => `${prefix}${at}`);

/** Does the work `count` times, and gives a figure that both sides must agree on. Each has a loop of its own to optimise. */
type Loop = (count: number) => unknown;

async function race(
  work: string,
  peer: string,
  target: number | undefined,
  count: number,
  ours: Loop,
  theirs: Loop,
): Promise<Comparison> {
  const answers = new Map<Loop, unknown>();
  const rateOf = (loop: Loop) => async (): Promise<number> => {
    const start = performance.now();
    answers.set(loop, await loop(count));
    return (count * 1000) / (performance.now() - start);
  };
  const rates = await turnAbout(ROUNDS, { ours: rateOf(ours), theirs: rateOf(theirs) });
  checkEqual(answers.get(ours), answers.get(theirs), work);
  return { work, unit: 'per second', peer, ...rates, ...(target !== undefined && { target }) };
}

function raceHandle(): Promise<Comparison> {
  const handle = new Counters(counters(namesOf(20, 'c'))).handle('c7');
  const counter = new Counter({ name: 'plain', help: 'plain', registers: [] });
  const ours: Loop = (count) => {
    for (let step = 0; step < count; step++) handle.add(step & 3);
    return handle.get();
  };
  return race('Add through a handle', 'prom-client inc', 1, 2_000_000, ours, async (count) => {
    for (let step = 0; step < count; step++) counter.inc(step & 3);
    return (await counter.get()).values[0]?.value;
  });
}

function raceMatrix(): Promise<Comparison> {
  const [activities, properties] = [namesOf(100, 'activity'), namesOf(20, 'property')];
  const games = new Matrix(matrix({ activities, properties }));
  const counter = new Counter({
    name: 'labelled',
    help: 'labelled',
    labelNames: ['activity', 'property'],
    registers: [],
  });
  const activityAt = (step: number): string => activities[step % 100] as string;
  const propertyAt = (step: number): string => properties[((step / 100) | 0) % 20] as string;
  const ours: Loop = (count) => {
    for (let step = 0; step < count; step++) games.add(activityAt(step), propertyAt(step), 1);
    return properties.reduce((sum, property) => sum + games.total(property), 0);
  };
  return race('Matrix add by names, 100 × 20', 'prom-client labelled inc', 3, 300_000, ours, async (count) => {
    for (let step = 0; step < count; step++) counter.inc({ activity: activityAt(step), property: propertyAt(step) }, 1);
    return (await counter.get()).values.reduce((sum, { value }) => sum + value, 0);
  });
}

async function raceFlags(size: number, count: number): Promise<Comparison[]> {
  const names = namesOf(size, 'flag');
  const definition = flags(names);
  // The first two sets share no flag, so that `any` has to look at every word.
  const bits = [0, 1, 0].map((rest, at) => [...names.keys()].filter((bit) => bit % (at < 2 ? 3 : 2) === rest));
  const [a, b, c] = bits.map(
    (list) =>
      new FlagSet(
        definition,
        list.map((bit) => `flag${bit}`),
      ),
  ) as [Core.FlagSet, Core.FlagSet, Core.FlagSet];
  type Bits = InstanceType<typeof TypedFastBitSet>;
  const [x, y, z] = bits.map((list) => new TypedFastBitSet(list)) as [Bits, Bits, Bits];

  const loops: Record<string, [ours: Loop, theirs: Loop]> = {
    any: [
      (times) => {
        let hits = 0;
        while (times-- > 0) if (a.any(b)) hits++;
        return hits;
      },
      (times) => {
        let hits = 0;
        while (times-- > 0) if (x.intersects(y)) hits++;
        return hits;
      },
    ],
    union: [
      (times) => {
        let last = a;
        while (times-- > 0) last = a.union(c);
        return last.size;
      },
      (times) => {
        let last = x;
        while (times-- > 0) last = x.new_union(z) as Bits;
        return last.size();
      },
    ],
    difference: [
      (times) => {
        let last = a;
        while (times-- > 0) last = a.difference(c);
        return last.size;
      },
      (times) => {
        let last = x;
        while (times-- > 0) last = x.new_difference(z) as Bits;
        return last.size();
      },
    ],
    'union and difference in place': [
      (times) => {
        const set = a.clone();
        while (times-- > 0) set.addAll(b).removeAll(c);
        return set.size;
      },
      (times) => {
        const set = x.clone();
        while (times-- > 0) set.union(y).difference(z);
        return set.size();
      },
    ],
  };
  const rows: Comparison[] = [];
  for (const [work, [ours, theirs]] of Object.entries(loops)) {
    rows.push(await race(`${size.toLocaleString('en-US')} flags: ${work}`, 'typedfastbitset', 1, count, ours, theirs));
  }
  return rows;
}

/** The cost of a small set applied in place must not follow the size of the large one. */
function raceSmallOnLarge(): Promise<Comparison> {
  const loopFor = (size: number): Loop => {
    const names = namesOf(size, 'flag');
    const definition = flags(names);
    const [large, small] = [new FlagSet(definition, names), new FlagSet(definition, ['flag0', `flag${size - 1}`])];
    return (times) => {
      while (times-- > 0) large.removeAll(small).addAll(small);
      return large.all();
    };
  };
  return race('2 flags applied to 100,000', 'the same, to 2,000', undefined, 100_000, loopFor(100_000), loopFor(2000));
}

function weighMatrix(): Figure {
  const program = `
    import { matrix, Matrix } from '${BUILT.href}';
    const names = Array.from({ length: 1000 }, (_, at) => 'name' + at);
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const define = () => matrix({ activities: names, properties: names });
    const warm = new Matrix(define());
    const [start, definition] = [heap(), define()];
    const kept = [new Matrix(definition), warm];
    const first = heap();
    while (kept.length <= 1000) kept.push(new Matrix(definition));
    console.log(JSON.stringify([first - start, (heap() - first) / (kept.length - 2)]));`;
  const output = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', program]);
  const [shared, each] = JSON.parse(String(output)) as [number, number];
  const value = `${each.toFixed(0)} bytes, and ${(shared / 1000).toFixed(0)} kB once for its definition`;
  return { what: 'An untouched 1,000 × 1,000 matrix', value };
}

async function weighBundle(classes: string, builders: string): Promise<Figure> {
  const program = `export { ${classes}, ${builders} } from ${JSON.stringify(fileURLToPath(BUILT))};`;
  const entry = {
    name: 'entry',
    resolveId: (id: string) => (id === 'entry' ? id : null),
    load: (id: string) => (id === 'entry' ? program : null),
  };
  const { output } = await Rolldown.build({ input: 'entry', plugins: [entry], write: false, output: { minify: true } });
  const value = `${(gzipSync(output[0].code, { level: 9 }).length / 1000).toFixed(1)} kB`;
  return { what: `A bundle of ${classes} with zod, minified and gzipped`, value };
}

export async function benchCore(): Promise<Results> {
  return {
    comparisons: [
      await raceHandle(),
      await raceMatrix(),
      ...(await raceFlags(128, 500_000)),
      ...(await raceFlags(10_000, 30_000)),
      await raceSmallOnLarge(),
    ],
    figures: [
      weighMatrix(),
      await weighBundle('FlagSet, Counters, Matrix', 'flags, counters, matrix'),
      await weighBundle('FlagSet, Counters, Matrix, StatRecord', 'flags, counters, matrix'),
    ],
  };
}
