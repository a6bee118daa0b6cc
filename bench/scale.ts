// How time and memory grow when one thing about a book is ten times as large.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Figure, Results } from './measure.js';
import { inFolder } from './workload.js';

const JOB = fileURLToPath(new URL('scale-job.js', import.meta.url));
const JOBS = ['write', 'read', 'check', 'save', 'load', 'compact'];

/** Each with its usual size. */
const AXES: readonly (readonly [axis: string, size: number, what: string])[] = [
  ['subjects', 30_000, 'subjects'],
  ['values', 10_000, 'floats in one subject'],
  ['periods', 1000, 'days in each of 20 subjects'],
  ['history', 50_000, 'entries in the history of one subject'],
  ['names', 30_000, 'open names among 1,000 subjects'],
  ['keys', 30_000, 'retry keys of one subject'],
];

interface Cost {
  readonly ms: number;
  readonly megabytes: number;
}

function costsOf(path: string, axis: string, size: number): Cost[] {
  const run = (job: string): Cost =>
    JSON.parse(execFileSync(process.execPath, [JOB, job, path, axis, `${size}`], { encoding: 'utf8' })) as Cost;
  run('fill');
  return JOBS.map(run);
}

export function benchScale(): Promise<Results> {
  return inFolder((folder) => {
    const figures = AXES.map(([axis, size, what]): Figure => {
      const [usual = [], large = []] = [size, size * 10].map((n) => costsOf(join(folder, `${axis}-${n}.db`), axis, n));
      const growths = JOBS.map((job, index) => {
        const [before, after] = [usual[index], large[index]] as [Cost, Cost];
        return `${job} ${(after.ms / before.ms).toFixed(1)} × (${Math.round(after.megabytes)} MB)`;
      });
      return { what: `${(size * 10).toLocaleString('en-US')} ${what}`, value: growths.join(', ') };
    });
    return Promise.resolve({ comparisons: [], figures });
  });
}
