// Options for one counter or property, in any combination that a schema allows.
import { isUtcUnit, UNITS } from '../naive/calendar.js';

/** Leaves out the options that were not drawn. */
export const defined = (options) =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));

/** Amounts are a few steps, so that ties and bounds are common. A float's are quarters, which add up with no noise. */
export function stepsOf({ type, decimals = 0 }, count) {
  if (type === 'float') return count / 4;
  return (count * [1, 3, 35, 125][decimals]) / 10 ** decimals;
}

export const forPeople = (random) => ({
  label: random.maybe(0.1, () => 'A label'),
  description: random.maybe(0.1, () => 'A description.'),
});

export const yes = (random, probability) => random.maybe(probability, () => true);

const drawCooldown = (random, probability) =>
  random.maybe(probability, () => random.pick(['1s', '2s', '60s', '10m', '1h', '1d']));

/** @param isPlain Leaves out what needs format 2. */
export function drawCounter(random, isPlain) {
  const rule = random.pick([undefined, undefined, undefined, 'sum', 'max', 'min', 'last', 'last']);
  const scale = random.pick([{}, {}, {}, { type: 'float' }, { decimals: random.whole(0, 3) }]);
  const steps = (probability, least, most) =>
    random.maybe(probability, () => stepsOf(scale, random.whole(least, most)));
  const [min, max] = [steps(0.3, -3, 0), steps(0.25, 5, 14)];
  const units = ['day', 'day', ...UNITS].filter((unit) => !(isPlain && isUtcUnit(unit)));
  const periods = random.maybe(0.7, () => [...new Set(random.several(1, 3, () => random.pick(units)))]);
  const kept = (periods ?? []).filter((unit) => isUtcUnit(unit) || random.chance(0.45));
  return defined({
    ...{ rule, ...scale, min, max, periods, ...forPeople(random) },
    initial: steps(0.3, 0, 5),
    clamp: (min ?? max) === undefined ? undefined : yes(random, 0.5),
    maxChange: steps(0.1, 2, 5),
    increaseOnly: yes(random, 0.06),
    once: yes(random, 0.03),
    cooldown: drawCooldown(random, isPlain ? 0 : 0.12),
    keep:
      kept.length > 0 ? Object.fromEntries(kept.map((unit) => [unit, random.pick([1, 1, 2, 2, 3, 5, 30])])) : undefined,
    ranked: yes(random, 0.5),
    history: yes(random, 0.3),
    unit: random.maybe(0.1, () => 'ms'),
  });
}

export const drawTimeCounter = (random) =>
  defined({
    type: 'time',
    rule: random.pick([undefined, undefined, 'last', 'max', 'min']),
    initial: random.maybe(0.4, () => random.pick([0, Date.UTC(2027, 0)])),
    increaseOnly: yes(random, 0.1),
    once: yes(random, 0.05),
    cooldown: drawCooldown(random, 0.05),
    ranked: yes(random, 0.5),
    history: yes(random, 0.3),
  });

export const drawFlagProperty = (random) =>
  defined({ type: 'flag', once: yes(random, 0.15), ranked: yes(random, 0.5), history: yes(random, 0.3) });
