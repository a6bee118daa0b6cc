// The values that are worked out from others: ratios, streaks and levels.
import { UNITS } from '../naive/calendar.js';
import { defined, forPeople, stepsOf, yes } from './counters.js';

export const drawRatio = (random, names, isPlain) =>
  defined({
    ratio: random.some(2, 2, names),
    decimals: random.maybe(0.6, () => random.whole(0, 2)),
    whenZero: random.maybe(isPlain ? 0 : 0.35, () => 'numerator'),
    ranked: yes(random, 0.5),
  });

/** Undefined if none of the values has periods. */
export function drawStreak(random, values) {
  const has = ({ ratio, periods = [] }, unit) =>
    ratio ? ratio.every((part) => has(values[part], unit)) : periods.includes(unit);
  const choices = Object.keys(values).flatMap((of) =>
    [...UNITS, 'day', 'day'].filter((every) => has(values[of], every)).map((every) => ({ of, every })),
  );
  if (choices.length === 0) return undefined;
  const { of, every } = random.pick(choices);
  const atLeast = random.maybe(0.3, () => stepsOf(values[of], random.whole(0, 3)));
  return defined({
    streak: defined({ of, every, atLeast, best: yes(random, 0.4) }),
    ranked: yes(random, 0.5),
    ...forPeople(random),
  });
}

export function drawThresholds(random, of) {
  const steps = random.some(1, 4, [-1, 0, 1, 2, 3, 4, 6, 9]).sort((a, b) => a - b);
  return steps.map((count) => stepsOf(of, count));
}

export function drawLevels(random, values) {
  const names = Object.keys(values);
  // The last ones are the streaks and the other levels.
  const of = random.pick(random.chance(0.4) ? names.slice(-2) : names);
  return defined({
    levels: { of, thresholds: drawThresholds(random, values[of]) },
    initial: random.maybe(0.3, () => random.whole(1, 2)),
    ranked: yes(random, 0.5),
  });
}
