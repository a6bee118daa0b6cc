import { keepHabit } from './habits.js';
import { continueMatch, playHabitMatch, playMatch, playMatchTwice } from './matches.js';
import { bringGuest, signIn, tieWithRival } from './merges.js';
import { questioner } from './questions.js';
import { Story } from './story.js';
import {
  compact,
  importRows,
  inspect,
  listen,
  openAll,
  rename,
  renameOpenName,
  restart,
  restoreBackup,
  restoreSave,
  retune,
} from './upkeep.js';
import { write } from './writes.js';

export const USUAL_SEEDS = { SQLite: 8, PostgreSQL: 3 };

const SCENES = 60;

/** The rounds of a whole run, as plain data. They depend on the seed alone, and on no answer. */
export function drawScript(seed, { canBackUp }) {
  const story = new Story(seed);
  const { random, clock } = story;
  const ask = questioner(story);

  const moveClock = (stepMs?) => {
    const beforeMs = clock.nowMs;
    clock.move(stepMs);
    // A watcher that fell ten minutes behind would rightly be told of a gap.
    if (Math.abs(clock.nowMs - story.heardMs) > 5 * 60_000) listen(story, { nowMs: beforeMs });
  };
  const yearsAhead = (act) => {
    listen(story);
    clock.yearsAhead(act);
    write(story);
    listen(story, { mayMiss: true });
  };
  const scenes = [
    [50, write],
    [20, () => playMatch(story, moveClock)],
    [10, () => keepHabit(story, moveClock)],
    [4, () => playHabitMatch(story, moveClock)],
    [8, () => signIn(story, moveClock, yearsAhead)],
    [5, () => bringGuest(story, moveClock)],
    [5, tieWithRival],
    [2, playMatchTwice],
    [12, continueMatch],
    [5, importRows],
    [2, () => yearsAhead(() => write(story))],
    [2, restart],
    [2.5, rename],
    [1, renameOpenName],
    [2, retune],
    [canBackUp ? 1 : 0, restoreBackup],
    [1.5, restoreSave],
    [1.5, compact],
  ];
  // Each script has its own mix, so that some are nearly all matches, and some full of renames.
  const mix = scenes.map(([weight, act]) => [weight * random.pick([0.3, 1, 1, 3]), () => act(story)]);

  openAll(story);
  for (let scene = 0; scene < SCENES; scene++) {
    moveClock();
    random.weighted(...mix);
    ask();
  }
  listen(story);
  inspect(story);
  return story.rounds;
}
