import { join } from 'node:path';
import { freshFolder } from '../backends.js';
import { textsOf } from './compare.js';
import { NaiveProgram } from './naive/program.js';
import { Program } from './real/program.js';

/** Turns the names of a script's books and saves into real places. */
function placesFor(store) {
  const folder = freshFolder();
  const targets = new Map();
  return async ({ book, file, ...call }) => {
    if (book !== undefined && !targets.has(book)) targets.set(book, await store.freshTarget());
    return { ...call, book: targets.get(book), file: file && join(folder, file) };
  };
}

const inProcess = (child) => ({ perform: (...args) => child.call('perform', ...args), end: () => child.call('end') });

/** Makes every call of a script on a real book and on the naive one. Gives the first that they disagree on, if any. */
export async function play(rounds, store, child) {
  const [clock, world] = [{ nowMs: 0 }, { nowMs: 0, files: new Map() }];
  const placed = placesFor(store);
  const programs = new Map();
  try {
    for (const [round, { now, by, calls }] of rounds.entries()) {
      if (!programs.has(by))
        programs.set(by, {
          real: by === 'elder' ? inProcess(child) : new Program(clock),
          naive: new NaiveProgram(world),
        });
      const { real, naive } = programs.get(by);
      clock.nowMs = world.nowMs = now.getTime();
      if (naive.isBackInUnjudged()) break;
      const expected = naive.perform(calls);
      const actual = await real.perform(await Promise.all(calls.map(placed)), clock.nowMs);
      for (const [index, call] of calls.entries()) {
        const [got, wanted] = textsOf(call, actual[index], expected[index]);
        const kind = JSON.stringify([now, call, actual[index]?.refused, expected[index]?.refused]);
        if (got !== wanted) return { round, call, got, wanted, kind };
      }
    }
    return undefined;
  } finally {
    for (const { real } of programs.values()) await real.end();
  }
}
