import { stepsOf } from './counters.js';
import { isTime } from './paths.js';
import { drawInstant } from './times.js';

function drawLimit(random, paths, path, steps) {
  const place = paths.layout.place(path);
  return isTime(place) ? drawInstant(random, paths) : stepsOf(place.options, steps);
}

export function drawFilter(random, paths) {
  const list = () => random.several(1, 2, paths.any);
  const limit = (path) =>
    random.weighted(
      [5, () => drawLimit(random, paths, path, random.whole(-1, 6))],
      [isTime(paths.layout.place(path)) ? 0 : 2, () => random.whole(-1, 8) / 2],
      [2, () => paths.numberLike(path)],
    );
  const limits = () => Object.fromEntries(random.several(1, 1, paths.number).map((path) => [path, limit(path)]));
  const parts = { all: list, any: list, none: list, atLeast: limits, atMost: limits };
  const names = random.some(1, random.pick([1, 1, 2, 3]), Object.keys(parts));
  return Object.fromEntries(names.map((name) => [name, parts[name]()]));
}

/** The usual unlock: a number or two have come far enough. */
export function drawGoal(random, paths) {
  const goal = {};
  for (const path of random.several(1, 2, paths.number)) {
    const { streak, levels } = paths.layout.place(path).options;
    const most = (streak ?? levels) ? 3 : 9;
    const [part, steps] = random.chance(0.75) ? ['atLeast', random.whole(2, most)] : ['atMost', random.whole(-6, -1)];
    goal[part] = { ...goal[part], [path]: drawLimit(random, paths, path, steps) };
  }
  return goal;
}
