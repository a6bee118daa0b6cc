// What is done to a checked-out record.
import { defined, stepsOf } from '../../../../core/test/draw/counters.js';
import { drawRecordCall } from '../../../../core/test/draw/record-calls.js';
import { drawReason, drawUpdate, drawWriteTo, isCounter } from '../../../../core/test/draw/updates.js';
import { placesIn } from '../../../../core/test/naive/filter.js';
import { overlap } from '../../../../core/test/naive/layout.js';
import { unlockOf } from '../../../../core/test/naive/unlocks.js';

/** The few counters that most steps of a match go to: those behind one unlock, or some that share a roll-up. */
export function drawCounters({ random, clock }, paths) {
  const { layout } = paths;
  const unlock = unlockOf(paths.place(({ kind, options }) => kind === 'value' && options.unlock));
  const read = placesIn(layout, unlock, { atMs: clock.nowMs }).flatMap((place) =>
    layout.countersOf(layout.beside(place, { period: undefined })),
  );
  const isRead = (place) => isCounter(place) && read.some((one) => overlap(one, place));
  const first = (random.chance(0.6) && paths.place(isRead)) || paths.place(isCounter);
  const isNear = (place) => isRead(place) || (isCounter(place) && (random.chance(0.1) || place.name === first.name));
  return [first, ...random.several(0, 3, () => paths.place(isNear))];
}

export function drawCount({ random }, { paths, counters }) {
  const [name, ...args] = drawWriteTo(random, paths, random.pick(counters), random.whole(-4, 4));
  return { name, args };
}

/** Runs of one verb are what the product folds. */
function drawRun(story, match) {
  const { name, args } = drawCount(story, match);
  const isMixed = story.random.chance(0.5);
  const counts = story.random.several(5, 80, () => drawCount(story, match));
  return counts.filter((count) => count.name === name && (isMixed || count.args[0] === args[0]));
}

/** A count with an option of its own, such as a quota on one of the match's counters. */
function drawCountWithOption(story, match) {
  const { random } = story;
  const { name, args } = drawCount(story, match);
  const counter = random.pick(match.counters);
  const limit = { [match.paths.readPathOf(counter, 0.8)]: stepsOf(counter.options, random.whole(-3, 5)) };
  const quota = random.pick([{ atLeast: limit }, { atMost: limit }]);
  const option = random.pick([{ reason: drawReason(random) }, { force: true }, { ensure: quota }, { if: quota }]);
  return { name: 'update', args: [{ [name]: Object.fromEntries([args]), ...option }] };
}

function drawAnyCall({ random }, { paths }) {
  // A step with `at` is refused, so few have one.
  const drawStepUpdate = () => defined({ ...drawUpdate(random, paths), ...(random.chance(0.9) && { at: undefined }) });
  return drawRecordCall(random, paths, drawStepUpdate);
}

export function drawSteps(story, match) {
  const { random } = story;
  const count = () => drawCount(story, match);
  const countWithOption = () => drawCountWithOption(story, match);
  const anyCall = () => drawAnyCall(story, match);
  const reset = () => ({ name: 'reset', args: [random.pick(match.counters).path] });
  const mostlyCount = () => random.weighted([30, count], [2, countWithOption], [1, reset], [1, anyCall]);
  return random.weighted(
    [3, () => random.several(1, 6, anyCall)],
    [2, () => random.several(2, 6, random.pick([count, countWithOption]))],
    [4, () => random.several(1, 4, () => drawRun(story, match)).flat()],
    [2, () => random.several(20, 120, mostlyCount)],
  );
}
