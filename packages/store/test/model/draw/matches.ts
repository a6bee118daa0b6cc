// A match is a checkout, steps on the record, and one or more commits.
import { defined } from '../../../../core/test/draw/counters.js';
import { drawFilter } from '../../../../core/test/draw/filters.js';
import { drawHabit } from '../../../../core/test/draw/habits.js';
import { drawTime } from '../../../../core/test/draw/times.js';
import { drawReason } from '../../../../core/test/draw/updates.js';
import { DAY_MS } from '../../../../core/test/naive/calendar.js';
import { drawCount, drawCounters, drawSteps } from './steps.js';
import { drawWriteCalls } from './writes.js';

export function checkOut(story, { type, id } = { type: story.type(), id: story.id() }, by = story.program()) {
  const paths = story.paths[type];
  const counters = drawCounters(story, paths);
  const match = { name: story.freshName('match'), by, type, id, paths, counters, schema: story.schemaOf(by) };
  // A subject that has its badges already could not show whether a step unlocks one.
  const afresh = { reset: counters.map(({ path }) => path), set: { 'badges.*': false }, wildcard: true, force: true };
  if (story.random.chance(0.6)) story.call(by, [{ name: 'update', type, args: [id, afresh] }]);
  story.act(by, { name: 'checkout', type, match: match.name, args: [id] });
  return match;
}

export function playSteps(story, match, steps = drawSteps(story, match)) {
  story.call(
    match.by,
    steps.map((step) => ({ ...step, match: match.name })),
    match.schema,
  );
}

/** Someone else writes the counters that the match is about. */
export function interfere(story, match) {
  const steps = story.random.several(1, 3, () => drawCount(story, match));
  story.call(
    story.program(),
    steps.map(({ name, args }) => ({ name, type: match.type, args: [match.id, ...args] })),
  );
}

function drawOptions(story, { paths }) {
  const { random } = story;
  return defined({
    key: random.maybe(0.5, () => story.freshName('commit')),
    at: random.maybe(0.15, () => drawTime(random, paths)),
    reason: random.maybe(0.25, () => drawReason(random)),
    if: random.maybe(0.1, () => drawFilter(random, paths)),
    ensure: random.maybe(0.1, () => drawFilter(random, paths)),
  });
}

/** Commits, and then looks at what the match was about. */
export function commit(story, match, options = drawOptions(story, match)) {
  const { by, type, id, name, paths, counters } = match;
  const others = story.random.chance(0.2) ? drawWriteCalls(story) : [];
  story.call(by, story.random.shuffled([{ name: 'commit', type, match: name, args: [options] }, ...others]));
  const boards = counters.flatMap((place) =>
    place.activity ? [place, paths.layout.beside(place, { activity: '*' })] : [place],
  );
  story.call(story.program(), [
    ...['get', 'history'].map((question) => ({ name: question, type, args: [id] })),
    ...boards.map((place) => ({ name: 'top', type, args: [paths.readPathOf(place)] })),
  ]);
  return options;
}

/** A match from start to end. */
export function playMatch(story, moveClock) {
  const { random } = story;
  const match = checkOut(story);
  for (let left = random.whole(1, 3); left > 0; left--) {
    playSteps(story, match);
    if (random.chance(0.4)) moveClock();
    if (random.chance(0.3)) interfere(story, match);
  }
  // Long enough for the match's periods to expire, with writes that have them swept.
  for (let left = random.chance(0.15) ? 5 : 0; left > 0; left--) {
    moveClock(DAY_MS);
    interfere(story, match);
  }
  const options = commit(story, match);
  // With a key this is a retry, and after a refusal it is another try.
  if (random.chance(0.4)) commit(story, match, options);
  if (random.chance(0.3)) commit(story, match, {});
  if (random.chance(0.3)) story.matches.push(match);
}

/** A match that lasts for several periods or cooldowns, while others now and then keep the same habit. */
export function playHabitMatch(story, moveClock) {
  const { random } = story;
  const match = checkOut(story);
  const habit = drawHabit(random, match.paths);
  if (habit === undefined) return;
  const { type, id } = match;
  for (let left = random.whole(2, 6); left > 0; left--) {
    if (random.chance(0.15)) story.call(story.program(), [{ name: 'update', type, args: [id, habit.drawUpdate()] }]);
    else playSteps(story, match, [{ name: 'update', args: [defined({ ...habit.drawUpdate(), at: undefined })] }]);
    if (left > 1 || random.chance(0.5)) moveClock(habit.stepMs());
  }
  commit(story, { ...match, counters: habit.counters });
  // This shows which cooldown the commit left running.
  story.call(story.program(), [{ name: 'update', type, args: [id, habit.drawUpdate()] }]);
}

/** A match that is played again from its checkout under the same key, as after a crash. */
export function playMatchTwice(story) {
  const { random } = story;
  const match = checkOut(story);
  const again = { ...checkOut(story, match), counters: match.counters };
  const steps = random.several(1, 8, () => drawCount(story, match));
  const options = { key: story.freshName('commit') };
  playSteps(story, match, steps);
  commit(story, match, options);
  playSteps(story, again, random.chance(0.8) ? steps : [...steps, { name: 'set', args: ['items.lamp', true] }]);
  commit(story, again, options);
}

/** The next move of a match that goes on while everything else does. */
export function continueMatch(story) {
  const { random, matches } = story;
  if (matches.length === 0) matches.push(checkOut(story));
  const match = random.pick(matches.slice(-2));
  random.pick([playSteps, playSteps, interfere, commit, commit])(story, match);
}
